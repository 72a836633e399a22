namespace PerfModels.FollowerCore;

/// <summary>The first-order statistics of one core, or the mean of cores that run the same thing. Immutable and thread-safe.</summary>
public sealed class CoreStatistics : TabularResult
{
    private const double LowBandwidthBelow = 0.5e9, HighBandwidthAbove = 2e9;

    private readonly double frequency;
    private readonly int cores;
    private readonly CoreTraffic traffic;

    internal CoreStatistics(string name, CoreTiming timing, CoreTraffic traffic, double frequency, bool isFollower, int cores = 1) =>
        (Name, Timing, this.traffic, this.frequency, IsFollower, this.cores) = (name, timing, traffic, frequency, isFollower, cores);

    /// <summary>What the core ran.</summary>
    public string Name { get; }

    /// <summary>Whether the core only replayed requests. Its instructions and cycles are then those of its main core.</summary>
    public bool IsFollower { get; }

    /// <summary>Instructions retired, by both threads.</summary>
    public long Instructions => Timing.Instructions;

    /// <summary>Cycles until the last of them retired.</summary>
    public double Cycles => Timing.Cycles;

    /// <summary>The same time in seconds.</summary>
    public double Seconds => Cycles / frequency;

    /// <summary>Instructions per cycle.</summary>
    public double Ipc => Instructions / Cycles;

    /// <summary>Requests at the second level, write-backs included, per thousand instructions.</summary>
    public double L2RequestsPerThousand => PerThousand(traffic.L2Requests);

    /// <summary>Requests at the last level, write-backs included, per thousand instructions.</summary>
    public double LlcRequestsPerThousand => PerThousand(traffic.LlcRequests);

    /// <summary>Reads and writes of main memory per thousand instructions.</summary>
    public double MemoryRequestsPerThousand => PerThousand(traffic.MemoryReads + traffic.MemoryWrites);

    /// <summary>The mean cycles of a read of main memory, queueing included.</summary>
    public double MemoryLatency => traffic.MemoryLatency;

    /// <summary>Bytes a second to and from main memory, for one core.</summary>
    public double Bandwidth => (double)traffic.MemoryBytes / cores / Seconds;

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
        (new("Latency", "cycles", "F1"), core => core.MemoryLatency),
        (new("Bandwidth", "GB/s", "F2"), core => core.Bandwidth / 1e9),
    ];

    /// <summary>The run's seconds, split into those stalled on memory and the rest, for the queueing models.</summary>
    /// <remarks>Demands describe a job that runs alone, so take them from a simulation of one core.</remarks>
    public JobDemands ToDemands() => new(core: Seconds * (1 - MemoryStallShare), memory: Seconds * MemoryStallShare);

    /// <summary>The run as event rates at the core's frequency, for a power model or a validation.</summary>
    /// <remarks>The events are cycles, instructions, l2_requests, llc_requests and memory_requests, each for one core.</remarks>
    public WorkloadRun ToRun()
    {
        double Rate(double perThousand) => perThousand / 1000 * Instructions / Seconds;
        var rates = new CounterRates(
            ("cycles", frequency), ("instructions", Instructions / Seconds), ("l2_requests", Rate(L2RequestsPerThousand)),
            ("llc_requests", Rate(LlcRequestsPerThousand)), ("memory_requests", Rate(MemoryRequestsPerThousand)));
        return new(Name, rates, new(frequency)) { Seconds = Seconds };
    }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() => [Tabulate("Core statistics", "Trace", [(Name, this)], [])];

    internal static CoreStatistics Mean(IReadOnlyList<CoreStatistics> copies)
    {
        CoreStatistics first = copies[0];
        var timing = new CoreTiming(
            first.Instructions, copies.Average(core => core.Cycles), copies.Average(core => core.Timing.StallCycles));
        CoreTraffic total = copies.Select(core => core.traffic).Aggregate((sum, part) => sum.Plus(part));
        return new(first.Name, timing, total, first.frequency, isFollower: false, copies.Count);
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
