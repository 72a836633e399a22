namespace PerfModels.Placement;

/// <summary>A way to plan.</summary>
public enum PlanMethod
{
    /// <summary><see cref="Exact"/> where that fits in <see cref="PlanOptions.MaxExactSteps"/>, else <see cref="LocalSearch"/>.</summary>
    Automatic,

    /// <summary>The best plan there is, by dynamic programming over sets of jobs: up to 3^jobs steps a node.</summary>
    Exact,

    /// <summary>One job at a time, largest first; then moves and swaps by simulated annealing.</summary>
    LocalSearch,
}

/// <summary>How to plan a batch. Immutable and thread-safe.</summary>
public sealed record PlanOptions
{
    /// <summary>The method. The default is <see cref="PlanMethod.Automatic"/>.</summary>
    public PlanMethod Method { get; init => field = Require.Defined(value, nameof(Method)); }

    /// <summary>The most steps of an exact plan, where a prediction counts as 50. The default, 2e7, allows about 14 jobs.</summary>
    public double MaxExactSteps { get; init => field = Require.Positive(value, name: nameof(MaxExactSteps)); } = 2e7;

    /// <summary>The moves and swaps that local search tries, each for two predictions. Null means 20,000 and 100 for each job.</summary>
    public long? Iterations { get; init => field = value is long count ? Require.AtLeast(count, 0, name: nameof(Iterations)) : null; }

    /// <summary>The same seed, cluster and jobs give the same plan.</summary>
    public int Seed { get; init; }
}

/// <summary>How to rebalance a cluster. Immutable and thread-safe.</summary>
public sealed record RebalanceOptions
{
    /// <summary>What each move must gain: in the sum of slowdowns, the worst slowdown, throughput or joules; 0 by default.</summary>
    public double MoveCost { get; init => field = Require.NonNegative(value, name: nameof(MoveCost)); }

    /// <summary>The most jobs that may change node or domain. A swap moves two. The default is no limit.</summary>
    public int MaxMoves { get; init => field = Require.AtLeast(value, 0, name: nameof(MaxMoves)); } = int.MaxValue;

    /// <inheritdoc cref="PlanOptions.Iterations"/>
    public long? Iterations { get; init => field = value is long count ? Require.AtLeast(count, 0, name: nameof(Iterations)) : null; }

    /// <inheritdoc cref="PlanOptions.Seed"/>
    public int Seed { get; init; }
}
