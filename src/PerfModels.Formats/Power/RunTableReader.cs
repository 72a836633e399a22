using System.Text.RegularExpressions;

namespace PerfModels.Formats;

/// <summary>Works out what each column of a table is, and turns its rows into runs.</summary>
internal sealed partial class RunTableReader
{
    private static readonly string[] WorkloadHeaders =
        ["Workload name", "Workload", "Benchmark", "Benchmark name", "Program", "Application", "Name"];

    private readonly DelimitedTable table;
    private readonly RunTableOptions options;
    private readonly (string Cluster, (string Event, DelimitedColumn Column)[] Events)? powmon;
    private readonly HashSet<DelimitedColumn> used = [];

    public RunTableReader(DelimitedTable table, RunTableOptions options)
    {
        (this.table, this.options) = (table, options);
        if (table.RowCount == 0) throw HeaderError("The table has no rows.");
        powmon = PowmonLayout.Find(table, options.Cluster);
    }

    public List<(string Quantity, string Source)> Sources { get; } = [];

    public List<string> Warnings { get; } = [];

    public IEnumerable<string> Ignored =>
        table.Columns.Where(column => column.Name.Length > 0 && !used.Contains(column)).Select(column => column.Name);

    private IEnumerable<int> Rows => Enumerable.Range(0, table.RowCount);

    public ImmutableArray<WorkloadRun> Read()
    {
        string[] workloads = Workloads().Texts();
        double[]? frequency = Values(RunQuantity.Frequency, options.Frequency), voltage = Values(RunQuantity.Voltage, options.Voltage);
        double[]? temperature = Values(RunQuantity.Temperature, options.Temperature);
        var (power, seconds) = PowerAndTime();
        double[]? period = string.IsNullOrEmpty(options.CountTime) ? null : Given(RunQuantity.Time, options.CountTime);
        DelimitedColumn[] keys = [.. (options.AverageBy ?? []).Select(name => Use(table.Column(name)))];
        var (names, rates) = Rates(period, seconds);
        if (rates.Length == 0 && (power ?? seconds ?? frequency ?? voltage ?? temperature) is null)
            throw HeaderError("No column holds a time, a power or an event. A table of runs has a header, and then a row for each run.");

        var groups = options.AverageBy is null
            ? Rows.Select(row => new[] { row })
            : Rows.GroupBy(row => (workloads[row], frequency?[row], string.Join('\0', keys.Select(key => key.TextOrNull(row)))))
                .Select(group => group.ToArray());
        return [.. groups.Select(rows => table.Input.Build(table.LineOf(rows[0]), () => Run(rows)))];

        WorkloadRun Run(int[] rows)
        {
            var point = new OperatingPoint(frequency?[rows[0]], Mean(voltage), Mean(temperature));
            var means = names.WithValues([.. rates.Select(rate => Mean(rate) ?? 0)]);
            return new(workloads[rows[0]], means, point) { Time = Mean(seconds), Power = Mean(power) };

            // Summing differences leaves the mean of equal values exact, so a voltage from a table does not come to look measured.
            double? Mean(double[]? values) => values is null ? null : values[rows[0]] + rows.Average(row => values[row] - values[rows[0]]);
        }
    }

    private static double[] Divide(double[] above, double[] below) => [.. above.Zip(below, (a, b) => a / b)];

    private static bool IsRate(DelimitedColumn column) =>
        PerSecond().IsMatch(column.Name) || column.Name.EndsWith(" rate", StringComparison.OrdinalIgnoreCase);

    // A simulator's statistics all stay, as they do when they are read from its own file.
    private static bool IsRatio(DelimitedColumn column) => Ratio().IsMatch(column.Name) && !RunQuantity.IsStatistic(column);

    private InputFormatException HeaderError(string problem) => table.Input.Error(table.HeaderLine, problem);

    private DelimitedColumn Use(DelimitedColumn column)
    {
        used.Add(column);
        return column;
    }

    private DelimitedColumn Workloads()
    {
        var column = !string.IsNullOrEmpty(options.Workload) ? table.Column(options.Workload)
            : table.FindColumn(WorkloadHeaders[0], WorkloadHeaders.AsSpan(1))
            ?? (table.Columns.Where(IsText).ToArray() is [var only] ? only : null)
            ?? throw HeaderError("No column names the workloads. Call one 'Workload', or set RunTableOptions.Workload.");
        Sources.Add(("Workload", column.Name));
        return Use(column);
    }

    private (double[]? Power, double[]? Time) PowerAndTime()
    {
        double[]? power = Values(RunQuantity.Power, options.Energy is { Length: > 0 } ? options.Power ?? "" : options.Power);
        double[]? seconds = Values(RunQuantity.Time, options.Time);
        if (power is null == seconds is null || Values(RunQuantity.Energy, options.Energy) is not { } energy) return (power, seconds);
        Sources.Add(power is null ? ("Power", "energy / seconds") : ("Time", "energy / power"));
        double[] derived = Divide(energy, power ?? seconds ?? []);
        return (power ?? derived, seconds ?? derived);
    }

    private double[]? Values(RunQuantity quantity, string? given)
    {
        string? source = given;
        double[]? values = given is { Length: > 0 } ? Given(quantity, given) : null;
        if (given is null && Find(quantity) is { } column)
        {
            // Powmon's frequencies are always in MHz, so there is nothing to warn of.
            (source, values) = (column.Name, quantity.Read(Use(column), table, powmon is null ? Warnings : []));
        }
        if (values is not null && source is not null) Sources.Add((quantity.Name, source));
        return values;
    }

