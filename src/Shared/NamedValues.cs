using System.Collections;

namespace PerfModels;

/// <summary>Numbers by name, in order. A name matches exactly or, failing that, by a looser key that only one name has.</summary>
internal sealed class NamedValues : IReadOnlyDictionary<string, double>
{
    private const int Ambiguous = -1;

    private readonly NameIndex names;
    private readonly Func<string, string> keyOf;
    private readonly Lazy<Dictionary<string, int>> byKey;

    /// <param name="names">The names.</param>
    /// <param name="numbers">One number per name.</param>
    /// <param name="keyOf">What two spellings of a name have in common. Letter case is ignored in any event.</param>
    public NamedValues(NameIndex names, ImmutableArray<double> numbers, Func<string, string>? keyOf = null)
    {
        (this.names, Numbers, this.keyOf) = (names, numbers, keyOf ?? (name => name));
        byKey = new(IndexKeys);
    }

    private NamedValues(NamedValues other, ImmutableArray<double> numbers) =>
        (names, Numbers, keyOf, byKey) = (other.names, numbers, other.keyOf, other.byKey);

    public ImmutableArray<string> Names => names.Names;

    public ImmutableArray<double> Numbers { get; }

    public int Count => names.Count;

    public IEnumerable<string> Keys => Names;

    public IEnumerable<double> Values => Numbers;

    public double this[string key] =>
        TryGetValue(key, out double value) ? value : throw new KeyNotFoundException(NameIndex.DescribeUnknown("name", key, Names));

    /// <summary>Other numbers under the same names, whose index is shared.</summary>
    public NamedValues With(ImmutableArray<double> numbers) => new(this, numbers);

    public bool ContainsKey(string key) => TryGetValue(key, out _);

    public bool TryGetValue(string key, out double value)
    {
        bool found = names.TryIndexOf(key, out int index) || (byKey.Value.TryGetValue(keyOf(key), out index) && index != Ambiguous);
        value = found ? Numbers[index] : 0;
        return found;
    }

    public IEnumerator<KeyValuePair<string, double>> GetEnumerator() => Names.Zip(Numbers, KeyValuePair.Create).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private Dictionary<string, int> IndexKeys()
    {
        Dictionary<string, int> keys = new(StringComparer.OrdinalIgnoreCase);
        foreach (var (index, key) in Names.Select(keyOf).Index()) keys[key] = keys.ContainsKey(key) ? Ambiguous : index;
        return keys;
    }
}
