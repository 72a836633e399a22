using PerfModels.Mva;
using PerfModels.Numerics;

namespace PerfModels.Numa;

/// <summary>A job's measured run time at one concurrency level.</summary>
/// <param name="Jobs">How many copies, or threads of one program, ran at once.</param>
/// <param name="Time">The mean seconds of one copy, or the seconds of the whole program.</param>
public readonly record struct MeasuredRun(int Jobs, double Time);

/// <summary>The core and memory demands that best explain measured run times. Immutable and thread-safe.</summary>
/// <remarks>
/// It needs no hardware counter, and is several times more accurate than demands from stalled cycles, because it measures the time that
/// is really contended. One run alone and one with every core of a domain busy are enough.
/// </remarks>
public sealed class ContentionFit : TabularResult
{
    private const int StartingPoints = 20;

    // A fit that misses its own measurements by more than this has met something other than memory contention.
    private const double PoorError = 10;

    private readonly ContentionModel model;

    private ContentionFit(ContentionModel model, ImmutableArray<MeasuredRun> runs, bool converged, double? crossValidatedError)
    {
        (this.model, Runs, Converged, CrossValidatedError) = (model, runs, converged, crossValidatedError);
        FittedTimes = [.. TimesAt(model, runs, new MvaWorkspace())];
        Error = ErrorMeasures.MeanAbsolutePercentageError([.. runs.Select(run => run.Time)], FittedTimes.AsSpan());
        Warnings = [.. Doubts()];
    }

    /// <summary>The fitted demands, ready for a <see cref="JobGroup"/> beside other jobs.</summary>
    public JobDemands Demands => model.Groups[0].Demands;

    /// <summary>The measurements, in the order given.</summary>
    public ImmutableArray<MeasuredRun> Runs { get; }

    /// <summary>The model's seconds for each of <see cref="Runs"/>.</summary>
    public ImmutableArray<double> FittedTimes { get; }

    /// <summary>
    /// The mean absolute error on <see cref="Runs"/>, in percent. With two levels it is 0 for any times that the model can meet.
    /// </summary>
    public double Error { get; }

    /// <summary>
    /// The mean absolute error with each concurrency level held out in turn, in percent; null with too few levels for that.
    /// </summary>
    public double? CrossValidatedError { get; }

    /// <summary>Whether the search ended at a minimum.</summary>
    public bool Converged { get; }

    /// <summary>Reasons to doubt the fit, as sentences.</summary>
    public ImmutableArray<string> Warnings { get; }

