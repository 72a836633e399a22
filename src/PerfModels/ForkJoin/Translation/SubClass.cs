namespace PerfModels.ForkJoin;

/// <summary>A class during one step of one workload. A job switches sub-class after each step. Immutable and thread-safe.</summary>
public sealed class SubClass
{
    private const double ShortestTime = 1e-50, LongestTime = 1e50;

    internal SubClass(int index, int classIndex, TaskClass owner, int position, WorkloadStep step, ForkJoinResource resource, Router exit)
    {
        (Index, ClassIndex, Class, Position, Step, Resource, Exit) = (index, classIndex, owner, position, step, resource, exit);
        ServiceTime = step.Demand / resource.Speed;
        if (step.Demand > 0 && ServiceTime is < ShortestTime or > LongestTime)
            throw Require.OutOfRange(
                "The service time", Name, ServiceTime, Invariant($"0, or from {ShortestTime} to {LongestTime} seconds"));
    }

    /// <summary>The class, the node and the step's place in the workload, from 0: <c>render/server/2</c>.</summary>
    public string Name => Invariant($"{Class.Name}/{Resource.Node.Name}/{Position}");

    /// <summary>The class.</summary>
    public TaskClass Class { get; }

    /// <summary>The step. One with several threads lies between a fork and a join.</summary>
    public WorkloadStep Step { get; }

    /// <summary>Where the step runs.</summary>
    public ForkJoinResource Resource { get; }

    /// <summary>The mean seconds of each thread: its demand over the resource's speed with one core busy.</summary>
    public double ServiceTime { get; }

    /// <summary>How often a job takes this step, on average. After a shortest-queue flow it is an estimate.</summary>
    public double Visits { get; internal set; }

    internal int Index { get; }

    internal int ClassIndex { get; }

    internal int Position { get; }

    /// <summary>Where a job goes next, past any steps without demand.</summary>
    internal Router Exit { get; }

    internal int Threads => Step.Threads;

    /// <summary>Seconds of service for one visit, over all threads.</summary>
    internal double Work => ServiceTime * Threads;

    internal bool IsUsed => Class.HasJobs && Visits > 0 && ServiceTime > 0;
}
