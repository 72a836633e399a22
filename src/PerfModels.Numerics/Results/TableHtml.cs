using System.Net;
using System.Text;

namespace PerfModels;

/// <summary>Writes a table as an HTML fragment that needs no style sheet.</summary>
internal static class TableHtml
{
    private const string Padding = "padding:.2em .6em", Caption = "padding:.8em .6em .2em;text-align:left;font-weight:bold";

    public static string Write(ResultTable table)
    {
        var html = new StringBuilder("<table>\n");
        string[] styles = [.. table.Columns.Select((_, c) => $"{Padding};text-align:{(table.HoldsNumbers(c) ? "right" : "left")}")];

        void Row(string tag, IEnumerable<string> cells) =>
            html.Append("<tr>").AppendJoin("", cells.Select((cell, c) => $"<{tag} style=\"{styles[c]}\">{Escape(cell)}</{tag}>"))
                .Append("</tr>\n");

        html.Append($"<caption style=\"{Caption}\">").Append(Escape(table.Title)).Append("</caption>\n<thead>\n");
        Row("th", table.Columns.Select(column => column.Heading));
        html.Append("</thead>\n<tbody>\n");
        foreach (var row in table.Rows) Row("td", row.Select((cell, c) => table.Columns[c].Show(cell)));
        html.Append("</tbody>\n</table>");
        foreach (string note in table.Notes) html.Append("\n<p>").Append(Escape(note)).Append("</p>");
        return html.ToString();
    }

    private static string Escape(string text) => WebUtility.HtmlEncode(Wording.OneLine(text));
}
