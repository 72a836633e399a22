namespace PerfModels.Caches;

/// <summary>The exact counts of a cache simulation. Immutable and thread-safe.</summary>
public sealed class CacheResult : TabularResult
{
    private readonly CacheCounts[][] byLevelAndCore;

    internal CacheResult(CacheHierarchy hierarchy, CacheCounts[][] byLevelAndCore, long records, long ignoredRecords) =>
        (Hierarchy, this.byLevelAndCore, Records, IgnoredRecords) = (hierarchy, byLevelAndCore, records, ignoredRecords);

    /// <summary>The caches that were simulated.</summary>
    public CacheHierarchy Hierarchy { get; }

    /// <summary>The number of cores.</summary>
    public int Cores => byLevelAndCore[0].Length;

    /// <summary>The records of all traces.</summary>
    public long Records { get; }

    /// <summary>
    /// Those of the <see cref="Records"/> that no first-level cache serves, such as fetches where there is only a data cache.
    /// </summary>
    public long IgnoredRecords { get; }

    /// <summary>The counts of a level, summed over all cores.</summary>
    public CacheCounts this[string name] => byLevelAndCore[Hierarchy.Names.IndexOf(name)].Aggregate((sum, counts) => sum.Plus(counts));

    /// <summary>One core's part of the counts of a level. A write-back counts for the core whose access caused it.</summary>
    public CacheCounts this[string name, int core] => byLevelAndCore[Hierarchy.Names.IndexOf(name)][Require.InRange(core, 0, Cores - 1)];

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables()
    {
        string[] names = [.. Hierarchy.Names.Names];
        string[] notes = IgnoredRecords > 0
            ? [Invariant($"{IgnoredRecords} records were ignored: no first-level cache holds their kind.")]
            : [];
        var total = Tabulate(Invariant($"Cache counts over {Records} records"), [.. names.Select(name => (name, this[name]))], notes);
        if (Cores == 1) return [total];
        var byCore =
            names.SelectMany(name => Enumerable.Range(0, Cores).Select(core => (Invariant($"{name}, core {core}"), this[name, core])));
        return [total, Tabulate("By core", [.. byCore], [])];
    }

    private static ResultTable Tabulate(string title, (string Name, CacheCounts Counts)[] rows, string[] notes)
    {
        List<(TableColumn Column, Func<CacheCounts, double?> Value)> columns =
        [
            (new("Accesses"), counts => counts.Accesses), (new("Misses"), counts => counts.Misses),
            (new("Miss ratio", "%", "F2"), counts => 100 * counts.MissRatio), (new("Write-backs"), counts => counts.WriteBacks),
            (new("From next", "B"), counts => counts.BytesFromNext), (new("To next", "B"), counts => counts.BytesToNext),
        ];
        if (rows.Any(row => row.Counts.Prefetches > 0)) columns.Add((new("Prefetched"), counts => counts.PrefetchMisses));
        if (rows.Any(row => row.Counts.CompulsoryMisses is not null))
        {
            columns.Add((new("Compulsory"), counts => counts.CompulsoryMisses));
            columns.Add((new("Capacity"), counts => counts.CapacityMisses));
            columns.Add((new("Conflict"), counts => counts.ConflictMisses));
        }
        return new(
            title,
            [new("Cache"), .. columns.Select(column => column.Column)],
            rows.Select(TableCell[] (row) => [row.Name, .. columns.Select(column => column.Value(row.Counts))]),
            notes);
    }
}
