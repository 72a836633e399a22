using static PerfModels.Wording;

namespace PerfModels;

/// <summary>Writes a table as aligned text: words to the left, numbers to the right.</summary>
internal static class TableText
{
    public static string Write(ResultTable table)
    {
        string[] headings = [.. table.Columns.Select(column => OneLine(column.Heading))];
        string[][] rows = [.. table.Rows.Select(row => row.Select((cell, c) => OneLine(table.Columns[c].Show(cell))).ToArray())];
        int[] widths = [.. headings.Select((heading, c) => rows.Select(row => row[c].Length).Append(heading.Length).Max())];
        bool[] alignRight = [.. headings.Select((_, c) => table.HoldsNumbers(c))];

        string Line(IEnumerable<string> cells) =>
            string.Join("  ", cells.Select((cell, c) => alignRight[c] ? cell.PadLeft(widths[c]) : cell.PadRight(widths[c]))).TrimEnd();

        string rule = Line(widths.Select(width => new string('-', width)));
        return string.Join('\n', [OneLine(table.Title), Line(headings), rule, .. rows.Select(Line), .. table.Notes.Select(OneLine)]);
    }
}
