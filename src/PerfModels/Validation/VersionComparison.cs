namespace PerfModels.Validation;

/// <summary>When a new version of a simulator fails. Null sets no limit.</summary>
public sealed record VersionComparisonOptions
{
    /// <summary>The most by which the MAPE of time, or of energy, may rise, in percentage points; 1 by default.</summary>
    public double? MaxErrorIncrease { get; init => field = Checked(value, nameof(MaxErrorIncrease)); } = 1;

    /// <summary>The most by which any one workload's time MAPE may rise, in percentage points.</summary>
    public double? MaxWorkloadErrorIncrease { get; init => field = Checked(value, nameof(MaxWorkloadErrorIncrease)); }

    /// <summary>The most that the new version's time MAPE may be over all its runs, in percent.</summary>
    public double? MaxError { get; init => field = Checked(value, nameof(MaxError)); }

    private static double? Checked(double? limit, string name) => limit is double value ? Require.NonNegative(value, name: name) : null;
}

/// <summary>The errors of the same runs in two versions of a simulator.</summary>
/// <param name="Before">In the old version.</param>
/// <param name="After">In the new version.</param>
public sealed record ErrorChange(ErrorGroup Before, ErrorGroup After)
{
    /// <summary>The rise in the time MAPE, in percentage points. Negative is better.</summary>
    public double Increase => After.Time.MeanAbsolute - Before.Time.MeanAbsolute;
}

/// <summary>Whether a change to a simulator took it further from the hardware. Immutable and thread-safe.</summary>
/// <remarks>Section VII of Walker et al. (2018), where one fix swung the time MPE from −51% to +10%.</remarks>
public sealed class VersionComparison : TabularResult
{
    /// <summary>Compares the runs that both reports have. A run that the new version lost is a failure. O(runs).</summary>
    /// <param name="before">The old version against the hardware.</param>
    /// <param name="after">The new version against the same hardware.</param>
    /// <param name="options">The thresholds.</param>
    public VersionComparison(ValidationReport before, ValidationReport after, VersionComparisonOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(before);
        ArgumentNullException.ThrowIfNull(after);
        var newer = after.Pairs.ToDictionary(Key);
        RunPair[] kept = [.. before.Pairs.Where(pair => newer.ContainsKey(Key(pair)))];
        if (kept.Length == 0) throw new ArgumentException("The two reports have no run in common.", nameof(after));
        Overall = Change("all", kept);
        ByWorkload =
            [.. kept.GroupBy(pair => pair.Workload).Select(runs => Change(runs.Key, runs)).OrderByDescending(change => change.Increase)];
        Failures = [.. Check([.. before.Pairs.Except(kept).Select(pair => pair.Hardware)], after, options ?? new())];

        ErrorChange Change(string name, IEnumerable<RunPair> pairs) =>
            new(new(name, pairs), new(name, pairs.Select(pair => newer[Key(pair)])));

        // The hardware's own frequency does not depend on what a simulator reports.
        static (string, double?) Key(RunPair pair) => (pair.Workload, pair.Hardware.Point.Frequency);
    }

    /// <summary>The change over all the runs in common.</summary>
    public ErrorChange Overall { get; }

    /// <summary>The change for each workload, from the one that worsened most.</summary>
    public ImmutableArray<ErrorChange> ByWorkload { get; }

    /// <summary>Each threshold that was broken, as a sentence.</summary>
    public ImmutableArray<string> Failures { get; }

    /// <summary>Whether the new version broke no threshold and lost no run.</summary>
    public bool Passed => Failures.IsEmpty;

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            $"Time error of two versions: {(Passed ? "passed" : "FAILED")}",
            [new("Runs of"), .. ReportTables.TableColumns("%", "F1", "MPE before", "MPE after", "MAPE before", "MAPE after", "Increase")],
            ByWorkload.Prepend(Overall).Select(TableCell[] (one) =>
                [one.Before.Name, one.Before.Time.Mean, one.After.Time.Mean, one.Before.Time.MeanAbsolute, one.After.Time.MeanAbsolute,
                    one.Increase]),
            Failures),
    ];

    private IEnumerable<string> Check(WorkloadRun[] lost, ValidationReport after, VersionComparisonOptions options)
    {
        if (lost.Length > 0) yield return $"The new version lacks {Wording.List(lost)}.";
        if (after.Overall.Time.MeanAbsolute > options.MaxError)
            yield return Invariant($"The time MAPE is {after.Overall.Time.MeanAbsolute:F2}%, and the limit is {options.MaxError}%.");
        if (Overall.Increase > options.MaxErrorIncrease) yield return Rise("time MAPE", Overall.Increase, options.MaxErrorIncrease);
        double? energy = Overall.After.Energy?.MeanAbsolute - Overall.Before.Energy?.MeanAbsolute;
        if (energy > options.MaxErrorIncrease) yield return Rise("energy MAPE", energy, options.MaxErrorIncrease);
        foreach (var change in ByWorkload.Where(change => change.Increase > options.MaxWorkloadErrorIncrease))
            yield return Rise($"time MAPE of '{change.Before.Name}'", change.Increase, options.MaxWorkloadErrorIncrease);

        static string Rise(string what, double? points, double? limit) =>
            Invariant($"The {what} rose by {points:F2} points, and the limit is {limit}.");
    }
}
