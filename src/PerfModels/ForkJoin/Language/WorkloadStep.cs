namespace PerfModels.ForkJoin;

/// <summary>One link in the chain of a <see cref="Workload"/>. Immutable and thread-safe.</summary>
public sealed class WorkloadStep
{
    internal WorkloadStep(StepKind kind, double demand, int threads, TimeDistribution? distribution)
    {
        string owner = $"a step of kind {kind}";
        Kind = kind;
        Demand = Require.NonNegative(demand, owner);
        Threads = Require.InRange(threads, 1, Workload.MaxThreads, owner);
        Distribution = distribution ?? TimeDistribution.Exponential;
    }

    internal WorkloadStep(ReadOnlySpan<double> demands, TimeDistribution? distribution)
    {
        Require.InRange(demands.Length, 1, ComputeNode.MaxParallelQueues, name: "The number of branches");
        Kind = StepKind.Branches;
        BranchDemands = [.. Require.AllNonNegative(demands, "a step of kind Branches")];
        Threads = BranchDemands.Count(demand => demand > 0);
        Demand = BranchDemands.Where(demand => demand > 0).Sum(demand => demand / Threads);
        Distribution = distribution ?? TimeDistribution.Exponential;
    }

    /// <summary>What the step does.</summary>
    public StepKind Kind { get; }

    /// <summary>The mean seconds that each thread needs at speed 1. A step with none is skipped.</summary>
    public double Demand { get; }

    /// <summary>How many threads the step forks into; for branches, how many have a demand.</summary>
    public int Threads { get; }

    /// <summary>The mean seconds needed from each parallel queue. Empty for the other kinds of step.</summary>
    public ImmutableArray<double> BranchDemands { get; } = [];

    /// <summary>How each thread's time varies. Threads draw their times independently.</summary>
    public TimeDistribution Distribution { get; }
}
