using nietras.SeparatedValues;

namespace PerfModels.Formats;

/// <summary>The rows of delimited text that are not blank. Cells are kept as offsets into the text, at four bytes each.</summary>
internal sealed class CellGrid
{
    private readonly InputText input;
    private readonly List<int> starts = [];
    private readonly List<(int Line, int FirstCell, int Cells, int Used)> rows = [];

    public CellGrid(InputText input)
    {
        this.input = input;
        int firstEnd = input.EndOfLine(0);
        char? hinted = SeparatorDetector.Hinted(input.Text.AsSpan(0, firstEnd));
        Separator = input.Options.Separator ?? hinted ?? SeparatorDetector.Detect(input);
        Split(skipFirstLine: hinted is not null);
    }

    public char Separator { get; }

    public int RowCount => rows.Count;

    public int Line(int row) => rows[row].Line;

    public int Cells(int row) => rows[row].Cells;

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Used(int row) => rows[row].Used;

    /// <summary>A cell without its outer quotes and spaces; inner quotes are still doubled. Empty beyond the end of the row.</summary>
    public ReadOnlySpan<char> Cell(int row, int column) => column < rows[row].Cells ? Unquote(Raw(rows[row].FirstCell + column)) : [];

    public string Text(int row, int column)
    {
        if (column >= rows[row].Cells) return "";
        var raw = Raw(rows[row].FirstCell + column);
        var cell = Unquote(raw);
        // The apostrophe that keeps a spreadsheet from running the cell, which ToCsv adds too.
        if (cell is ['\'', '=' or '+' or '-' or '@', ..]) cell = cell[1..];
        return raw is ['"', ..] ? cell.ToString().Replace("\"\"", "\"", StringComparison.Ordinal) : cell.ToString();
    }

    /// <summary>What follows a '#' that starts the row outside quotes; null for any other row.</summary>
    public string? AfterHash(int row) => Raw(rows[row].FirstCell) is ['#', .. var rest] ? rest.ToString() : null;

    public string RowText(int row) => string.Join(Separator, Enumerable.Range(0, Used(row)).Select(column => Text(row, column)));

    private static ReadOnlySpan<char> Unquote(ReadOnlySpan<char> raw) => raw is ['"', .. var inner, '"'] ? inner.Trim() : raw;

    private ReadOnlySpan<char> Raw(int cell) => input.Text.AsSpan(starts[cell]..(starts[cell + 1] - 1)).Trim();

    private void Split(bool skipFirstLine)
    {
        var options = new SepReaderOptions(new Sep(Separator))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            DisableQuotesParsing = !HasQuotedCell(),
        };
        int offset = 0, line = 1;
        try
        {
            using var reader = options.FromText(input.Text);
            foreach (var row in reader)
            {
                if (line > 1 || !skipFirstLine) Add(row, offset, line);
                offset += row.Span.Length + 1;
                line += row.Span.Count('\n') + 1;
            }
        }
        catch (NotSupportedException tooLong)
        {
            throw input.Error(line, "The row is longer than 16 million characters. Is a quote left open?", cause: tooLong);
        }
    }

    // Sep takes a quote anywhere as the start of quoted text. In a file that quotes nothing, 3.5" is just a size.
    private bool HasQuotedCell()
    {
        var text = input.Text.AsSpan();
        foreach (var part in text.Split('"'))
        {
            if (part.End.Value == text.Length) break;
            var before = text[..part.End].TrimEnd(' ');
            if (before.IsEmpty || before[^1] == Separator || before[^1] == '\n') return true;
        }
        return false;
    }

    private void Add(SepReader.Row row, int offset, int line)
    {
        int first = starts.Count, used = 0;
        for (int column = 0; column < row.ColCount; column++)
        {
            var raw = row[column].Span;
            starts.Add(offset);
            offset += raw.Length + 1;
            if (raw.Contains('"')) CheckQuotes(raw.Trim(), line, column);
            if (!Unquote(raw.Trim()).IsEmpty) used = column + 1;
        }
        starts.Add(offset);
        if (used > 0) rows.Add((line, first, row.ColCount, used));
        else starts.RemoveRange(first, starts.Count - first);
    }

    private void CheckQuotes(ReadOnlySpan<char> raw, int line, int column)
    {
        bool sound = raw[0] == '"'
            ? raw is [_, .. var inner, '"'] && inner.Count('"') == 2 * inner.Count("\"\"")
            : !raw.ContainsAny(Separator, '\n');
        if (sound) return;
        throw input.Error(
            line,
            $"The quotes in {InputFormatException.Quote(raw)} do not pair up. Put the whole cell in quotes, and double those inside it.",
            Invariant($"column {column + 1}"));
    }
}
