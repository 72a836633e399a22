using System.Globalization;

namespace PerfModels.Formats;

/// <summary>Reads the numbers of CPUs and nodes: "0-5,48-53" or "0 1 2".</summary>
internal static class CpuList
{
    // Eight times the most CPUs that Linux can be built for.
    private const int MostId = 65_535;

    /// <summary>Whether a line could be the rest of a list that a terminal has wrapped.</summary>
    public static bool IsList(string text) => text.Any(char.IsAsciiDigit) && text.All(c => char.IsAsciiDigit(c) || c is ' ' or ',' or '-');

    public static int Id(InputText input, int line, ReadOnlySpan<char> text, string field) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int id) && id <= MostId
            ? id
            : throw input.Error(line, Invariant($"{InputFormatException.Quote(text)} is not a whole number from 0 to {MostId}."), field);

    /// <summary>The CPUs in a list. Each is added to <paramref name="seen"/>, and refused if it was there, which bounds the work.</summary>
    public static List<int> Parse(InputText input, int line, string text, string field, HashSet<int> seen)
    {
        List<int> cpus = [];
        foreach (string part in text.Split([',', ' ', '\t'], StringSplitOptions.RemoveEmptyEntries))
        {
            string[] ends = part.Split('-', 2);
            int first = Id(input, line, ends[0], field), last = Id(input, line, ends[^1], field);
            if (last < first) throw input.Error(line, $"The range '{part}' runs backwards.", field);
            for (int cpu = first; cpu <= last; cpu++)
                cpus.Add(seen.Add(cpu) ? cpu : throw input.Error(line, Invariant($"CPU {cpu} is listed twice."), field));
        }
        return cpus;
    }
}
