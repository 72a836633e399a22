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
}
