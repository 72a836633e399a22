using System.Text.RegularExpressions;

namespace PerfModels.Formats;

/// <summary>
/// Lists the members in the "JSON" of Linux tools, which System.Text.Json would refuse: perf and lscpu write decimal commas in some
/// locales, perf writes nan and unbalanced braces, lscpu writes a bare '-', and iostat leaves its brackets open when it is killed.
/// </summary>
internal static partial class LooseJson
{
    /// <summary>Each member on a line, in order, with its key in lower case. An object, an array and null have the value "".</summary>
    public static IEnumerable<(string Key, string Value)> Members(string line)
    {
        for (var member = Member().Match(line); member.Success; member = member.NextMatch())
        {
            string value = member.Groups["value"].Value.Replace(@"\/", "/", StringComparison.Ordinal);
            yield return (member.Groups["key"].Value.ToLowerInvariant(), value.Trim());
        }
    }

    [GeneratedRegex("""
        "(?<key>[^"]{1,60})"\s*:\s*("(?<value>[^"]*)"|null|[\[{]|(?<value>[\w.+-]+(,[0-9]+)?))
        """)]
    private static partial Regex Member();
}
