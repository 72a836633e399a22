namespace PerfModels.Formats;

/// <summary>
/// Finds a report's stalled share. Each kind of core takes the best source that it has, and the shares of CPUs, intervals and kinds of
/// core are averaged by their cycles. For plain counts that equals the ratio of the totals; for metrics it is the only way.
/// </summary>
internal sealed class StallEstimator(PerfReport report, int? slotsPerCycle, List<string> warnings)
{
    // Multiplexed counts are estimates, so stalls can come out a little above the cycles.
    private const double MostShare = 1.05;

    // Since Zen 2, older kernels map stalled-cycles-backend to an unrelated event that is nearly always this small.
    private const double SuspectShare = 0.01;

    private readonly List<string> rejections = [];

    public (double Share, string Source) Estimate()
    {
        bool whole = report.Readings.Length + report.Metrics.Length > 0 || report.Intervals.IsEmpty;
        IEnumerable<PerfReport> periods = whole ? [report] : report.Intervals;
        bool hybrid = periods.SelectMany(period => Ids(period.Counts)).Where(id => id.HasCorePmu).DistinctBy(id => id.Pmu).Skip(1).Any();
        var kinds = periods.SelectMany(period => Cells(period, hybrid)).ToLookup(cell => cell.Pmu);
        var sources = StallSource.All(slotsPerCycle);

        List<Kind> measured = [.. kinds.Select(cells => Measure([.. cells], sources)).OfType<Kind>()];
        if (measured.Count == 0) throw NothingToUse();
        var used = kinds.Where(cells => cells.Key != "" && cells.Any(cell => cell.Cycles > 0)).Select(cells => cells.Key);
        foreach (string pmu in used.Except(measured.Select(kind => kind.Pmu)))
            warnings.Add($"The job also ran on {pmu}, which has no measure of stalls. The other cores' share stands for it.");
        warnings.AddRange(rejections);
        warnings.AddRange(measured.Select(kind => kind.Source.Caveat).OfType<string>().Distinct());

        bool byCycles = measured.TrueForAll(kind => kind.Cycles > 0);
        double share = PerfCounts.WeightedMean([.. measured.Select(kind => (kind.Share, byCycles ? kind.Cycles : kind.Time))]);
        if (share > 1) warnings.Add(Invariant($"The stalls came to {100 * share:F1}% of the cycles, and were taken as 100%."));
        if (share < SuspectShare && measured[0].Source == sources[0])
        {
            warnings.Add(
                "Under 1% of the cycles are stalled. On AMD Zen 2 and later, stalled-cycles-backend does not count back-end stalls.");
        }
        var names = measured.Select(kind => kind.Pmu == "" ? kind.Source.Name : $"{kind.Source.Name} on {kind.Pmu}");
        return (Math.Min(share, 1), string.Join(" and ", names));
    }

    private static IEnumerable<PerfEvent> Ids(PerfCounts counts) =>
        counts.Readings.Select(reading => reading.Id).Concat(counts.Metrics.Select(metric => metric.Id));

    private static IEnumerable<Cell> Cells(PerfReport period, bool hybrid)
    {
        string Pmu(PerfEvent id) => hybrid && id.HasCorePmu ? id.Pmu : "";
        var readings = period.Readings.ToLookup(reading => (Pmu: Pmu(reading.Id), reading.Scope, reading.Cgroup));
        var metrics = period.Metrics.ToLookup(metric => (Pmu: Pmu(metric.Id), metric.Scope, metric.Cgroup));
        foreach (var key in readings.Select(group => group.Key).Union(metrics.Select(group => group.Key)))
        {
            var counts = new PerfCounts([.. readings[key]], [.. metrics[key]], period.Counts.IsSystemWide);
            // One program's counts on each kind of core are scaled up to the whole run, and this undoes that.
            double residence = hybrid && !period.Counts.IsSystemWide ? RunningShare(counts) : 1;
            yield return new(
                key.Pmu,
                counts,
                residence * StallSource.Cycles(counts),
                residence * StallSource.Slots(counts),
                residence * (period.Elapsed ?? 1));
        }
    }

    private static double RunningShare(PerfCounts counts) =>
        StallSource.CycleReading(counts)?.RunningShare
        ?? counts.Readings.Select(reading => reading.RunningShare).Concat(counts.Metrics.Select(metric => metric.RunningShare)).Min();

    private Kind? Measure(List<Cell> cells, List<StallSource> sources)
    {
        foreach (var source in sources)
        {
            List<(Cell Cell, double Share)> found =
            [
                .. from cell in cells
                   let value = source.Share(cell.Counts) ?? double.NaN
                   where double.IsFinite(value)
                   select (cell, value),
            ];
            if (found.Count == 0) continue;
            Func<Cell, double?> weight =
                found.TrueForAll(item => item.Cell.Cycles is not null) ? cell => cell.Cycles
                : found.TrueForAll(item => item.Cell.Slots is not null) ? cell => cell.Slots
                : cell => cell.Time;
            double share = PerfCounts.WeightedMean([.. found.Select(item => (item.Share, weight(item.Cell) ?? 0))]);
            // No real program has no stalls at all: a count of 0 is what a virtual machine or an unwired counter gives.
            if (share is >= 0 and <= MostShare && (share > 0 || source.Caveat is not null))
                return new(cells[0].Pmu, source, share, found.Sum(item => item.Cell.Cycles ?? 0), found.Sum(item => item.Cell.Time));
            rejections.Add(Invariant($"The share from {source.Name} is {100 * share:G4}%, which cannot be right."));
        }
        return null;
    }

    private InputFormatException NothingToUse()
    {
        string?[] reasons = [.. rejections, report.WhyMissing("stalled-cycles-backend"), report.WhyMissing("cycles")];
        return report.Error(
            $"The report has no measure of back-end stalls. {string.Concat(reasons.OfType<string>().Select(reason => reason + " "))}"
            + "Record cycles with one of: stalled-cycles-backend; cycle_activity.stalls_total or -M TopdownL1 (Intel); "
            + "-M backend_bound (AMD Zen 4 and later); stall_backend (Arm). Or calibrate from run times with ContentionFit.Fit.");
    }

    /// <summary>The counts of one CPU or thread, on one kind of core, in one interval, with three measures of their weight.</summary>
    private sealed record Cell(string Pmu, PerfCounts Counts, double? Cycles, double? Slots, double Time);

    private sealed record Kind(string Pmu, StallSource Source, double Share, double Cycles, double Time);
}
