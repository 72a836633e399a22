using System.Text.RegularExpressions;

namespace PerfModels.Formats;

/// <summary>One dump of gem5's statistics. Immutable and thread-safe.</summary>
/// <remarks>
/// Old and new spellings find each other: <c>sim_seconds</c> and <c>simSeconds</c>, <c>WriteReq_misses</c> and <c>WriteReq.misses</c>,
/// <c>iq.FU_type_0</c> and <c>statIssuedInstType_0</c>.
/// </remarks>
public sealed partial class Gem5Dump : TabularResult
{
    private readonly NamedValues values;

    internal Gem5Dump(OrderedDictionary<string, double> statistics)
    {
        values = new(new(statistics.Keys, "statistic", nameof(statistics)), [.. statistics.Values], Spelling);

        // The seconds are printed to six decimals, and the ticks are exact.
        double? seconds = Find("simTicks") / Find("simFreq") ?? Find("simSeconds");
        Time = seconds is > 0 and <= double.MaxValue ? seconds : null;
    }

    /// <summary>
    /// Every statistic by name, in order, NaN and infinity included. The parts of a vector or histogram are "name::part".
    /// </summary>
    public IReadOnlyDictionary<string, double> Values => values;

    /// <summary>The simulated time that the dump covers, or null where it gives none, or 0.</summary>
    public double? Time { get; }

    /// <summary>One statistic, which may be NaN or infinite.</summary>
    /// <exception cref="ArgumentException">There is none. The message lists the nearest names.</exception>
    public double this[string name] => Find(Require.Name(name)) ?? throw Unknown(name);

    /// <summary>The parts of a vector or a histogram, in order, with any "samples", "mean" and "total". O(statistics).</summary>
    /// <param name="name">The name without "::".</param>
    /// <exception cref="ArgumentException">There is none. The message lists the nearest names.</exception>
    public ImmutableArray<(string Part, double Value)> PartsOf(string name)
    {
        string wanted = Spelling(Require.Name(name));
        ImmutableArray<(string, double)> parts =
        [
            .. from statistic in values
               let halves = statistic.Key.Split("::", 2)
               where halves.Length == 2 && Spelling(halves[0]).Equals(wanted, StringComparison.OrdinalIgnoreCase)
               select (halves[1], statistic.Value),
        ];
        return parts.IsEmpty ? throw Unknown(name + "::") : parts;
    }

    /// <summary>The frequency of a clock domain, in hertz.</summary>
    /// <param name="clockDomain">Its path, such as "system.cpu_clk_domain".</param>
    public double FrequencyOf(string clockDomain) =>
        Require.Positive(this["simFreq"] / this[Require.Name(clockDomain) + ".clock"], $"'{clockDomain}'", "The frequency");

    /// <summary>The dump as a run, for a power model or for validation.</summary>
    /// <param name="workload">The workload's name.</param>
    /// <param name="point">The frequency and the voltage that were simulated.</param>
    /// <param name="mapping">Gives the run's events. Null gives every finite statistic but the host's, each divided by the time.</param>
    /// <exception cref="ArgumentException">The dump has no time, or a mapped statistic is absent or not finite.</exception>
    public WorkloadRun ToRun(string workload, OperatingPoint point = default, EventMapping? mapping = null)
    {
        double seconds = Time ?? throw new ArgumentException($"The dump for '{workload}' has no simulated time, so it has no rates.");
        var rates = mapping?.Apply(values, seconds) ?? new(
            values.Where(one => double.IsFinite(one.Value / seconds) && !HostStatistic().IsMatch(one.Key))
                .Select(one => (one.Key, one.Value / seconds)));
        return new(workload, rates, point) { Time = seconds };
    }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
        [new("gem5 statistics", [new("Statistic"), new("Value")], values.Select(TableCell[] (one) => [one.Key, one.Value]))];

    private static string Spelling(string name) =>
        WordBreak().Replace(name.Replace("iq.FU_type_", "statIssuedInstType_", StringComparison.OrdinalIgnoreCase), "");

    private double? Find(string name) => values.TryGetValue(name, out double value) ? value : null;

    private ArgumentException Unknown(string name) => new(NameIndex.DescribeUnknown("statistic", name, values.Names), nameof(name));

    [GeneratedRegex("[_.](?=[A-Za-z])")]
    private static partial Regex WordBreak();

    [GeneratedRegex(@"^host[_A-Z]\w*$")]
    private static partial Regex HostStatistic();
}
