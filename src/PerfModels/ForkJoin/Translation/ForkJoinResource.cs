namespace PerfModels.ForkJoin;

/// <summary>A queue of a <see cref="ForkJoinNetwork"/>. Immutable and thread-safe.</summary>
public sealed class ForkJoinResource
{
    internal ForkJoinResource(int index, int nodeIndex, ComputeNode node, ForkJoinResourceKind kind, int branch = 0)
    {
        (Index, NodeIndex, Node, Kind) = (index, nodeIndex, node, kind);
        (string part, Servers, Speed, Discipline) = kind switch
        {
            ForkJoinResourceKind.Cpu => ("cpu", node.Cores, node.CoreSpeeds[0], Discipline.Sharing),
            ForkJoinResourceKind.Io => ("io", 1, node.IoSpeed, Discipline.InOrder),
            ForkJoinResourceKind.Gpu =>
                ("gpu", node.GpuCores, node.GpuCoreSpeed,
                    node.GpuAdmission == GpuAdmission.OneClass ? Discipline.OneClass : Discipline.InOrder),
            ForkJoinResourceKind.ParallelQueues => ("queues", node.ParallelQueues, 1, Discipline.Branches),
            _ => (Invariant($"queue{branch}"), 1, 1.0, Discipline.InOrder),
        };
        Name = $"{node.Name}.{part}";
        HasConstantSpeed =
            kind != ForkJoinResourceKind.Cpu
            || !node.CoreSpeeds.AsSpan(0, Math.Min(Servers, node.CoreSpeeds.Length)).ContainsAnyExcept(Speed);
    }

    /// <summary>
    /// The node's name and then <c>.cpu</c>, <c>.io</c>, <c>.gpu</c>, <c>.queues</c>, or <c>.queue0</c> and so on for a branch.
    /// </summary>
    public string Name { get; }

    /// <summary>The node that it is part of.</summary>
    public ComputeNode Node { get; }

    /// <summary>Which part it is.</summary>
    public ForkJoinResourceKind Kind { get; }

    /// <summary>Its cores or servers.</summary>
    public int Servers { get; }

    /// <summary>Its place in the network. The branches of parallel queues come straight after them.</summary>
    internal int Index { get; }

    internal int NodeIndex { get; }

    internal Discipline Discipline { get; }

    /// <summary>The speed with one server busy, which sub-classes' service times already allow for.</summary>
    internal double Speed { get; }

    internal bool HasConstantSpeed { get; }

    /// <summary>Seconds of service given each second when every server is busy.</summary>
    internal double Capacity => Rate(Servers);

    internal string Description => Kind switch
    {
        ForkJoinResourceKind.Cpu => HasConstantSpeed ? "processor sharing" : "processor sharing, load-dependent",
        ForkJoinResourceKind.Gpu => Discipline == Discipline.OneClass ? "region admits one class" : "region admits one thread per core",
        ForkJoinResourceKind.ParallelQueues => "fork and join",
        _ => "first come first served",
    };

    /// <summary>Seconds of service given each second while this many threads are admitted.</summary>
    internal double Rate(long threads)
    {
        int busy = (int)Math.Min(threads, Servers);
        return HasConstantSpeed || busy == 0 ? busy : busy * Node.SpeedAt(busy) / Speed;
    }
}
