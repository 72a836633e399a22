using System.Text.RegularExpressions;

namespace PerfModels.Formats;

/// <summary>A physical quantity in a table of runs: the headers that announce it, and the units that they can give.</summary>
/// <param name="Name">Its option in <see cref="RunTableOptions"/>.</param>
/// <param name="Words">A header with any of these words is a candidate.</param>
/// <param name="Units">What each unit is in hertz, volts, °C, watts, joules or seconds.</param>
internal sealed partial record RunQuantity(string Name, string[] Words, (string Unit, double Size)[] Units)
{
    public static readonly RunQuantity Frequency =
        new("Frequency", ["FREQUENCY", "FREQ", "MHZ", "GHZ"], [("HZ", 1), ("KHZ", 1e3), ("MHZ", 1e6), ("GHZ", 1e9)]);
    public static readonly RunQuantity Voltage =
        new("Voltage", ["VOLTAGE", "VOLTS", "VDD"], [("V", 1), ("VOLTS", 1), ("MV", 1e-3), ("UV", 1e-6)]);
    public static readonly RunQuantity Temperature = new("Temperature", ["TEMPERATURE", "TEMP"], [("C", 1), ("DEGC", 1), ("CELSIUS", 1)]);
    public static readonly RunQuantity Power =
        new("Power", ["POWER", "WATTS"], [("W", 1), ("WATTS", 1), ("KW", 1e3), ("MW", 1e-3), ("UW", 1e-6)]);
    public static readonly RunQuantity Energy =
        new("Energy", ["ENERGY", "JOULES", "UJ"], [("J", 1), ("JOULES", 1), ("KJ", 1e3), ("MJ", 1e-3), ("UJ", 1e-6)]);

    // Many counters have "time" in their names, so here the whole name must match.
    public static readonly RunQuantity Seconds = new(
        "Seconds",
        ["SECONDS", "SIMSECONDS", "TIME", "DURATION", "WORKLOADDURATION", "RUNTIME", "ELAPSED", "ELAPSEDTIME", "EXECUTIONTIME", "WALLTIME"],
        [("S", 1), ("SEC", 1), ("SECONDS", 1), ("MS", 1e-3), ("US", 1e-6), ("NS", 1e-9), ("MIN", 60)]);

    public static readonly RunQuantity[] All = [Frequency, Voltage, Temperature, Power, Energy, Seconds];

    /// <summary>A header's words in capitals: "A15 Power(W)" has A15, POWER and W.</summary>
    public static string[] WordsOf(string header) =>
        [.. Word().Matches(header.Replace('µ', 'u').Replace('μ', 'u')).Select(word => word.Value.ToUpperInvariant())];

    public DelimitedColumn[] Candidates(DelimitedTable table) => [.. table.Columns.Where(Announces)];

    public bool Announces(DelimitedColumn column)
    {
        // The path of a gem5 statistic, such as system.voltage_domain.voltage, is not a measurement.
        if (StatisticPath().IsMatch(column.Name)) return false;
        string[] words = WordsOf(column.Name);
        return this == Seconds
            ? Words.Contains(string.Concat(words)) || Words.Contains(string.Concat(words.Where(word => SizeOf(word) is null)))
            : words.Any(Words.Contains);
    }

    /// <summary>The column in the base unit.</summary>
    public double[] Read(DelimitedColumn column, DelimitedTable table, List<string> warnings)
    {
        double[] values = column.Numbers();
        double size = WordsOf(column.Name).Select(SizeOf).LastOrDefault(known => known is not null)
            ?? Assume(column, values, table, warnings);
        int bad = this == Temperature ? -1 : Array.FindIndex(values, value => value * size is not (> 0 and <= double.MaxValue));
        return bad < 0
            ? Array.ConvertAll(values, value => value * size)
            : throw column.Error(bad, Invariant($"{values[bad]} must be above 0, and in range."));
    }

    private double? SizeOf(string word) => Array.FindIndex(Units, unit => unit.Unit == word) is >= 0 and int at ? Units[at].Size : null;

    private double Assume(DelimitedColumn column, double[] values, DelimitedTable table, List<string> warnings)
    {
        if (Bracketed().Match(column.Name) is { Success: true } unknown)
            throw Error(
                $"The unit {unknown.Value} is not known. Use one of {string.Join(", ", Units.Select(unit => unit.Unit))}.");
        if (this != Frequency) return 1;
        var (unit, size) = (values.Min(), values.Max()) switch
        {
            (_, < 10) => ("GHz", 1e9),
            ( >= 10, < 1e4) => ("MHz", 1e6),
            ( >= 1e7, _) => ("Hz", 1),
            _ => throw Error("The unit is in doubt. Add it to the header, as in 'Frequency (kHz)'."),
        };
        warnings.Add($"'{column.Name}' has no unit, and was read as {unit}.");
        return size;

        InputFormatException Error(string problem) =>
            table.Input.Error(table.HeaderLine, problem, $"column {InputFormatException.Quote(column.Name)}");
    }

    [GeneratedRegex(@"[\p{L}\p{N}]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"\w\.\w|::")]
    private static partial Regex StatisticPath();

    [GeneratedRegex(@"[(\[](?!avg|mean|tot)°?\p{L}{1,12}[)\]]", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Bracketed();
}
