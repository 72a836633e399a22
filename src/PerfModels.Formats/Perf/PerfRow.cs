using System.Text.RegularExpressions;

namespace PerfModels.Formats;

/// <summary>
/// A count, a metric group or a further metric, from any of perf's forms. The count stays text until its report shows the decimal mark.
/// </summary>
internal sealed partial class PerfRow(int line)
{
    public const string NotCounted = "<not counted>", NotSupported = "<not supported>";

    /// <summary>A CPU, or a socket, die, cluster, cache, core or node. Any other scope is a thread.</summary>
    public const string PlacePattern = @"CPU[0-9]+|[SN][0-9]+(-[A-Z]+[0-9]+)*";

    public int Line => line;

    /// <summary>The end of its interval, in seconds.</summary>
    public double? Time { get; set; }

    public string? Scope { get; set; }

    /// <summary>Null where the row has only metrics.</summary>
    public string? Count { get; set; }

    public string Unit { get; set; } = "";

    /// <summary>The event or the metric group. Null where the row continues the one above.</summary>
    public string? Name { get; set; }

    public string? Cgroup { get; set; }

    public double? Spread { get; set; }

    public double? RunNanoseconds { get; set; }

    public double? RunningPercent { get; set; }

    /// <summary>The decimal mark of any number in the row that perf never groups.</summary>
    public char? DecimalMark { get; private set; }

    public List<(string Name, double Value, int Decimals)> Metrics { get; } = new(capacity: 1);

    public static bool IsPlace(string scope) => Place().IsMatch(scope);

    public static char? MarkOf(string ungrouped) => ungrouped.AsSpan().IndexOfAny('.', ',') is >= 0 and int at ? ungrouped[at] : null;

    /// <summary>As <see cref="NumberParser.Ungrouped"/>, and notes the decimal mark.</summary>
    public double? Number(string text)
    {
        double? value = NumberParser.Ungrouped(text);
        if (value is not null) DecimalMark ??= MarkOf(text);
        return value;
    }

    /// <summary>Ignores "nan" and a metric with no name, which perf prints where it has nothing to say.</summary>
    public void AddMetric(string value, string name)
    {
        name = name.TrimStart('%', ' ');
        if (name is "" or "(null)" || Number(value) is not double number) return;
        Metrics.Add((name, number, MarkOf(value) is char mark ? value.Length - 1 - value.IndexOf(mark, StringComparison.Ordinal) : 0));
    }

    public void Continue(PerfRow next)
    {
        Metrics.AddRange(next.Metrics);
        Spread ??= next.Spread;
        RunningPercent ??= next.RunningPercent;
        DecimalMark ??= next.DecimalMark;
    }

    /// <summary>Swaps each name for its first copy. A long recording repeats a few names, and the collector moves every copy.</summary>
    public void ShareNames(HashSet<string> names)
    {
        (Name, Scope, Unit) = (Name is null ? null : Shared(Name), Scope is null ? null : Shared(Scope), Shared(Unit));
        for (int i = 0; i < Metrics.Count; i++) Metrics[i] = Metrics[i] with { Name = Shared(Metrics[i].Name) };

        string Shared(string name)
        {
            if (!names.TryGetValue(name, out string? first)) names.Add(first = name);
            return first;
        }
    }

    public bool CountsTheSameAs(PerfRow other) => (Name, Scope, Cgroup) == (other.Name, other.Scope, other.Cgroup);

    [GeneratedRegex($"^({PlacePattern})$")]
    private static partial Regex Place();
}
