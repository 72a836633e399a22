namespace PerfModels.FollowerCore;

/// <summary>The outcome of a timed simulation. Immutable and thread-safe.</summary>
public sealed class MulticoreResult : TabularResult
{
    internal MulticoreResult(ImmutableArray<CoreStatistics> cores, IEnumerable<MainCore> mainCores, IEnumerable<string> warnings)
    {
        (Cores, Warnings) = (cores, [.. warnings]);
        List<CoreStatistics> workloads = [];
        int first = 0;
        foreach (int count in mainCores.Select(main => 1 + main.Followers.Count))
        {
            workloads.Add(CoreStatistics.Mean(cores.Slice(first, count)));
            first += count;
        }
        Workloads = [.. workloads];
    }

    /// <summary>Whether some cores were followers, which makes the result an approximation of the all-cores baseline.</summary>
    public bool UsesFollowers => Cores.Any(core => core.IsFollower);

    /// <summary>For each <see cref="MainCore"/> given, the mean over it and its copies.</summary>
    public ImmutableArray<CoreStatistics> Workloads { get; }

    /// <summary>Every core, in the order of their numbers.</summary>
    public ImmutableArray<CoreStatistics> Cores { get; }

    /// <summary>Reasons to doubt the result, as sentences.</summary>
    public ImmutableArray<string> Warnings { get; }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        CoreStatistics.Tabulate(
            (UsesFollowers ? "Follower-core" : "All-cores")
                + Invariant($" simulation, {Cores.Count(core => !core.IsFollower)} of {Cores.Length} cores in detail"),
            "Core",
            Cores.Select((core, number) => (Invariant($"{number} {core.Name}{(core.IsFollower ? " (follower)" : "")}"), core)),
            Warnings),
    ];
}
