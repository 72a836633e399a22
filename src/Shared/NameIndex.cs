using System.Runtime.CompilerServices;

namespace PerfModels;

/// <summary>Distinct names and their positions. Names match exactly; an unknown one is an error that lists the nearest.</summary>
internal sealed class NameIndex
{
    private const int MostSuggestions = 8;
    private const int LongestCompared = 200;

    private readonly Dictionary<string, int> positions = new(StringComparer.Ordinal);
    private readonly string kind;

    /// <param name="names">The names, in order.</param>
    /// <param name="kind">What is named, in the singular: "station".</param>
    /// <param name="argument">The argument to blame for a duplicate.</param>
    public NameIndex(IEnumerable<string> names, string kind, string argument)
    {
        this.kind = kind;
        Names = [.. names];
        foreach (string name in Names)
        {
            if (!positions.TryAdd(Require.Name(name, argument), positions.Count))
                throw new ArgumentException($"The {kind} name '{name}' is used twice; names must differ.", argument);
        }
    }

    public ImmutableArray<string> Names { get; }

    public int Count => Names.Length;

    public bool TryIndexOf(string name, out int index) => positions.TryGetValue(name, out index);

    public int IndexOf(string name, [CallerArgumentExpression(nameof(name))] string argument = "")
    {
        ArgumentNullException.ThrowIfNull(name, argument);
        return TryIndexOf(name, out int index) ? index : throw new ArgumentException(DescribeUnknown(kind, name, Names), argument);
    }

    /// <summary>As <see cref="IndexOf"/>, but null stands for the only name there is.</summary>
    public int IndexOfOrOnly(string? name, [CallerArgumentExpression(nameof(name))] string argument = "") =>
        name is not null ? IndexOf(name, argument)
        : Count == 1 ? 0
        : throw new ArgumentException(Invariant($"Name the {kind}: there are {Count}, such as '{Names[0]}'."), argument);

    /// <summary>A sentence that reports <paramref name="name"/> as unknown and lists the known names most like it.</summary>
    public static string DescribeUnknown(string kind, string name, IReadOnlyCollection<string> known)
    {
        if (known.Count == 0) return $"There is no {kind} '{name}', nor any other.";
        var nearest = known.OrderBy(candidate => Distance(name, candidate)).Take(MostSuggestions).Select(candidate => $"'{candidate}'");
        return $"There is no {kind} '{name}'. {(known.Count > MostSuggestions ? "Nearest" : "Known")}: {string.Join(", ", nearest)}.";
    }

    // Edit distance without regard to case; a name that holds the other ranks before any mere look-alike.
    private static int Distance(string a, string b)
    {
        if (a.Contains(b, StringComparison.OrdinalIgnoreCase) || b.Contains(a, StringComparison.OrdinalIgnoreCase))
            return int.MinValue + Math.Abs(a.Length - b.Length);
        int columns = Math.Min(b.Length, LongestCompared);
        Span<int> row = stackalloc int[columns + 1];
        for (int j = 0; j <= columns; j++) row[j] = j;
        for (int i = 0; i < Math.Min(a.Length, LongestCompared); i++)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= columns; j++)
            {
                int replace = diagonal + (char.ToUpperInvariant(a[i]) == char.ToUpperInvariant(b[j - 1]) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replace, Math.Min(row[j], row[j - 1]) + 1);
            }
        }
        return row[columns];
    }
}
