using PerfModels.Numa;

namespace PerfModels.Formats;

/// <summary>What one run of <c>perf stat</c> counted, or one interval of it. Immutable and thread-safe.</summary>
public sealed class PerfReport : TabularResult
{
    private readonly string? sourceName;
    private readonly int line;
    private readonly double? userAndSystem;
    private readonly ILookup<string, PerfCounts> intervalsByKey;

    internal PerfReport(
        string? sourceName,
        PerfBlock block,
        PerfCounts counts,
        ImmutableArray<PerfReport> intervals,
        double start,
        double? elapsed,
        List<string> warnings)
    {
        this.sourceName = sourceName;
        line = block.Line;
        userAndSystem = block.Seconds.TryGetValue("user", out double user) && block.Seconds.TryGetValue("sys", out double sys)
            ? user + sys
            : null;
        Counts = counts;
        Command = block.Command;
        Runs = block.Runs;
        Intervals = intervals;
        intervalsByKey = intervals.SelectMany(interval => interval.Counts.Keys, (interval, key) => (key, interval.Counts))
            .ToLookup(entry => entry.key, entry => entry.Counts);
        Start = start;
        Elapsed = elapsed > 0 ? elapsed : null;
        Events = [.. AllReadings.Select(reading => reading.Id.Merged).Distinct()];
        Warnings = [.. warnings];
    }

    /// <summary>What was measured: the command, "system wide" or "process id '412'". Only the text form says; otherwise null.</summary>
    public string? Command { get; }

    /// <summary>With <c>-r</c>, the number of runs whose mean this is. Only the text form says; otherwise null.</summary>
    public int? Runs { get; }

    /// <summary>The seconds from the start of the run to the start of this interval; normally 0 for a whole run.</summary>
    public double Start { get; }

    /// <summary>
    /// Wall-clock seconds, or null where the file does not tell. Failing perf's own line, they come from the intervals, from
    /// duration_time, or from task-clock over "CPUs utilized" where that is good to 2%.
    /// </summary>
    public double? Elapsed { get; }

    /// <summary>Seconds on a core, summed over threads: task-clock, cpu-clock, or user and system time. Null where there is none.</summary>
    /// <remarks>For a system-wide report, the clocks include idle time.</remarks>
    public double? CpuTime =>
        (TotalOrNull("task-clock") ?? TotalOrNull("cpu-clock")) / 1e3 ?? userAndSystem
            ?? (TotalOrNull("user_time") + TotalOrNull("system_time")) / 1e9;

    /// <summary>The names of the events, counted or not, in order. The kinds of core of a hybrid CPU share one name.</summary>
    public ImmutableArray<string> Events { get; }

    /// <summary>Each count as printed. With <c>-I</c> these are the summary, and empty where there is none.</summary>
    public ImmutableArray<PerfReading> Readings => Counts.Readings;

    /// <summary>The metrics that were printed with <see cref="Readings"/>.</summary>
    public ImmutableArray<PerfMetric> Metrics => Counts.Metrics;

    /// <summary>With <c>-I</c>, a report for each interval; otherwise empty.</summary>
    public ImmutableArray<PerfReport> Intervals { get; }

    /// <summary>Lines that were skipped and figures that were inferred, as sentences.</summary>
    public ImmutableArray<string> Warnings { get; }

    internal PerfCounts Counts { get; }

    internal IEnumerable<PerfReading> AllReadings => Intervals.SelectMany(interval => interval.Readings).Concat(Readings);

    /// <summary>An event's count over all CPUs, threads and intervals, in its <see cref="PerfReading.Unit"/>. O(its readings).</summary>
    /// <param name="name">
    /// The event, in any letter case or by perf's other name for it. "cycles" also finds "cpu-cycles" and "cycles:u", and joins the kinds
    /// of core of a hybrid CPU, weighted by the time on each. "cpu_core/cycles/" gives that kind's count as printed.
    /// </param>
    /// <exception cref="InputFormatException">It was not counted, or is absent: the message then lists the nearest names.</exception>
    public double Total(string name) =>
        TotalOrNull(name) ?? throw Error(WhyMissing(name) ?? NameIndex.DescribeUnknown("event", name, Events));

