namespace PerfModels.Formats;

/// <summary>Turns what <c>perf stat</c> counted into runs, for a power model or for validation.</summary>
public static class PerfRuns
{
    private const string PackageEnergy = "power/energy-pkg/";

    /// <summary>One run for each interval of <c>perf stat -I</c>, or one for a report that has none. O(readings).</summary>
    /// <param name="report">What perf counted. Counts are summed over CPUs; an event that was not counted is absent, never 0.</param>
    /// <param name="workload">The workload's name.</param>
    /// <param name="point">The frequency and the voltage, where they are known.</param>
    /// <param name="mapping">Gives the runs' events. Null gives each of perf's, but for its energies and its own times.</param>
    /// <param name="energyEvent">The event, in joules, that gives the measured power. Null takes power/energy-pkg/ if it is there.</param>
    /// <exception cref="InputFormatException">
    /// There is no elapsed time, or an event that is needed is absent or was not counted.
    /// </exception>
    public static ImmutableArray<WorkloadRun> ToRuns(
        this PerfReport report, string workload, OperatingPoint point = default, EventMapping? mapping = null, string? energyEvent = null)
    {
        ArgumentNullException.ThrowIfNull(report);
        Require.Name(workload);
        return [.. (report.Intervals.IsEmpty ? [report] : report.Intervals).Select(ToRun)];

        WorkloadRun ToRun(PerfReport interval)
        {
            double seconds = interval.Elapsed
                ?? throw interval.Error("The report does not give the elapsed time. Add '-e duration_time' to perf stat.");
            double? joules = energyEvent is null ? interval.TotalOrNull(PackageEnergy) : interval.Total(energyEvent);
            try
            {
                var rates = Rates(interval, seconds, mapping);
                return new(workload, rates, point) { Time = seconds, Power = joules > 0 ? joules / seconds : null };
            }
            catch (ArgumentException refusal)
            {
                string? uncounted = mapping?.Expressions.SelectMany(one => one.Names).Select(interval.WhyMissing)
                    .FirstOrDefault(why => why is not null);
                throw interval.Error($"{uncounted} {InputText.Reason(refusal)}".TrimStart());
            }
        }
    }

    private static CounterRates Rates(PerfReport interval, double seconds, EventMapping? mapping)
    {
        // An energy among the events would let a power model predict power from itself.
        var names = mapping is null
            ? interval.Readings.Where(one => !one.Id.IsToolTime && !one.Unit.EndsWith("Joules", StringComparison.Ordinal))
                .Select(one => one.Id.Merged)
            : interval.Events.Concat(mapping.Expressions.SelectMany(one => one.Names));
        OrderedDictionary<string, double> counts = [];
        foreach (string name in names.Distinct())
        {
            if (interval.TotalOrNull(name) is double count) counts[name] = count;
        }
        return mapping?.Apply(counts, seconds) ?? new(counts.Select(one => (one.Key, one.Value / seconds)));
    }
}
