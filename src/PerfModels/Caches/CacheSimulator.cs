namespace PerfModels.Caches;

/// <summary>The changing contents of a <see cref="CacheHierarchy"/>, for feeding records by hand. Use it on one thread at a time.</summary>
/// <remarks>It allocates nothing once built, unless a level classifies its misses.</remarks>
public sealed class CacheSimulator
{
    private readonly CacheHierarchy hierarchy;
    private readonly CacheTree caches;
    private readonly FirstLevel[] firstLevels;

    /// <summary>Builds empty caches.</summary>
    /// <param name="hierarchy">Their design.</param>
    /// <param name="cores">The number of cores, up to <see cref="AddressSpace.MaxCores"/>.</param>
    /// <exception cref="LimitExceededException">The caches have more than <see cref="CacheHierarchy.MaxLines"/> lines.</exception>
    public CacheSimulator(CacheHierarchy hierarchy, int cores = 1)
    {
        ArgumentNullException.ThrowIfNull(hierarchy);
        this.hierarchy = hierarchy;
        caches = new(hierarchy, Require.InRange(cores, 1, AddressSpace.MaxCores));
        firstLevels = new FirstLevel[cores];
        for (int core = 0; core < cores; core++) firstLevels[core] = new(Entry(true, core), Entry(false, core), core);

        Cache? Entry(bool instructions, int core) =>
            hierarchy.FindFirstLevel(instructions) is int level and >= 0 ? caches[level, core] : null;
    }

    /// <summary>The records since the counts were last reset.</summary>
    public long Records { get; private set; }

    /// <summary>Runs records in order. Their addresses are used as they are, so cores that use the same address share its line.</summary>
    /// <param name="records">The accesses.</param>
    /// <param name="core">The core that makes them.</param>
    public void Access(ReadOnlySpan<TraceRecord> records, int core = 0)
    {
        FirstLevel firstLevel = firstLevels[Require.InRange(core, 0, firstLevels.Length - 1)];
        Records += records.Length;
        while (true)
        {
            records = records[firstLevel.Run(records)..];
            if (records.IsEmpty) return;
            caches.Maintain(records[0], core);
            records = records[1..];
        }
    }

    /// <summary>
    /// Writes every dirty line back and keeps it, one level after another from the first, as Dinero IV does at the end of a trace.
    /// </summary>
    public void Flush() => caches.Flush();

    /// <summary>Sets the counts to zero and keeps the contents, as after a warm-up.</summary>
    public void ResetCounts()
    {
        Records = 0;
        foreach (FirstLevel firstLevel in firstLevels) firstLevel.IgnoredRecords = 0;
        foreach (Cache cache in caches.All) cache.ResetCounts();
    }

    /// <summary>Empties the caches and sets the counts to zero, as if the simulator were new.</summary>
    public void Reset()
    {
        ResetCounts();
        foreach (Cache cache in caches.All) cache.Clear();
    }

    /// <summary>A copy of the counts so far.</summary>
    public CacheResult ToResult() =>
        new(
            hierarchy,
            [.. hierarchy.Levels.Select((_, level) => firstLevels.Select((_, core) => caches[level, core].CountsOf(core)).ToArray())],
            Records,
            firstLevels.Sum(firstLevel => firstLevel.IgnoredRecords));
}
