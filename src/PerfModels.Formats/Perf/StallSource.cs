namespace PerfModels.Formats;

/// <summary>One way to find the share of cycles stalled in the back end, on one CPU in one interval.</summary>
/// <param name="Name">How a report describes it.</param>
/// <param name="Share">Gives the share, or null where something that it needs was not counted.</param>
/// <param name="Caveat">What to tell the user when it is used.</param>
internal sealed record StallSource(string Name, Func<PerfCounts, double?> Share, string? Caveat = null)
{
    private const string CountsSlots =
        "The stalled share is of pipeline slots, which includes cycles that were only partly stalled, so it overstates the memory time.";

    private static readonly PerfEvent[] CycleEvents = Events(
        "cycles", "cpu_clk_unhalted.thread", "cpu_clk_unhalted.thread_p", "cpu_clk_unhalted.core", "cpu_clk_unhalted.core_p",
        "ls_not_halted_cyc");

    private static readonly PerfEvent[] SlotEvents = Events("slots", "topdown.slots", "topdown.slots_p");

    private static readonly PerfEvent[] BackEndSlots =
        Events("topdown-be-bound", "topdown.backend_bound_slots", "topdown_be_bound.all", "topdown_be_bound.all_p");

    // With the back end, these make up all slots. E-cores have no count of the whole.
    private static readonly PerfEvent[][] OtherSlots =
    [
        Events("topdown-fe-bound", "topdown_fe_bound.all", "topdown_fe_bound.all_p"),
        Events("topdown-retiring", "topdown_retiring.all", "topdown_retiring.all_p"),
        Events("topdown-bad-spec", "topdown_bad_speculation.all", "topdown_bad_speculation.all_p"),
    ];

    /// <summary>Every source, the best first.</summary>
    public static List<StallSource> All(int? slotsPerCycle) =>
    [
        OverCycles("stalled-cycles-backend"),
        OverCycles("stall_backend"),
        OverCycles("cycle_activity.stalls_total"),
        OverCycles("cycle_activity.cycles_no_execute"),
        new("the metric tma_backend_bound", counts => Percentage(counts, "tma_backend_bound"), CountsSlots),
        .. BackEndSlots.Select(
            stalled => new StallSource($"{stalled.Name} over slots", counts => counts.Total(stalled) / Slots(counts), CountsSlots)),
        new("the metric backend_bound", counts => Percentage(counts, "backend_bound") ?? Percentage(counts, "backend bound"), CountsSlots),
        new(
            "the metrics backend_bound_memory and backend_bound_cpu",
            counts => Percentage(counts, "backend_bound_memory") + Percentage(counts, "backend_bound_cpu"),
            CountsSlots),
        OverWidth("de_no_dispatch_per_slot.backend_stalls", slotsPerCycle, 6, "Zen 4 has 6 and Zen 5 has 8"),
        OverWidth("topdown_be_bound.all", slotsPerCycle, 5, "Gracemont E-cores have 5, and later ones more"),
        OverWidth("topdown_be_bound.all_p", slotsPerCycle, 6, "Crestmont E-cores have 6, and later ones more"),
    ];

    public static PerfReading? CycleReading(PerfCounts counts) => CycleEvents.SelectMany(counts.Find).FirstOrDefault();

    public static double? Cycles(PerfCounts counts) => First(counts, CycleEvents);

    public static double? Slots(PerfCounts counts) =>
        First(counts, SlotEvents) ?? OtherSlots.Aggregate(First(counts, BackEndSlots), (sum, names) => sum + First(counts, names));

    private static StallSource OverCycles(string name)
    {
        var stalled = PerfEvent.Parse(name);
        return new($"{name} over cycles", counts => counts.Total(stalled) / Cycles(counts));
    }

    private static StallSource OverWidth(string name, int? given, int usual, string widths)
    {
        var stalled = PerfEvent.Parse(name);
        int width = given ?? usual;
        string assumed = given is null
            ? Invariant($" The core was taken to have {usual} slots a cycle ({widths}); slotsPerCycle sets it.")
            : "";
        return new(
            Invariant($"{name} over {width} slots a cycle"),
            counts => counts.Total(stalled) / (width * Cycles(counts)),
            CountsSlots + assumed);
    }

    private static double? Percentage(PerfCounts counts, string name) =>
        counts.Metrics.FirstOrDefault(metric => metric.Name.Equals(name, StringComparison.OrdinalIgnoreCase))?.Value / 100;

    private static double? First(PerfCounts counts, PerfEvent[] names) => names.Select(counts.Total).FirstOrDefault(total => total > 0);

    private static PerfEvent[] Events(params string[] names) => [.. names.Select(PerfEvent.Parse)];
}
