namespace PerfModels.Placement;

/// <summary>What a cluster tries to make best, and so what <see cref="PlacementScore.Cost"/> means.</summary>
public enum PlacementObjective
{
    /// <summary>The least mean slowdown. A cost is the newcomer's slowdown plus all that it adds to the residents'.</summary>
    MeanSlowdown,

    /// <summary>The least worst slowdown. A cost is the worst among the newcomer and the residents that it slows.</summary>
    WorstSlowdown,

    /// <summary>The greatest sum of 1 / slowdown. A cost is 1 less the gain in that sum: the jobs' worth of work that is lost.</summary>
    Throughput,

    /// <summary>The least <see cref="ClusterSnapshot.Energy"/>. A cost is the joules added to it, with those of waking a node.</summary>
    Energy,
}

/// <summary>How a <see cref="PlacementCluster"/> judges nodes. Immutable and thread-safe.</summary>
public sealed record PlacementOptions
{
    /// <summary>What to make best. The default is the mean slowdown.</summary>
    public PlacementObjective Objective { get; init => field = Require.Defined(value, nameof(Objective)); }

    /// <summary>Whether a node refuses a job whose type its cost or power model lacks. By default it assumes the worst of it.</summary>
    public bool RefuseUnprofiled { get; init; }

    /// <summary>The most scores to remember, at 32 bytes each. The default is 4 million.</summary>
    /// <remarks>Each job type and size takes one per NUMA domain in the cluster. Those past the limit are scored afresh.</remarks>
    public long MaxCachedScores { get; init => field = Require.AtLeast(value, 0, name: nameof(MaxCachedScores)); } = 4_000_000;
}
