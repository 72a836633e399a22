using System.Text.RegularExpressions;

namespace PerfModels.Formats;

/// <summary>The JSON form: one flat object a line.</summary>
internal static partial class PerfJsonLine
{
    private static readonly string[] Scopes = ["thread", "core", "cache", "cluster", "die", "socket", "node"];

    /// <summary>The row, or null where the line is something else.</summary>
    public static PerfRow? Parse(InputText input, InputLine line)
    {
        if (!PerfMember().IsMatch(line.Text)) return null;
        Dictionary<string, string> members = [];
        foreach (var (key, value) in LooseJson.Members(line.Text))
        {
            if (!members.TryAdd(key, value))
                throw input.Error(line.Number, "It occurs twice. perf writes one object a line.", $"member '{key}'");
        }

        var row = new PerfRow(line.Number)
        {
            Time = Number("interval") ?? Number("timestamp"),
            Scope = Text("cpu") is string cpu ? "CPU" + cpu : Scopes.Select(Text).FirstOrDefault(scope => scope is not null),
            Count = Text("counter-value"),
            Unit = Text("unit") ?? "",
            Name = Text("event") ?? Text("metricgroup"),
            Cgroup = Text("cgroup"),
            Spread = Number("variance"),
            RunNanoseconds = Number("event-runtime") ?? Number("runtime"),
            RunningPercent = Number("pcnt-running"),
        };
        if ((Text("event") is null) != (row.Count is null))
        {
            string missing = row.Count is null ? "counter-value" : "event";
            throw input.Error(line.Number, "It is missing. perf writes one whole object a line.", $"member '{missing}'");
        }
        row.Number(row.Count ?? "");
        row.AddMetric(Text("metric-value") ?? "", Text("metric-unit") ?? "");
        return row;

        string? Text(string key) => members.GetValueOrDefault(key) is { Length: > 0 } text ? text : null;

        double? Number(string key) => Text(key) is not string text || text.EndsWith("nan", StringComparison.Ordinal)
            ? null
            : NumberParser.Ungrouped(text)
                ?? throw input.Error(line.Number, $"{InputFormatException.Quote(text)} is not a number.", $"member '{key}'");
    }

    [GeneratedRegex("\"(counter-value|metric-value|metric-unit|pcnt-running)\"", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PerfMember();
}
