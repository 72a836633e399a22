namespace PerfModels;

/// <summary>The seconds that one job spends on each resource when it runs alone. Immutable and thread-safe.</summary>
/// <remarks>These are the service demands of Bardhan and Menascé (2015), doi:10.1109/TC.2014.2361511, section 3.</remarks>
public sealed class JobDemands : TabularResult
{
    /// <summary>Checks the demands. At least one must be above 0.</summary>
    /// <param name="core">Seconds of computing.</param>
    /// <param name="memory">Seconds stalled on memory.</param>
    /// <param name="disk">Seconds of service at the disk named "disk". <see cref="WithDisk"/> adds others.</param>
    /// <param name="delay">Seconds asleep or waiting on the network.</param>
    /// <param name="remoteMemory">Further seconds stalled on the paper's remote memory queue.</param>
    public JobDemands(double core, double memory, double disk = 0, double delay = 0, double remoteMemory = 0)
        : this(core, memory, remoteMemory, delay, Require.NonNegative(disk) > 0 ? NoDisks.Add("disk", disk) : NoDisks)
    {
    }

    internal JobDemands(double core, double memory, double remoteMemory, double delay, ImmutableSortedDictionary<string, double> disks)
    {
        Core = Require.NonNegative(core);
        Memory = Require.NonNegative(memory);
        RemoteMemory = Require.NonNegative(remoteMemory);
        Delay = Require.NonNegative(delay);
        Disks = disks;
        SoloTime = Require.Positive(CpuTime + delay + disks.Values.Sum(), name: "The sum of the demands");
    }

    /// <summary>D_Core-I: seconds of executing instructions, not counting stalls on memory.</summary>
    public double Core { get; }

    /// <summary>D_Mem, or D_Mem-Local once split: seconds stalled on memory, with the pages as near as the machine allows.</summary>
    public double Memory { get; }

    /// <summary>D_Mem-Remote: seconds stalled on the paper's second memory queue, which the whole machine shares.</summary>
    /// <remarks>Leave it at 0 with a topology of several domains: there the page policy and the distances give the remote time.</remarks>
    public double RemoteMemory { get; }

    /// <summary>D_d: seconds of service at each disk, by name. Jobs that name the same disk share it.</summary>
    public ImmutableSortedDictionary<string, double> Disks { get; }

    /// <summary>Seconds in which the job holds no core and queues for nothing: sleep, or waiting on the network.</summary>
    public double Delay { get; }

    /// <summary>T(1): seconds for which the job holds a core, computing or stalled.</summary>
    public double CpuTime => Core + Memory + RemoteMemory;

    /// <summary>E(1): seconds that the job takes alone, the sum of all its demands.</summary>
    public double SoloTime { get; }

    /// <summary>The fraction of <see cref="CpuTime"/> stalled on memory; 0 for a job that uses no core.</summary>
    public double StalledShare => CpuTime > 0 ? (Memory + RemoteMemory) / CpuTime : 0;

    internal static ImmutableSortedDictionary<string, double> NoDisks { get; } =
        ImmutableSortedDictionary.Create<string, double>(StringComparer.Ordinal);

    /// <summary>A copy with the demand at one disk added or replaced.</summary>
    /// <param name="name">The disk.</param>
    /// <param name="seconds">Seconds of service over the whole job.</param>
    public JobDemands WithDisk(string name, double seconds) =>
        new(Core, Memory, RemoteMemory, Delay, Disks.SetItem(Require.Name(name), Require.NonNegative(seconds, $"disk '{name}'")));

    /// <summary>A copy with the same total memory time, split so that local over remote time is K_N / K_T (section 3.2).</summary>
    /// <param name="localToRemoteAccesses">K_N: local accesses for each remote one. The paper takes 4.</param>
    /// <param name="remoteToLocalLatency">K_T: the time of a remote access over that of a local one. The paper takes 4.</param>
    public JobDemands WithMemorySplit(double localToRemoteAccesses, double remoteToLocalLatency)
    {
        double sum = Require.NonNegative(localToRemoteAccesses) + Require.Positive(remoteToLocalLatency);
        double total = Memory + RemoteMemory;
        return new(Core, total * (localToRemoteAccesses / sum), total * (remoteToLocalLatency / sum), Delay, Disks);
    }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() => [ToTable("Demands", [])];

    internal ResultTable ToTable(string title, IEnumerable<string> notes)
    {
        List<(string Name, double Seconds)> parts = [("core", Core), ("memory", Memory)];
        if (RemoteMemory > 0) parts.Add(("remote memory", RemoteMemory));
        parts.AddRange(Disks.Select(disk => (disk.Key, disk.Value)));
        if (Delay > 0) parts.Add(("delay", Delay));
        return new(
            title,
            [new("Resource"), new("Demand", "s"), new("Share", "%", "F1")],
            parts.Select(part => new TableCell[] { part.Name, part.Seconds, 100 * part.Seconds / SoloTime }),
            notes);
    }
}
