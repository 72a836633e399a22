namespace PerfModels.ForkJoin;

/// <summary>How busy one resource is, with all classes together or with one of them.</summary>
/// <remarks>Each margin is half the width of a simulation's confidence interval, and 0 from the other solvers.</remarks>
public sealed class ResourcePerformance
{
    internal ResourcePerformance(ForkJoinResource resource, int classIndex, Measures means, Measures? margins)
    {
        int k = resource.Index;
        Resource = resource;
        (Utilization, UtilizationMargin) = (means.Utilization(k, classIndex), margins?.Utilization(k, classIndex) ?? 0);
        (QueueLength, QueueLengthMargin) = (means.Jobs(k, classIndex), margins?.Jobs(k, classIndex) ?? 0);
        (Threads, ThreadsMargin) = (means.Threads(k, classIndex), margins?.Threads(k, classIndex) ?? 0);
    }

    /// <summary>The resource.</summary>
    public ForkJoinResource Resource { get; }

    /// <summary>The mean fraction of its servers that are busy, from 0 to 1.</summary>
    public double Utilization { get; }

    /// <summary>The margin of <see cref="Utilization"/>.</summary>
    public double UtilizationMargin { get; }

    /// <summary>The mean jobs present, waiting or served. A forked job counts once.</summary>
    public double QueueLength { get; }

    /// <summary>The margin of <see cref="QueueLength"/>.</summary>
    public double QueueLengthMargin { get; }

    /// <summary>The mean unfinished threads present, waiting or served.</summary>
    public double Threads { get; }

    /// <summary>The margin of <see cref="Threads"/>.</summary>
    public double ThreadsMargin { get; }
}
