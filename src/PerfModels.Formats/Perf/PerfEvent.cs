using System.Text.RegularExpressions;

namespace PerfModels.Formats;

/// <summary>An event's name, taken apart: "cpu_core/cycles/u" is cycles on the PMU cpu_core, in user mode.</summary>
/// <param name="Printed">The name in full.</param>
/// <param name="Name">The name without PMU and modifiers.</param>
/// <param name="Pmu">The counting unit; empty for the only kind of core.</param>
/// <param name="Modifiers">The letters after the name.</param>
internal sealed partial record PerfEvent(string Printed, string Name, string Pmu, string Modifiers)
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>The same for all spellings of one event.</summary>
    public string Key { get; } = KeyOf(Name);

    /// <summary>Whether it is counted on one named kind of core, as on a hybrid CPU.</summary>
    public bool HasCorePmu { get; } = CorePmu().IsMatch(Pmu);

    /// <summary>The name under which the kinds of core are added up.</summary>
    public string Merged => !HasCorePmu ? Printed : Modifiers.Length > 0 ? $"{Name}:{Modifiers}" : Name;

    public bool IsClock => Key is "task-clock" or "cpu-clock";

    /// <summary>Whether perf itself measured it, once for the whole run, however many CPUs or groups it is printed for.</summary>
    public bool IsToolTime => Key is "duration-time" or "user-time" or "system-time";

    public static PerfEvent Parse(string printed)
    {
        var parts = Parts().Match(printed).Groups;
        string pmu = parts["pmu"].Value;
        return new(printed, parts["name"].Value, pmu == "cpu" ? "" : pmu, parts["modifiers"].Value);
    }

    /// <summary>Whether a word is shaped like an event's name, and unlike a word of a program's output.</summary>
    public static bool IsPlausible(string word) => Plausible().IsMatch(word);

    /// <summary>Whether the word before an event is its unit. The alternative is an event and then its control group.</summary>
    public static bool IsUnit(string word, string next) =>
        KnownUnit().IsMatch(word)
            || (word.All(char.IsAsciiLetter) && !IsPlausible(word) && next.AsSpan().Count('/') == 2 && next[0] != '/');

    private static string KeyOf(string name) => name.ToLowerInvariant().Replace('_', '-') switch
    {
        "cpu-cycles" => "cycles",
        "branch-instructions" => "branches",
        "cs" => "context-switches",
        "faults" => "page-faults",
        "migrations" => "cpu-migrations",
        "idle-cycles-backend" => "stalled-cycles-backend",
        "idle-cycles-frontend" => "stalled-cycles-frontend",
        "task-clock-msecs" => "task-clock",
        "cpu-clock-msecs" => "cpu-clock",
        var key => key,
    };

    [GeneratedRegex("""
        ^(?: (?<pmu>[\w.-]+)/ (?<name>[^/]+?) (:(?<modifiers>[ukhpPGHISDWebRX]{1,8}))? /:? (?<modifiers>[a-zA-Z]{1,8})?
           | (?<name>.*?) (:(?<modifiers>[ukhpPGHISDWebRX]{1,8}))? (\ [\[(](?<pmu>[\w.-]+)[\])])? )$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline)]
    private static partial Regex Parts();

    [GeneratedRegex("^(cpu_|armv[0-9]|apple_)")]
    private static partial Regex CorePmu();

    [GeneratedRegex(
        @"^(cycles|instructions|branches|cs|faults|migrations|slots|r[0-9a-f]*[0-9][0-9a-f]*)$|^[a-z][a-z0-9]*[-_./:]\w", AnyCase)]
    private static partial Regex Plausible();

    [GeneratedRegex("^(msec|[mun]s|[mu]?Joules|m?Watts|[KMG]i?B|bytes|M|MHz|'C|rpm)$", AnyCase)]
    private static partial Regex KnownUnit();
}
