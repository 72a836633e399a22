namespace PerfModels.FollowerCore;

/// <summary>The first-order statistics of one core, or the mean of cores that run the same thing. Immutable and thread-safe.</summary>
public sealed class CoreStatistics : TabularResult
{
    private const double LowBandwidthBelow = 0.5e9, HighBandwidthAbove = 2e9;

    private readonly MulticoreDesign design;
    private readonly int cores;
    private readonly CoreTraffic traffic;

    internal CoreStatistics(string name, CoreTiming timing, CoreTraffic traffic, MulticoreDesign design, bool isFollower, int cores = 1) =>
        (Name, Timing, this.traffic, this.design, IsFollower, this.cores) = (name, timing, traffic, design, isFollower, cores);

    /// <summary>What the core ran.</summary>
    public string Name { get; }

    /// <summary>Whether the core only replayed requests. Its instructions and cycles are then those of its main core.</summary>
    public bool IsFollower { get; }

    /// <summary>Instructions retired, by both threads.</summary>
    public long Instructions => Timing.Instructions;

    /// <summary>Cycles until the last of them retired.</summary>
    public double Cycles => Timing.Cycles;

    /// <summary>The same time in seconds.</summary>
    public double Time => Cycles / design.Core.Frequency;

    /// <summary>Instructions per cycle.</summary>
    public double Ipc => Instructions / Cycles;

    /// <summary>Requests at the second level, write-backs included, per thousand instructions.</summary>
    public double L2RequestsPerThousand => PerThousand(traffic.L2Requests);

    /// <summary>Requests at the last level, write-backs included, per thousand instructions.</summary>
    public double LlcRequestsPerThousand => PerThousand(traffic.LlcRequests);

    /// <summary>Reads and writes of main memory per thousand instructions.</summary>
    public double MemoryRequestsPerThousand => PerThousand(traffic.MemoryReads + traffic.MemoryWrites);

    /// <summary>The mean cycles of a read of main memory, queueing included.</summary>
    public double MemoryLatencyCycles => traffic.MemoryLatencyCycles;

    /// <summary>Bytes a second to and from main memory, for one core.</summary>
    public double Bandwidth => (double)traffic.MemoryBytes / cores / Time;

    /// <summary>The paper's class for that bandwidth.</summary>
    public BandwidthClass BandwidthClass =>
        Bandwidth < LowBandwidthBelow ? BandwidthClass.Low : Bandwidth > HighBandwidthAbove ? BandwidthClass.High : BandwidthClass.Medium;

    /// <summary>The fraction of cycles in which retirement waited for an access that took longer than a hit in the last level.</summary>
    /// <remarks>With two threads, it is that of the thread that finished last.</remarks>
    public double MemoryStallShare => Timing.StallCycles / Cycles;

    internal CoreTiming Timing { get; }

    internal static ImmutableArray<(TableColumn Column, Func<CoreStatistics, double> Value)> Measures { get; } =
    [
        (new("IPC", Format: "F4"), core => core.Ipc),
        (new("L2", "pti", "F2"), core => core.L2RequestsPerThousand),
        (new("LLC", "pti", "F2"), core => core.LlcRequestsPerThousand),
        (new("Memory", "pti", "F2"), core => core.MemoryRequestsPerThousand),
        (new("Latency", "cycles", "F1"), core => core.MemoryLatencyCycles),
        (new("Bandwidth", "GB/s", "F2"), core => core.Bandwidth / 1e9),
    ];

    /// <summary>The run's seconds, split into those for which it keeps main memory busy and the rest, for the contention model.</summary>
    /// <remarks>
    /// Take them from a simulation of one core. The memory demand is the bytes moved over the peak bandwidth, because only that part of a
    /// stall makes other jobs wait; <see cref="MemoryStallShare"/> would overstate the contention several times. They know nothing of
    /// shared caches or bank conflicts, which a fit to two simulated run times does capture.
    /// </remarks>
    public JobDemands ToDemands()
    {
        double memory = Time * Math.Min(Bandwidth / design.Dram.PeakBandwidth, 1);
        return new(core: Time - memory, memory);
    }

    /// <summary>The run as event rates at the core's frequency, for a power model or a validation.</summary>
    /// <remarks>The events are cycles, instructions, l2_requests, llc_requests and memory_requests, each for one core.</remarks>
    public WorkloadRun ToRun()
    {
        double Rate(double perThousand) => perThousand / 1000 * Instructions / Time;
        var rates = new CounterRates(
            ("cycles", Cycles / Time), ("instructions", Instructions / Time), ("l2_requests", Rate(L2RequestsPerThousand)),
            ("llc_requests", Rate(LlcRequestsPerThousand)), ("memory_requests", Rate(MemoryRequestsPerThousand)));
        return new(Name, rates, new(design.Core.Frequency)) { Time = Time };
    }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() => [Tabulate("Core statistics", "Trace", [(Name, this)], [])];

    internal static CoreStatistics Mean(IReadOnlyList<CoreStatistics> copies)
    {
        CoreStatistics first = copies[0];
        var timing = new CoreTiming(
            first.Instructions, copies.Average(core => core.Cycles), copies.Average(core => core.Timing.StallCycles));
        CoreTraffic total = copies.Select(core => core.traffic).Aggregate((sum, part) => sum.Plus(part));
        return new(first.Name, timing, total, first.design, isFollower: false, copies.Count);
    }

    internal static ResultTable Tabulate(
        string title, string heading, IEnumerable<(string Label, CoreStatistics Core)> rows, IEnumerable<string> notes) =>
        new(
            title,
            [new(heading), .. Measures.Select(measure => measure.Column), new("Class")],
            rows.Select(TableCell[] (row) =>
                [row.Label, .. Measures.Select(measure => measure.Value(row.Core)), row.Core.BandwidthClass.ToString()]),
            notes);

    private double PerThousand(long requests) => 1000.0 * requests / cores / Instructions;
}

/// <summary>How long a core took.</summary>
internal readonly record struct CoreTiming(long Instructions, double Cycles, double StallCycles);
