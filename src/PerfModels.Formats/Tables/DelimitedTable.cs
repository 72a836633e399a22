using System.Text;

namespace PerfModels.Formats;

/// <summary>A table of measurements from CSV or TSV, as people and spreadsheets save it. Immutable and thread-safe.</summary>
/// <remarks>
/// The separator, the decimal mark and the header's row are detected. Blank rows, comments and repeats of the header are skipped.
/// Time and memory are linear in the size of the text.
/// </remarks>
public sealed class DelimitedTable : TabularResult
{
    private readonly int headerRow;
    private readonly List<int> rows = [];
    private readonly ILookup<string, DelimitedColumn> columnsByKey;
    private readonly NumberParser numbers;

    internal DelimitedTable(InputText input)
    {
        Input = input;
        Grid = new(input);
        if (Grid.RowCount == 0) throw input.Error(1, "The table is empty.");
        headerRow = new HeaderFinder(Grid).Find()
            ?? throw input.Error(
                Grid.Line(0), $"The table has no header. Put the names of the columns, separated by {Separators}, above the numbers.");
        Preamble = [.. Enumerable.Range(0, headerRow).Select(Grid.RowText)];

        int width = Grid.Used(headerRow);
        numbers = NewParser();
        for (int row = headerRow + 1; row < Grid.RowCount; row++)
        {
            if (!IsData(row, width)) continue;
            rows.Add(row);
            for (int column = 0; column < width; column++) numbers.Observe(Grid.Cell(row, column));
        }

        Columns =
        [
            .. Enumerable.Range(0, width)
                .Where(column => !Grid.Cell(headerRow, column).IsEmpty || rows.Any(row => !Grid.Cell(row, column).IsEmpty))
                .Select(column => new DelimitedColumn(this, column, Grid.Text(headerRow, column), ParserFor(column))),
        ];
        columnsByKey = Columns.ToLookup(column => Key(column.Name));
        RefuseHiddenRows();
        RefuseTotals();
    }

    /// <summary>The columns, from left to right. Those with neither a name nor a value are left out.</summary>
    public ImmutableArray<DelimitedColumn> Columns { get; }

    /// <summary>The number of rows below the header, which may be 0.</summary>
    public int RowCount => rows.Count;

    /// <summary>The titles, notes and comments above the header, one a line.</summary>
    public ImmutableArray<string> Preamble { get; }

    internal InputText Input { get; }

    internal CellGrid Grid { get; }

    internal int HeaderLine => Grid.Line(headerRow);

    private string Separators => Grid.Separator == '\t' ? "tabs" : $"'{Grid.Separator}'";

    /// <summary>Reads a file.</summary>
    /// <exception cref="InputFormatException">It is not a table, or is past a limit.</exception>
    public static DelimitedTable Read(string path, ReadOptions? options = null) => new(InputText.FromFile(path, options));

    /// <summary>Reads a stream to its end, and leaves it open.</summary>
    /// <inheritdoc cref="Read(string, ReadOptions?)" path="/exception"/>
    public static DelimitedTable Read(Stream stream, ReadOptions? options = null) => new(InputText.FromStream(stream, options));

    /// <summary>Reads a string.</summary>
    /// <inheritdoc cref="Read(string, ReadOptions?)" path="/exception"/>
    public static DelimitedTable Parse(string text, ReadOptions? options = null) => new(InputText.FromString(text, options));

    /// <summary>The column with the first of these names that the table has.</summary>
    /// <param name="name">The name. Failing an exact match, letter case, spaces, '_', '-' and a leading '#' are ignored.</param>
    /// <param name="aliases">Other names for the same thing, in order of preference.</param>
    /// <exception cref="InputFormatException">There is none (the message lists the nearest names), or there are two.</exception>
    public DelimitedColumn Column(string name, params ReadOnlySpan<string> aliases)
    {
        if (FindColumn(name, aliases) is { } column) return column;
        string others = aliases.IsEmpty ? "" : $" It may also be called '{string.Join("', '", aliases)}'.";
        string[] known = [.. Columns.Select(candidate => candidate.Name).Where(candidate => candidate.Length > 0)];
        throw Input.Error(HeaderLine, NameIndex.DescribeUnknown("column", name, known) + others);
    }

    /// <summary>The column with the first of these names that the table has, or null.</summary>
    /// <inheritdoc cref="Column" path="/param"/>
    /// <exception cref="InputFormatException">Two columns have the name.</exception>
    public DelimitedColumn? FindColumn(string name, params ReadOnlySpan<string> aliases)
    {
        var found = Match(name);
        for (int i = 0; found is null && i < aliases.Length; i++) found = Match(aliases[i]);
        return found;
    }