    private DelimitedColumn? Find(RunQuantity quantity)
    {
        var found = Array.FindAll(quantity.Candidates(table), column => Rows.Any(row => !column.IsMissing(row)));
        if ((powmon?.Cluster ?? options.Cluster) is string cluster && quantity != RunQuantity.Time)
        {
            // In Powmon's tables a column without the cluster's name belongs to another part of the chip.
            var own = Array.FindAll(found, column => RunQuantity.WordsOf(column.Name).Contains(cluster, StringComparer.OrdinalIgnoreCase));
            if (own.Length > 0 || powmon is not null) found = own;
        }
        if (found.Length <= 1) return found.FirstOrDefault();
        string doubt =
            $"{quantity.Name} could be any of {Wording.Names(found.Select(column => column.Name))}. Set RunTableOptions.{quantity.Name}.";
        if (quantity != RunQuantity.Temperature) throw HeaderError(doubt);
        Warnings.Add(doubt);
        return null;
    }

    private double[] Given(RunQuantity quantity, string text)
    {
        if (table.FindColumn(text) is { } column) return quantity.Read(Use(column), table, Warnings);
        EventExpression expression;
        try
        {
            expression = EventExpression.Parse(text);
        }
        catch (ArgumentException malformed)
        {
            string[] known = [.. table.Columns.Select(one => one.Name)];
            throw HeaderError($"{NameIndex.DescribeUnknown("column", text, known)} As an expression: {InputText.Reason(malformed)}");
        }
        var inputs = expression.Names.ToDictionary(name => name, name => Use(table.Column(name)));
        return [.. Rows.Select(row => table.Input.Build(table.LineOf(row), () =>
        {
            double value = expression.Evaluate(inputs.ToDictionary(one => one.Key, one => one.Value.Number(row)));
            return quantity == RunQuantity.Temperature ? value : Require.Positive(value, name: $"'{text}'");
        }))];
    }

    private (CounterRates Names, double[][] Rates) Rates(double[]? period, double[]? seconds)
    {
        var events = Events();
        double[]? time = period ?? seconds;
        bool IsCount(DelimitedColumn column) => !IsRatio(column) && (period is not null || (powmon is null && !IsRate(column)));

        bool counts = events.Any(one => IsCount(one.Column));
        if (counts && time is null)
            Warnings.Add("With no time in the table, its events were taken for rates. For counts, set RunTableOptions.CountTime.");
        string unit = !counts || time is null ? "rates"
            : period is null ? "counts over the run"
            : $"counts over {options.CountTime} seconds";
        Sources.Add(("Events", events.Length == 0 ? "none" : $"{Wording.Names(events.Select(one => one.Event))}, as {unit}"));

        var names = table.Input.Build(table.HeaderLine, () => new CounterRates(events.Select(one => (one.Event, 0.0))));
        return (names, [.. events.Select(one => PerSecondOf(Use(one.Column)))]);

        double[] PerSecondOf(DelimitedColumn column)
        {
            double[] values = column.Numbers();
            if (Array.FindIndex(values, value => value < 0) is >= 0 and int row && !RunQuantity.IsStatistic(column))
                Warnings.Add(Invariant($"'{column.Name}' is {values[row]} on line {table.LineOf(row)}. Did its counter overflow?"));
            return IsCount(column) && time is not null ? Divide(values, time) : values;
        }
    }

    private (string Event, DelimitedColumn Column)[] Events()
    {
        if (options.Events.IsEmpty && powmon is { } layout) return layout.Events;
        var columns = options.Events.IsEmpty ? EventColumns() : options.Events.Select(name => table.Column(name));
        return [.. columns.Select(column => (PerSecond().Replace(column.Name, ""), column))];
    }

    private DelimitedColumn[] EventColumns()
    {
        var columns = table.Columns
            .Where(column => column.Name.Length > 0 && !used.Contains(column) && !Bookkeeping().IsMatch(column.Name) && !IsText(column))
            .Where(column => !RunQuantity.All.Any(quantity => quantity.Announces(column)))
            .ToLookup(column => Rows.Any(column.IsMissing));
        if (columns.Contains(true))
            Warnings.Add($"Left out for their empty cells: {Wording.Names(columns[true].Select(column => column.Name))}.");
        var ratios = columns[false].ToLookup(IsRatio);
        if (ratios.Contains(true))
            Warnings.Add($"Left out as ratios, not counts: {Wording.Names(ratios[true].Select(column => column.Name))}.");
        return [.. ratios[false]];
    }

    // A column of numbers with a few bad cells is not text: those cells must be reported.
    private bool IsText(DelimitedColumn column)
    {
        int[] filled = [.. Rows.Where(row => !column.IsMissing(row))];
        return 2 * filled.Count(row => NumberParser.IsNumber(column.Text(row))) < filled.Length;
    }

    [GeneratedRegex(@"(?<=\S)[ _]?(?:/s|[(\[]1?/s[)\]]|per[ _]second)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PerSecond();

    [GeneratedRegex(
        @"%|(?<![a-z])(?:ipc|cpi|mpki|ratio|percent|pct|(?:miss|hit)[ _-]?rate)(?![a-z])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Ratio();

    // Numbers that describe the experiment, and are not counts of anything that the processor did.
    [GeneratedRegex(
        @"\(#\)|\bcurrent\b|\btime ?[(\[]"
            + @"|^#?(?:timestamp|id|index|row|run|repeat|iterations?|(?:no\. )?samples|threads|cores|core mask|workload id|unnamed: \d+)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Bookkeeping();
}
