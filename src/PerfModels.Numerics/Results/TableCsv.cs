using System.Buffers;
using System.Globalization;
using System.Text;

namespace PerfModels;

/// <summary>Writes a table as RFC 4180 CSV. The core packages take no dependency for these few lines.</summary>
internal static class TableCsv
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    public static string Write(ResultTable table)
    {
        var csv = new StringBuilder();
        csv.AppendJoin(',', table.Columns.Select(column => Field(column.Heading))).Append("\r\n");
        foreach (var row in table.Rows)
            csv.AppendJoin(',', row.Select(cell => cell.Number?.ToString(CultureInfo.InvariantCulture) ?? Field(cell.Text ?? "")))
                .Append("\r\n");
        return csv.ToString();
    }

    private static string Field(string text)
    {
        // Spreadsheets run a cell that starts like a formula, quoted or not.
        if (text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..]) text = "'" + text;
        // Readers take a row that starts with a bare '#' for a comment.
        bool quoted = text.AsSpan().ContainsAny(NeedQuotes) || text.AsSpan().TrimStart() is ['#', ..];
        return quoted ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }
}
