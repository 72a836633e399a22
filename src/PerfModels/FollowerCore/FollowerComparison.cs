using PerfModels.Numerics;

namespace PerfModels.FollowerCore;

/// <summary>A follower-core simulation beside its all-cores baseline. Immutable and thread-safe.</summary>
/// <remarks>Errors are 100 · (baseline − followers) / baseline, in percent.</remarks>
public sealed class FollowerComparison : TabularResult
{
    internal FollowerComparison(MulticoreResult followers, MulticoreResult baseline)
    {
        (Followers, Baseline) = (followers, baseline);
        IpcErrors =
            [.. baseline.Workloads.Zip(followers.Workloads, (exact, copied) => ErrorMeasures.PercentageError(exact.Ipc, copied.Ipc))];
    }

    /// <summary>The run with followers.</summary>
    public MulticoreResult Followers { get; }

    /// <summary>The run in which every core is a main core.</summary>
    public MulticoreResult Baseline { get; }

    /// <summary>For each <see cref="MainCore"/> given, the error of its IPC against the mean of all its copies in the baseline.</summary>
    public ImmutableArray<double> IpcErrors { get; }

    /// <summary>The largest magnitude among the <see cref="IpcErrors"/>.</summary>
    public double MaxIpcError => IpcErrors.Max(Math.Abs);

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            Invariant($"Followers against the all-cores baseline, {Baseline.Cores.Length} cores (pti: requests per thousand instructions)"),
            [new("Trace"), new("Statistic"), new("Baseline"), new("Followers"), new("Error", "%", "F2")],
            Baseline.Workloads.Zip(Followers.Workloads, Rows).SelectMany(rows => rows),
            [
                .. Baseline.Workloads.Zip(Followers.Workloads, (exact, copied) =>
                    $"Bandwidth class of {exact.Name}: {exact.BandwidthClass} in the baseline, {copied.BandwidthClass} with followers."),
                .. Followers.Warnings,
            ]),
    ];

    private static IEnumerable<TableCell[]> Rows(CoreStatistics baseline, CoreStatistics followers) =>
        CoreStatistics.Measures.Select(measure =>
        {
            double exact = measure.Value(baseline), copied = measure.Value(followers);
            double? error = exact > 0 ? ErrorMeasures.PercentageError(exact, copied) : null;
            return new TableCell[] { baseline.Name, Describe(measure.Column), exact, copied, error };
        });

    private static string Describe(TableColumn column) => column.Unit is null ? column.Name : $"{column.Name}, {column.Unit}";
}
