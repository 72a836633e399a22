namespace PerfModels.Formats;

/// <summary>A column of a <see cref="DelimitedTable"/>. Rows are counted from 0. Immutable and thread-safe.</summary>
public sealed class DelimitedColumn
{
    private static readonly string[] MissingMarks = ["NA", "N/A", "#N/A", "NaN", "-NaN", "null", "None", "-", "–", "—"];

    private readonly DelimitedTable table;
    private readonly NumberParser numbers;
    private readonly string field;

    internal DelimitedColumn(DelimitedTable table, int position, string name, NumberParser numbers)
    {
        this.table = table;
        this.numbers = numbers;
        Position = position;
        Name = name;
        field = name.Length > 0 ? $"column {InputFormatException.Quote(name)}" : Invariant($"column {position + 1}");
    }

    /// <summary>The name in the header, which is empty for the corner of a matrix.</summary>
    public string Name { get; }

    /// <summary>Whether the column has a number, and nothing but numbers and missing values. O(rows).</summary>
    public bool IsNumeric => Rows.Any(row => !IsMissing(row)) && Rows.All(row => IsMissing(row) || NumberParser.IsNumber(Cell(row)));

    internal int Position { get; }

    private IEnumerable<int> Rows => Enumerable.Range(0, table.RowCount);

    /// <summary>Whether a cell is empty, a dash, or NA, N/A, #N/A, NaN, null or None in any letter case.</summary>
    public bool IsMissing(int row) => Cell(row).IsEmpty || IsMissingMark(Cell(row));

    /// <summary>A cell as text, without the quotes and spaces around it.</summary>
    /// <exception cref="InputFormatException">It is empty.</exception>
    public string Text(int row) => TextOrNull(row) ?? throw Error(row, "The cell is empty.");

    /// <summary>A cell as text, or null where it is empty. "NA" is a name like any other here.</summary>
    public string? TextOrNull(int row) => Cell(row).IsEmpty ? null : table.Grid.Text(table.GridRow(row), Position);

    /// <summary>A cell as a finite number.</summary>
    /// <exception cref="InputFormatException">It is missing, is no number, or could be read in two ways.</exception>
    public double Number(int row) =>
        NumberOrNull(row)
        ?? throw Error(row, $"The cell is {(Cell(row).IsEmpty ? "empty" : InputFormatException.Quote(Cell(row)))}, and it needs a number.");

    /// <summary>A cell as a finite number, or null where it <see cref="IsMissing"/>.</summary>
    /// <exception cref="InputFormatException">It is no number, or could be read in two ways.</exception>
    public double? NumberOrNull(int row) => IsMissing(row) ? null : numbers.Parse(Cell(row), table.LineOf(row), field);

    /// <summary>Every cell as a finite number, in a new array.</summary>
    /// <inheritdoc cref="Number" path="/exception"/>
    public double[] Numbers() => [.. Rows.Select(Number)];

    /// <summary>Every cell as text, in a new array.</summary>
    /// <exception cref="InputFormatException">One is empty.</exception>
    public string[] Texts() => [.. Rows.Select(Text)];

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    /// <summary>Whether the text is a number or stands for a missing one, and so is unlikely to be a name.</summary>
    internal static bool IsValue(ReadOnlySpan<char> text) => NumberParser.IsNumber(text) || IsMissingMark(text);

    /// <summary>An error to throw for one cell.</summary>
    internal InputFormatException Error(int row, string problem) => table.Input.Error(table.LineOf(row), problem, field);

    // Printing must not throw, so a number whose decimal mark is in doubt is shown as it was written.
    internal TableCell Show(int row, bool asNumber) =>
        !asNumber ? TextOrNull(row)
        : IsMissing(row) ? default(TableCell)
        : numbers.TryParse(Cell(row), out double value) ? (TableCell)value : Text(row);

    private static bool IsMissingMark(ReadOnlySpan<char> text)
    {
        if (text.Length is 0 or > 4 || char.IsAsciiDigit(text[^1])) return false;
        foreach (string mark in MissingMarks)
        {
            if (text.Equals(mark, StringComparison.OrdinalIgnoreCase)) return true;
        }
        return false;
    }

    private ReadOnlySpan<char> Cell(int row) => table.Grid.Cell(table.GridRow(row), Position);
}
