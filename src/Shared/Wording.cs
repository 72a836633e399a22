using System.Text;

namespace PerfModels;

/// <summary>Pieces of messages.</summary>
internal static class Wording
{
    private const int MostListed = 10;

    /// <summary>The first few items, and how many more there are.</summary>
    public static string List<T>(IReadOnlyCollection<T> items) =>
        string.Join(", ", items.Take(MostListed)) + (items.Count > MostListed ? Invariant($" and {items.Count - MostListed} more") : "");

    /// <summary>The first few names in quotes, and how many more there are.</summary>
    public static string Names(IEnumerable<string> names) => List([.. names.Select(name => $"'{name}'")]);

    /// <summary>Text without what would break a table or an XML file: line breaks, terminal escapes, half a surrogate pair.</summary>
    public static string OneLine(string text) =>
        text.AsSpan().ContainsAnyExceptInRange(' ', '~')
            ? string.Concat(text.EnumerateRunes().Select(c => Rune.IsControl(c) || c.Value is 0xFFFE or 0xFFFF ? " " : c.ToString()))
            : text;
}
