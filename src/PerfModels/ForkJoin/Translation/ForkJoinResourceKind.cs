namespace PerfModels.ForkJoin;

/// <summary>The part of a node that a <see cref="ForkJoinResource"/> stands for.</summary>
public enum ForkJoinResourceKind
{
    /// <summary>The cores: a multi-server queue with processor sharing among threads.</summary>
    Cpu,

    /// <summary>The I/O device: one server, first come first served.</summary>
    Io,

    /// <summary>The GPU's cores, inside a finite capacity region.</summary>
    Gpu,

    /// <summary>All of the parallel queues, from the fork to the join.</summary>
    ParallelQueues,

    /// <summary>One of the parallel queues: one server, first come first served.</summary>
    Branch,
}
