using System.Text.RegularExpressions;

namespace PerfModels.Formats;

/// <summary>The text form: <c>[time] [where [cpus]] value [unit] event [cgroup] [# metric] [( +- spread% )] [(running%)]</c>.</summary>
internal static partial class PerfTextLine
{
    private const string Prefix = $$"""
        ^((?<time>[0-9]{1,12}\.[0-9]{9})(\s+|$))?
        (((?<scope>CPU[0-9]+) | (?<scope>{{PerfRow.PlacePattern}})(\s+[0-9]+)? | (?<scope>\S.{0,31}?-[0-9]+))(\s+|$))??
        """;

    private const RegexOptions Layout = RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture;

    /// <summary>The row, or null where the line is something else.</summary>
    public static PerfRow? Parse(InputLine line)
    {
        var row = new PerfRow(line.Number);
        string text = Note().Replace(PastedSpace().Replace(line.Text, " "), note => TakeNote(row, note)).TrimEnd();
        int hash = text.StartsWith('#') ? 0 : text.IndexOf(" #", StringComparison.Ordinal);
        if (hash < 0)
        {
            if (text.Length == 0) return row;
            return WrappedMetric().IsMatch(text) ? WithMetric(row, text) : WithCount(row, text);
        }

        string left = text[..hash].TrimEnd(), right = text[hash..].TrimStart(' ', '#');
        if (WithCount(row, left) is not null) return WithMetric(row, right) ?? row;
        if (Group().Match(left) is not { Success: true } group) return null;
        TakePrefix(row, group);
        row.Name = group.Groups["name"].Success ? group.Groups["name"].Value : null;
        return right.Length == 0 ? row : WithMetric(row, right);
    }

    /// <summary>The names above the table that <c>--topdown</c> prints, or null where the line is something else.</summary>
    public static string[]? TopDownNames(string line)
    {
        if (!line.Contains("retiring", StringComparison.Ordinal) || !TopDownHeader().IsMatch(line)) return null;
        string[] names =
        [
            .. NameGap().Split(line).Where(name => name is not ("" or "#" or "time" or "cpus" or "CPU" or "core" or "socket")),
        ];
        // A hybrid CPU repeats the names without saying which core each is for.
        return names.Distinct().Count() == names.Length ? names : null;
    }

    public static PerfRow? ParseTopDown(InputLine line, string[] names)
    {
        string[] words = line.Words();
        if (words.Length < names.Length || words[^names.Length..].Any(word => PerfRow.MarkOf(word) is null)) return null;
        if (Group().Match(string.Join(' ', words[..^names.Length])) is not { Success: true } prefix) return null;
        var row = new PerfRow(line.Number) { Name = "" };
        TakePrefix(row, prefix);
        foreach (var (value, name) in words[^names.Length..].Zip(names)) row.AddMetric(value.TrimEnd('%'), name);
        return row.Metrics.Count == names.Length ? row : null;
    }

    private static string TakeNote(PerfRow row, Match note)
    {
        if (note.Groups["spread"].Success) row.Spread = row.Number(note.Groups["spread"].Value);
        else row.RunningPercent = row.Number(note.Groups["running"].Value);
        return "";
    }

    private static void TakePrefix(PerfRow row, Match match)
    {
        row.Time = NumberParser.Ungrouped(match.Groups["time"].Value);
        row.Scope = match.Groups["scope"].Success ? match.Groups["scope"].Value : null;
    }

    private static PerfRow? WithMetric(PerfRow row, string text)
    {
        if (Metric().Match(text) is not { Success: true } metric) return null;
        row.AddMetric(metric.Groups["value"].Value, metric.Groups["name"].Value);
        return row;
    }

    private static PerfRow? WithCount(PerfRow row, string text)
    {
        if (Count().Match(text) is not { Success: true } count) return null;
        string[] words = [.. count.Groups["word"].Captures.Select(word => word.Value)];
        if (words.Length > 1 && PerfEvent.IsUnit(words[0], words[1])) (row.Unit, words) = (words[0], words[1..]);
        if (words is [var clock, "(msec)", .. var rest]) (row.Unit, words) = ("msec", [clock, .. rest]);
        if (words is [var name, ['[', .., ']'] pmu, .. var others]) words = [$"{name} {pmu}", .. others];
        if (words.Length > 2 || !words[0].Any(char.IsAsciiLetter)) return null;
        TakePrefix(row, count);
        (row.Count, row.Name, row.Cgroup) = (count.Groups["count"].Value, words[0], words.ElementAtOrDefault(1));
        return row;
    }

    [GeneratedRegex(Prefix + """
        (?<count><not\ counted> | <not\ supported> | [0-9]{1,3}(\ [0-9]{3}){1,8}([.,][0-9]+)? | [0-9][0-9.,'’\u00A0\u2009\u202F]{0,40})
        (\ +(?<word>\S+)){1,4}$
        """, Layout)]
    private static partial Regex Count();

    [GeneratedRegex(Prefix + @"(?<name>(?!CPU[0-9]|[SN][0-9]+$)[A-Za-z]\w*(\ \(\w+\))?)?$", Layout)]
    private static partial Regex Group();

    [GeneratedRegex(@"\(\s*\+-\s*(?<spread>[0-9.,]+)%\s*\) | [(\[](scaled\ from)?\s*(?<running>[0-9.,]+)%[)\]]", Layout)]
    private static partial Regex Note();

    [GeneratedRegex(@"^(?<value>-?([0-9][0-9.,]*|nan|inf))\s*(?<name>.*)$")]
    private static partial Regex Metric();

    // What editors and web pages put for spaces. Between digits, a no-break space is a group mark.
    [GeneratedRegex(@"\t|(?<![0-9])\u00A0|\u00A0(?![0-9])")]
    private static partial Regex PastedSpace();

    // Where a narrow page has wrapped the line, the '#' is lost.
    [GeneratedRegex(
        @"^[0-9]+[.,][0-9]+(%\ +(of|\w+end)\ .* | \ +(CPUs\ utilized|[KMG]?/sec|GHz|(insns?|stalled\ cycles)\ per\ \w+))$", Layout)]
    private static partial Regex WrappedMetric();

    [GeneratedRegex(@"^(?=.*backend[ _]bound)[A-Za-z_%#\s]+$")]
    private static partial Regex TopDownHeader();

    [GeneratedRegex(@"\s*%\s+|\s{2,}")]
    private static partial Regex NameGap();
}