    /// <summary>As <see cref="Total"/>, but null where the event is absent or was not counted.</summary>
    /// <inheritdoc cref="Total" path="/param"/>
    public double? TotalOrNull(string name)
    {
        var wanted = PerfEvent.Parse(Require.Name(name));
        if (Counts.Total(wanted) is double whole) return whole;
        List<double> parts = [.. intervalsByKey[wanted.Key].Select(interval => interval.Total(wanted)).OfType<double>()];
        return parts.Count > 0 ? parts.Sum() : null;
    }

    /// <summary>The run as a job alone on the machine, which gives its demands.</summary>
    /// <param name="disks">What the disks did meanwhile: <see cref="IostatLog.Disks"/>.</param>
    /// <param name="elapsed">Wall-clock seconds, in place of <see cref="Elapsed"/>.</param>
    /// <param name="slotsPerCycle">
    /// The width of the core's pipeline. It is used only for a count of stalled slots that comes with no count of all slots and no
    /// metric. Null assumes a width, with a warning.
    /// </param>
    /// <remarks>
    /// The stalled share is stalled-cycles-backend over cycles or, failing that, the first stand-in that was recorded.
    /// <see cref="SoloRun.StallSource"/> says which.
    /// </remarks>
    /// <exception cref="InputFormatException">
    /// There is no measure of stalls, or no elapsed time. The message says what to record.
    /// </exception>
    public SoloRun ToSoloRun(IEnumerable<DiskActivity>? disks = null, double? elapsed = null, int? slotsPerCycle = null)
    {
        if (slotsPerCycle is int width) Require.AtLeast(width, 1, name: nameof(slotsPerCycle));
        List<string> warnings = [.. Warnings];
        var (share, source) = new StallEstimator(this, slotsPerCycle, warnings).Estimate();
        double seconds = elapsed ?? Elapsed
            ?? throw Error(
                "The report does not give the elapsed time. Add '-e duration_time' to perf stat, or pass the time to ToSoloRun.");
        bool systemWide = Counts.IsSystemWide || Intervals.Any(interval => interval.Counts.IsSystemWide);
        if (systemWide) warnings.Add("The counts are of whole CPUs, not of one program. The job was taken to hold a core throughout.");
        return new(seconds, share, systemWide ? null : CpuTime, disks, warnings, source);
    }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables()
    {
        var readings = AllReadings.ToLookup(reading => reading.Id.Merged);
        string title = $"perf stat{(Command is null ? "" : " of " + Command)}{(Elapsed is null ? "" : Invariant($", {Elapsed:G6} s"))}";
        return
        [
            new(
                title,
                [new("Event"), new("Total"), new("Unit"), new("Note")],
                Events.Select(TableCell[] (name) =>
                {
                    double? total = TotalOrNull(name);
                    return [name, total, readings[name].First().Unit, total is null ? Absence(readings[name]) : null];
                }),
                Warnings),
        ];
    }

    internal InputFormatException Error(string problem) => new(problem, sourceName, line);

    /// <summary>A sentence for an event that is listed without a count; otherwise null.</summary>
    internal string? WhyMissing(string name)
    {
        var wanted = PerfEvent.Parse(name);
        List<PerfReading> listed =
        [
            .. AllReadings.Where(reading => reading.Id.Key == wanted.Key && (wanted.Pmu == "" || reading.Id.Pmu == wanted.Pmu)),
        ];
        return listed.Count > 0 && listed.TrueForAll(reading => reading.Value is null)
            ? $"The event '{name}' was {Absence(listed)}."
            : null;
    }

    private static string Absence(IEnumerable<PerfReading> readings) =>
        readings.Any(reading => reading.IsSupported) ? "not counted" : "not supported";
}
