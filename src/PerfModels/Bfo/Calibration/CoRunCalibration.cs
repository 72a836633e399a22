using MathNet.Numerics.Statistics;

namespace PerfModels.Bfo;

/// <summary>Slowdowns from the times or throughputs of solo and shared runs, with repeats. Immutable and thread-safe.</summary>
/// <remarks>A slowdown is the ratio of two means. Its standard error takes the runs to be independent.</remarks>
public sealed class CoRunCalibration : TabularResult
{
    private const double NoisyShare = 0.05;

    private readonly ImmutableArray<SharedRun> runs;

    private CoRunCalibration(ImmutableArray<SharedRun> runs, IEnumerable<string> jobTypes, int maxJobTypes)
    {
        this.runs = runs;
        var pairs = runs.Where(run => run.Beside.Length == 1)
            .Select(run => run.Failed ? PairSlowdown.CannotCoRun(run.Job, run.Beside[0]) : new(run.Job, run.Beside[0], run.Slowdown));
        Matrix = InterferenceMatrix.Calibrate(pairs, jobTypes, maxJobTypes);
        Mixes =
            [.. runs.Where(run => run.Beside.Length > 1 && !run.Failed).Select(run => new MixSlowdown(run.Job, run.Beside, run.Slowdown))];
        Warnings = runs.IsEmpty ? ["Every run is a solo run, so every pair is missing."] : [.. runs.Select(Doubt).OfType<string>()];
    }

    /// <summary>The matrix of the runs beside one other job. Pairs that were not run are missing.</summary>
    public InterferenceMatrix Matrix { get; }

    /// <summary>The runs beside two or more other jobs, for <see cref="CoRunCorrectionFit"/>.</summary>
    public ImmutableArray<MixSlowdown> Mixes { get; }

    /// <summary>Runs that failed, or whose standard error is over 5% of their slowdown, as sentences.</summary>
    public ImmutableArray<string> Warnings { get; }

    /// <summary>Averages the repeats and divides by the solo runs, in time linear in the measurements.</summary>
    /// <param name="measurements">A solo run of every job that was measured beside another, and the shared runs, in any order.</param>
    /// <param name="maxJobTypes">The most job types to accept.</param>
    public static CoRunCalibration Fit(IEnumerable<CoRunMeasurement> measurements, int maxJobTypes = InterferenceMatrix.DefaultMaxJobTypes)
    {
        var all = Require.Items(measurements);
        var solos = all.Where(run => run.Beside.IsEmpty).GroupBy(run => run.Job).ToDictionary(repeats => repeats.Key, Repeats.Of);
        if (all.GroupBy(run => run.Job).FirstOrDefault(job => job.DistinctBy(run => run.IsThroughput).Count() > 1) is { } mixed)
            throw new ArgumentException(
                $"'{mixed.Key}' has both times and throughputs. Give all its runs in one form.", nameof(measurements));
        if (all.FirstOrDefault(run => !solos.ContainsKey(run.Job)) is { } orphan)
            throw new ArgumentException(NameIndex.DescribeUnknown("solo run of", orphan.Job, solos.Keys), nameof(measurements));

        var shared = all.Where(run => !run.Beside.IsEmpty).GroupBy(run => (run.Job, MixSlowdown.Key(run.Beside)));
        return new(
            [.. shared.Select(repeats => Compare(repeats.First(), solos[repeats.Key.Job], Repeats.Of(repeats)))],
            all.Select(run => run.Job).Union(all.SelectMany(run => run.Beside)),
            maxJobTypes);
    }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            "Measured slowdowns",
            [new("Job"), new("Beside"), new("Runs"), new("Slowdown", Format: "F3"), new("Standard error", Format: "F3")],
            runs.Select(run =>
                new[] { run.Job, string.Join(" + ", run.Beside), run.Count, run.Failed ? "never" : (TableCell)run.Slowdown, run.Error }),
            Warnings),
    ];

    private static SharedRun Compare(CoRunMeasurement run, Repeats alone, Repeats together)
    {
        if (together.AnyFailed) return new(run.Job, run.Beside, together.Count, double.PositiveInfinity, null, together.Mean > 0);
        double ratio = run.IsThroughput ? alone.Mean / together.Mean : together.Mean / alone.Mean;
        double slowdown = Require.Positive(ratio, MixSlowdown.Describe(run.Job, run.Beside), "The slowdown");
        double? error = alone.Count > 1 && together.Count > 1 ? slowdown * double.Hypot(alone.RelativeError, together.RelativeError) : null;
        return new(run.Job, run.Beside, together.Count, slowdown, error, false);
    }

    private static string? Doubt(SharedRun run) =>
        run.Failed && run.Beside.Length > 1 ? $"{run} did no work, which a matrix of pairs cannot express."
        : run.FailedOnlySometimes ? $"{run} did no work in some of its runs, and is taken to be unable to co-run."
        : run.Error > NoisyShare * run.Slowdown ? Invariant($"{run} is noisy: {run.Slowdown:F3} ± {run.Error:F3}. Run more repeats.")
        : null;

    private sealed record SharedRun(
        string Job, ImmutableArray<string> Beside, int Count, double Slowdown, double? Error, bool FailedOnlySometimes)
    {
        public bool Failed => double.IsInfinity(Slowdown);

        public override string ToString() => MixSlowdown.Describe(Job, Beside);
    }

    private readonly record struct Repeats(int Count, double Mean, double RelativeError, bool AnyFailed)
    {
        public static Repeats Of(IEnumerable<CoRunMeasurement> runs)
        {
            double[] values = [.. runs.Select(run => run.Value)];
            double mean = values.Mean(), spread = values.Select(value => value / mean).StandardDeviation();
            return new(values.Length, mean, spread / Math.Sqrt(values.Length), values.Contains(0));
        }
    }
}