    /// <summary>
    /// Fits the CPU time and its stalled share by least squares on log time. It takes about 100 predictions per run and level.
    /// </summary>
    /// <param name="machine">The machine that was measured.</param>
    /// <param name="runs">Times at two or more concurrency levels, of which one leaves some cores idle. Repeats are welcome.</param>
    /// <param name="layout">How the jobs were placed, and whether they were threads. Null means independent jobs, anywhere.</param>
    /// <param name="disk">Seconds of the time alone that are known to be disk service.</param>
    /// <param name="delay">Seconds of the time alone that are known to be sleep or network waits.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static ContentionFit Fit(
        MachineTopology machine, IEnumerable<MeasuredRun> runs, JobLayout? layout = null, double disk = 0, double delay = 0,
        CancellationToken cancellationToken = default)
    {
        var all = Require.Items(runs, least: 2);
        foreach (var (i, run) in all.Index())
        {
            Require.InRange(run.Jobs, 1, JobGroup.MaxCount, Invariant($"runs[{i}]"), nameof(run.Jobs));
            Require.Positive(run.Time, Invariant($"runs[{i}]"), nameof(run.Time));
        }

        var workspace = new MvaWorkspace();
        ContentionModel Model(double cpuTime, double stalled) =>
            new(
                machine,
                [new JobGroup("job", new(cpuTime * (1 - stalled), cpuTime * stalled, disk, delay), all.Max(run => run.Jobs), layout)]);
        double SoloTime(MeasuredRun run) => run.Time * (layout?.AreThreads == true ? run.Jobs : 1);

        if (disk + delay >= all.Min(SoloTime))
            throw new ArgumentException(
                Invariant($"The disk and delay, {disk + delay} s, leave no CPU time in a run of {all.Min(SoloTime)} s."), nameof(disk));
        if (!TellsMemoryFromCore(Model, all, workspace))
        {
            throw new ArgumentException(
                $"Runs of {string.Join(" and ", all.Select(run => run.Jobs).Distinct().Take(5))} jobs all put the same load on a "
                + "domain's memory, so they cannot tell memory time from computing. Measure one job alone, and one on every core.",
                nameof(runs));
        }

        (ContentionModel Model, bool Converged) Solve(ImmutableArray<MeasuredRun> training) =>
            Search(Model, training, training.Min(SoloTime) - disk - delay, workspace, cancellationToken);

        double? crossValidated = null;
        if (all.Select(run => run.Jobs).Distinct()
            .All(level => TellsMemoryFromCore(Model, all.RemoveAll(run => run.Jobs == level), workspace)))
        {
            crossValidated = CrossValidation.Run(
                [.. all.Select(run => run.Time)], all.Select(run => Invariant($"{run.Jobs} jobs")),
                (training, heldOut) => TimesAt(Solve([.. training.Select(i => all[i])]).Model, [.. heldOut.Select(i => all[i])], workspace),
                maxFolds: 16, cancellationToken: cancellationToken).MeanAbsolutePercentageError;
        }
        var (fitted, converged) = Solve(all);
        return new(fitted, all, converged, crossValidated);
    }

    /// <summary>Predicts the run time of so many jobs, on the machine and in the layout that were measured.</summary>
    /// <param name="jobs">How many copies or threads run.</param>
    public ContentionPrediction Predict(int jobs) =>
        model.Predict(
            [jobs], options: null, new MvaWorkspace(), jobs < Runs.Min(run => run.Jobs) || jobs > Runs.Max(run => run.Jobs), default);

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        Demands.ToTable("Demands fitted to run times", Warnings),
        new(
            "Runs",
            [new("Jobs"), new("Measured", "s"), new("Fitted", "s"), new("Error", "%", "F1")],
            Runs.Zip(
                FittedTimes,
                TableCell[] (run, fitted) =>
                    [run.Jobs, run.Time, fitted, Math.Round(ErrorMeasures.PercentageError(run.Time, fitted), 6) + 0.0]),
            [CrossValidatedError is double error ? Invariant($"Cross-validated error: {error:F1}%.") : "Not cross-validated."]),
    ];

    private static double[] TimesAt(ContentionModel model, ImmutableArray<MeasuredRun> runs, MvaWorkspace workspace)
    {
        var time = new TimeBreakdown[1];
        Dictionary<int, double> byJobs = [];
        foreach (int jobs in runs.Select(run => run.Jobs).Distinct())
        {
            model.Predict([jobs], time, workspace);
            byJobs[jobs] = time[0].Total;
        }
        return [.. runs.Select(run => byJobs[run.Jobs])];
    }

    // True if a job that only stalls would scale differently, over these levels, from one that only computes.
    private static bool TellsMemoryFromCore(
        Func<double, double, ContentionModel> model, ImmutableArray<MeasuredRun> runs, MvaWorkspace workspace)
    {
        double cpuTime = runs.IsEmpty ? 1 : runs.Min(run => run.Time);
        double[] ratios = [.. TimesAt(model(cpuTime, 1), runs, workspace)
            .Zip(TimesAt(model(cpuTime, 0), runs, workspace), (stalled, free) => stalled / free)];
        return ratios.Length > 1 && ratios.Max() > ratios.Min() * (1 + 1e-6);
    }

    private static (ContentionModel Model, bool Converged) Search(
        Func<double, double, ContentionModel> model, ImmutableArray<MeasuredRun> runs, double cpuTime, MvaWorkspace workspace,
        CancellationToken cancellation)
    {
        double[] Residuals(double cpu, double stalled) =>
            [.. TimesAt(model(cpu, stalled), runs, workspace).Zip(runs, (time, run) => Math.Log(time / run.Time))];

        // Contention grows with the square of a small stalled share, so a search that started at 0 would find no slope.
        var start = Enumerable.Range(1, StartingPoints).Select(i => Math.Pow((double)i / StartingPoints, 2))
            .Select(stalled => (Stalled: stalled, Residuals: Residuals(cpuTime, stalled)))
            .Select(point => (point.Stalled, point.Residuals, Bias: point.Residuals.Average()))
            .MinBy(point => point.Residuals.Sum(residual => Math.Pow(residual - point.Bias, 2)));
        var fit = NonlinearFit.Fit(
            [FitParameter.Positive("CPU time", cpuTime / Math.Exp(start.Bias)), new("stalled share", start.Stalled, 0, 1)],
            runs.Length,
            (values, residuals) => Residuals(values[0], values[1]).CopyTo(residuals),
            cancellationToken: cancellation);
        return (model(fit.Values[0], fit.Values[1]), fit.Converged);
    }

    private IEnumerable<string> Doubts()
    {
        if (!Converged) yield return "The search did not converge.";
        if (Demands.Core == 0)
            yield return "The runs slow down at least as much as if they only used memory. Look for a lock, a shared cache or throttling.";
        if (Demands.StalledShare < 1e-3) yield return "The runs show no memory contention.";
        if (Error > PoorError) yield return Invariant($"The model misses the measurements by {Error:F0}% on average.");
    }
}
