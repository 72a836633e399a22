using System.Text.RegularExpressions;

namespace PerfModels.Formats;

/// <summary>A physical quantity in a table of runs: the headers that announce it, and the units that they can give.</summary>
/// <param name="Name">Its option in <see cref="RunTableOptions"/>.</param>
/// <param name="Words">A header with any of these words is a candidate.</param>
/// <param name="Units">The units that a header can name. The first is the base unit.</param>
internal sealed partial record RunQuantity(string Name, string[] Words, RunQuantity.Unit[] Units)
{
    // Past these, a column with no unit is in millivolts, and in kelvins or the millidegrees of Linux's sensors.
    private const double MostVolts = 100, MostDegrees = 200;

    public static readonly RunQuantity Frequency = new(
        "Frequency", ["FREQUENCY", "FREQ", "MHZ", "GHZ"], [new(1, "Hz"), new(1e3, "kHz"), new(1e6, "MHz"), new(1e9, "GHz")]);

    public static readonly RunQuantity Voltage = new(
        "Voltage", ["VOLTAGE", "VOLTS", "VDD"], [new(1, "V", "volts"), new(1e-3, "mV", "millivolts"), new(1e-6, "uV", "microvolts")]);

    public static readonly RunQuantity Temperature = new(
        "Temperature",
        ["TEMPERATURE", "TEMP"],
        [
            new(1, "C", "degC", "Celsius"), new(1e-3, "mC", "millidegrees"),
            new(1, "K", "kelvin") { Zero = 273.15 }, new(5 / 9.0, "F", "degF", "Fahrenheit") { Zero = 32 },
        ]);

    public static readonly RunQuantity Power = new(
        "Power",
        ["POWER", "WATTS"],
        [new(1, "W", "watts"), new(1e3, "kW"), new(1e-3, "mW", "milliwatts"), new(1e-6, "uW", "microwatts"), new(1e-9, "nW")]);

    public static readonly RunQuantity Energy = new(
        "Energy",
        ["ENERGY", "JOULES", "UJ"],
        [
            new(1, "J", "joules"), new(1e3, "kJ"), new(1e-3, "mJ", "millijoules"), new(1e-6, "uJ", "microjoules"), new(1e-9, "nJ"),
            new(1e-12, "pJ"), new(3600, "Wh"), new(3.6e6, "kWh"), new(3.6, "mWh"), new(3.6e-3, "uWh"),
        ]);

    // Many counters have "time" in their names, so here the whole name must match.
    public static readonly RunQuantity Time = new(
        "Time",
        [
            "SECONDS", "SIMSECONDS", "TIME", "DURATION", "WORKLOADDURATION", "RUNTIME", "ELAPSED", "ELAPSEDTIME", "TIMEELAPSED",
            "EXECUTIONTIME", "EXECTIME", "TOTALTIME", "WALLTIME", "DURATIONTIME",
        ],
        [
            new(1, "s", "sec", "secs", "seconds"), new(1e-3, "ms", "msec", "milliseconds"), new(1e-6, "us", "usec", "microseconds"),
            new(1e-9, "ns", "nsec", "nanoseconds"), new(60, "min", "minutes"), new(3600, "h", "hours"),
        ]);

    public static readonly RunQuantity[] All = [Frequency, Voltage, Temperature, Power, Energy, Time];

    /// <summary>A header's words in capitals: "A15 Power(W)" has A15, POWER and W.</summary>
    public static string[] WordsOf(string header) =>
        [.. Word().Matches(header.Replace('µ', 'u').Replace('μ', 'u')).Select(word => word.Value.ToUpperInvariant())];

    /// <summary>Whether the header is the path of a gem5 statistic, such as system.voltage_domain.voltage.</summary>
    public static bool IsStatistic(DelimitedColumn column) => StatisticPath().IsMatch(column.Name);

    public DelimitedColumn[] Candidates(DelimitedTable table) => [.. table.Columns.Where(Announces)];

    public bool Announces(DelimitedColumn column)
    {
        if (IsStatistic(column)) return false;
        string[] words = WordsAndUnit(column);
        if (this == Time)
            return Words.Contains(string.Concat(words)) || Words.Contains(string.Concat(words.Where(word => UnitOf(word) is null)));
        // perf's power/energy-pkg/ is in joules.
        return words.Any(Words.Contains) && !(this == Power && words is ["POWER", "ENERGY", ..]);
    }

    /// <summary>The column in the base unit.</summary>
    public double[] Read(DelimitedColumn column, DelimitedTable table, List<string> warnings)
    {
        double[] values = column.Numbers();
        var unit = WordsAndUnit(column).Select(UnitOf).LastOrDefault(known => known is not null) ?? Assume(column, values, table, warnings);
        double[] converted = Array.ConvertAll(values, value => (value - unit.Zero) * unit.Size);
        int bad = this == Temperature ? -1 : Array.FindIndex(converted, value => value is not (> 0 and <= double.MaxValue));
        return bad < 0 ? converted : throw column.Error(bad, Invariant($"{values[bad]} must be above 0, and in range."));
    }

    private Unit? UnitOf(string word) => Array.Find(Units, unit => unit.Names.Contains(word, StringComparer.OrdinalIgnoreCase));

    private string[] WordsAndUnit(DelimitedColumn column) => [.. WordsOf(column.Name).SelectMany(SplitUnit)];

    // "PowerMW" is two words, and "Times" is one.
    private string[] SplitUnit(string word)
    {
        foreach (string name in Words.Where(name => word.StartsWith(name, StringComparison.Ordinal)))
        {
            if (word[name.Length..] is not "S" and var rest && UnitOf(rest) is not null) return [name, rest];
        }
        return [word];
    }

    private Unit Assume(DelimitedColumn column, double[] values, DelimitedTable table, List<string> warnings)
    {
        string known = string.Join(", ", Units.Select(unit => unit.Names[0]));
        if (OtherUnit().Match(column.Name) is { Success: true } unknown)
            throw Error($"The unit {unknown.Value} is not known. Use one of {known}.");
        var (least, most) = (values.Min(), values.Max());
        string? name =
            this == Frequency ? (most < 10 ? "GHz" : least >= 10 && most < 1e4 ? "MHz" : least >= 1e7 ? "Hz" : null)
            : this == Time && WordsOf(column.Name) is ["DURATION", "TIME"] ? "ns" // As perf counts it.
            : (this == Voltage && most > MostVolts) || (this == Temperature && most > MostDegrees) ? null
            : Units[0].Names[0];
        var assumed = UnitOf(name ?? "")
            ?? throw Error(Invariant($"The unit of {most} is in doubt. Add one of {known} to the header, in brackets."));
        if (this == Frequency || assumed != Units[0]) warnings.Add($"'{column.Name}' has no unit, and was read as {name}.");
        return assumed;

        InputFormatException Error(string problem) =>
            table.Input.Error(table.HeaderLine, problem, $"column {InputFormatException.Quote(column.Name)}");
    }

    [GeneratedRegex(@"[\p{L}\p{N}]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"\w\.\w|::")]
    private static partial Regex StatisticPath();

    [GeneratedRegex(
        @"[(\[](?!avg|mean|tot)°?\p{L}{1,12}[)\]]|%|(?<=[ _])(?:dB[mW]|m?Ah|pct|percent)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OtherUnit();

    /// <summary>A unit: how much of the base unit it is, and its spellings.</summary>
    internal sealed record Unit(double Size, params string[] Names)
    {
        /// <summary>The reading at which the base unit reads 0.</summary>
        public double Zero { get; init; }
    }
}