    /// <summary>The line of the file, counted from 1, on which a row starts.</summary>
    /// <param name="row">The row, counted from 0.</param>
    public int LineOf(int row) => Grid.Line(GridRow(row));

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables()
    {
        bool[] numeric = [.. Columns.Select(column => column.IsNumeric)];
        return
        [
            new(
                Preamble.FirstOrDefault("Table"),
                Columns.Select(column => new TableColumn(column.Name)),
                Enumerable.Range(0, RowCount).Select(row => Columns.Select((column, i) => column.Show(row, numeric[i])).ToArray())),
        ];
    }

    /// <summary>An error to throw for a whole row.</summary>
    internal InputFormatException Error(int row, string problem) => Input.Error(LineOf(row), problem);

    internal int GridRow(int row) =>
        (uint)row < (uint)rows.Count
            ? rows[row]
            : throw Require.OutOfRange(nameof(row), null, row, Invariant($"0 or more, and below {rows.Count}"));

    private static string Key(string name)
    {
        var key = new StringBuilder(name.Length);
        foreach (char c in name.AsSpan().TrimStart('#'))
        {
            if (!char.IsWhiteSpace(c) && c is not ('_' or '-')) key.Append(char.ToUpperInvariant(c));
        }
        return key.ToString();
    }

    private DelimitedColumn? Match(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        List<DelimitedColumn> alike = [.. columnsByKey[Key(name)]];
        if (alike.Count <= 1) return alike.FirstOrDefault();
        if (alike.FindAll(column => column.Name == name) is [var exact]) return exact;
        throw Input.Error(
            HeaderLine, Invariant($"Columns {alike[0].Position + 1} and {alike[1].Position + 1} are both called '{name}'. Rename one."));
    }

    private bool IsData(int row, int width)
    {
        if (Grid.AfterHash(row) is "" or [' ' or '#', ..] || (Grid.Used(row) == 1 && Grid.Cell(row, 0) is "```")) return false;
        if (Grid.Cells(row) >= width && Grid.Used(row) <= width) return !RepeatsHeader(row, width);
        int cells = Grid.Cells(row) < width ? Grid.Cells(row) : Grid.Used(row);
        string hint = cells > width && Grid.Separator == ',' ? " A number or a name with a comma in it needs quotes." : "";
        throw Input.Error(
            Grid.Line(row),
            Invariant($"The header on line {HeaderLine} has {width} cells separated by {Separators}, and this row has {cells}: ")
            + $"{InputFormatException.Quote(Grid.RowText(row))}.{hint}");
    }

    private bool RepeatsHeader(int row, int width)
    {
        for (int column = 0; column < width; column++)
        {
            if (!Grid.Cell(row, column).SequenceEqual(Grid.Cell(headerRow, column))) return false;
        }
        return true;
    }

    private NumberParser NewParser() => new(Input, pointByDefault: Grid.Separator == ',');

    // A list of cores such as "0,1" looks like a decimal comma, so where the file disagrees with itself each column decides alone.
    private NumberParser ParserFor(int column)
    {
        if (!numbers.IsMixed) return numbers;
        var own = NewParser();
        foreach (int row in rows) own.Observe(Grid.Cell(row, column));
        return own;
    }

    // A row that was commented out with no space after the '#' would pass for a measurement of something with a new name.
    private void RefuseHiddenRows()
    {
        if (rows.TrueForAll(row => Grid.Cell(row, 0) is ['#', ..])) return;
        foreach (int row in rows)
        {
            bool isWord = Grid.AfterHash(row) is [char first, ..] && char.IsLetter(first);
            if (!isWord || DelimitedColumn.IsValue(Grid.Cell(row, 0))) continue;
            throw Input.Error(
                Grid.Line(row),
                $"{InputFormatException.Quote(Grid.Cell(row, 0))} could be a comment or a name. "
                + "For a comment, put a space after the '#'; for a name, put it in quotes.");
        }
    }

    // A spreadsheet's last row of sums would pass for one more measurement.
    private void RefuseTotals()
    {
        int last = RowCount - 1;
        if (last < 2 || Key(Grid.Text(rows[last], Columns[0].Position)) is not ("TOTAL" or "TOTALS" or "GRANDTOTAL" or "SUM")) return;
        foreach (var column in Columns.Where(column => column.IsNumeric && !column.IsMissing(last)))
        {
            double sum = Enumerable.Range(0, last).Sum(row => column.NumberOrNull(row) ?? 0);
            if (sum != 0 && Math.Abs(column.Number(last) - sum) <= 1e-3 * Math.Abs(sum))
                throw column.Error(last, "This row is the sum of those above it, not a measurement. Delete it.");
        }
    }
}
