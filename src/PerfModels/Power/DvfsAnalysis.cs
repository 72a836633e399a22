namespace PerfModels.Power;

/// <summary>A kind of core, with its power model and the runs made on it at each frequency.</summary>
/// <param name="Name">What results call it: "A15".</param>
/// <param name="Model">Its power model.</param>
/// <param name="Runs">One timed run for each workload and frequency, measured or simulated. Frequencies within 0.3% are one.</param>
public sealed record CoreType(string Name, PowerModel Model, IEnumerable<WorkloadRun> Runs);

/// <summary>One workload on one core type at one frequency.</summary>
/// <param name="Core">The core type.</param>
/// <param name="Frequency">Hertz.</param>
/// <param name="Time">The run's time.</param>
/// <param name="Prediction">Its power, with the run itself.</param>
public sealed record DvfsPoint(string Core, double Frequency, double Time, PowerPrediction Prediction)
{
    /// <summary>The workload's name.</summary>
    public string Workload => Prediction.Run.Workload;

    /// <summary>Joules over the run.</summary>
    public double Energy => Prediction.Power * Time;

    /// <summary>The energy times the time, in joule-seconds.</summary>
    public double EnergyDelayProduct => Energy * Time;

    /// <summary>How many times faster the workload runs than at the baseline setting.</summary>
    public double RelativePerformance { get; init; }

    /// <summary>The power over that of the same workload at the baseline setting.</summary>
    public double RelativePower { get; init; }

    /// <summary>The energy over that of the same workload at the baseline setting.</summary>
    public double RelativeEnergy => RelativePower / RelativePerformance;

    /// <summary>The setting, the time and the energy, whatever the culture.</summary>
    public override string ToString() => Invariant($"{Prediction.Run} on {Core}: {Time:G4} s, {Energy:G4} J");
}

/// <summary>One core type at one frequency: means over the workloads, each relative to its own run at the baseline setting.</summary>
/// <param name="Core">The core type.</param>
/// <param name="Frequency">Hertz.</param>
/// <param name="Workloads">How many workloads were run here.</param>
/// <param name="Performance">The mean speed-up.</param>
/// <param name="Power">The mean relative power.</param>
/// <param name="Energy">The mean relative energy.</param>
public sealed record DvfsSetting(string Core, double Frequency, int Workloads, double Performance, double Power, double Energy);

/// <summary>Performance, power and energy across frequencies and core types. Immutable and thread-safe.</summary>
/// <remarks>Figure 8 of Walker et al. (2018). The baseline setting is the lowest frequency of the first core type.</remarks>
public sealed class DvfsAnalysis : TabularResult
{
    private readonly ILookup<string, DvfsPoint> byWorkload;

    /// <summary>Predicts every run, and relates it to the same workload at the baseline setting. O(runs · terms).</summary>
    /// <param name="cores">At least one core type; their names must differ. Every workload needs a run at the baseline setting.</param>
    public DvfsAnalysis(params IEnumerable<CoreType> cores)
    {
        var types = Require.Items(cores);
        _ = new NameIndex(types.Select(core => core.Name), "core type", nameof(cores));
        Points = Normalize([.. types.SelectMany(PointsOf)]);
        Settings = [.. Points.GroupBy(point => (point.Core, point.Frequency)).Select(Summarize)];
        byWorkload = Points.ToLookup(point => point.Workload);
    }

    /// <summary>Every run, by core type and then from the lowest frequency.</summary>
    public ImmutableArray<DvfsPoint> Points { get; }

    /// <summary>The means at each setting, in the same order. The first is the baseline.</summary>
    public ImmutableArray<DvfsSetting> Settings { get; }

    /// <summary>Whether any power lies outside its model's training data.</summary>
    public bool Extrapolates => Points.Any(point => point.Prediction.Extrapolates);

    /// <summary>The setting that finishes a workload in time for the least energy, or null where none is fast enough.</summary>
    /// <param name="workload">The workload's name.</param>
    /// <param name="deadline">Seconds allowed.</param>
    /// <param name="idlePower">
    /// Watts drawn from the end of the run until the deadline. The more it is, the less finishing early saves.
    /// </param>
    public DvfsPoint? LowestEnergy(string workload, double deadline, double idlePower = 0)
    {
        Require.Positive(deadline);
        Require.NonNegative(idlePower);
        if (!byWorkload.Contains(Require.Name(workload)))
            throw new ArgumentException(
                NameIndex.DescribeUnknown("workload", workload, [.. byWorkload.Select(group => group.Key)]), nameof(workload));
        return byWorkload[workload].Where(point => point.Time <= deadline)
            .MinBy(point => (point.Energy - idlePower * point.Time, point.Time));
    }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            $"Means relative to {Settings[0].Core} at {new OperatingPoint(Settings[0].Frequency)}",
            [new("Core"), new("Frequency", "MHz"), new("Workloads"), new("Performance", Format: "F2"), new("Power", Format: "F2"),
                new("Energy", Format: "F2")],
            Settings.Select(at => new TableCell[] { at.Core, at.Frequency / 1e6, at.Workloads, at.Performance, at.Power, at.Energy }),
            Extrapolates ? ["Some powers lie outside their model's training data."] : []),
    ];

    private static ImmutableArray<DvfsPoint> Normalize(DvfsPoint[] points)
    {
        var runs = points.ToLookup(point => (point.Core, point.Frequency, point.Workload));
        if (runs.FirstOrDefault(same => same.Count() > 1)?.First() is { } repeated)
            throw new ArgumentException($"{repeated.Core} has several runs of {repeated.Prediction.Run}. Keep one.");
        var (core, frequency) = (points[0].Core, points[0].Frequency);
        return [.. points.Select(Relative)];

        DvfsPoint Relative(DvfsPoint point)
        {
            var baseline = runs[(core, frequency, point.Workload)].FirstOrDefault() ?? throw new ArgumentException(
                $"'{point.Workload}' has no run at the baseline, {core} at {new OperatingPoint(frequency)}.");
            return point with
            {
                RelativePerformance = baseline.Time / point.Time,
                RelativePower = point.Prediction.Power / baseline.Prediction.Power,
            };
        }
    }

    private static DvfsSetting Summarize(IGrouping<(string Core, double Frequency), DvfsPoint> points) =>
        new(
            points.Key.Core, points.Key.Frequency, points.Count(), points.Average(point => point.RelativePerformance),
            points.Average(point => point.RelativePower), points.Average(point => point.RelativeEnergy));

    private static IEnumerable<DvfsPoint> PointsOf(CoreType core)
    {
        ArgumentNullException.ThrowIfNull(core.Model);
        var predictions = core.Model.Predict(core.Runs).Predictions;
        var levels = new FrequencyLevels(predictions.Select(one => one.Run));
        return predictions
            .Select(one => one.Power > 0 ? one : throw new ArgumentException($"The model of {core.Name} gives the run {one.Run} no power."))
            .Select(one => new DvfsPoint(
                core.Name, levels.Of(one.Run) ?? throw new ArgumentException($"The run {one.Run} has no frequency."),
                one.Run.RequiredSeconds, one))
            .OrderBy(point => point.Frequency);
    }
}
