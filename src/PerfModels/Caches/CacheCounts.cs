namespace PerfModels.Caches;

/// <summary>What happened in one cache. A request counts once for each line that it touches, as in Dinero IV.</summary>
public readonly record struct CacheCounts
{
    /// <summary>Instruction fetches.</summary>
    public long Fetches { get; init; }

    /// <summary>Reads of data, among them those that fill a line of the level above.</summary>
    public long Reads { get; init; }

    /// <summary>Writes, among them write-backs from the level above.</summary>
    public long Writes { get; init; }

    /// <summary>Fetches that missed.</summary>
    public long FetchMisses { get; init; }

    /// <summary>Reads that missed.</summary>
    public long ReadMisses { get; init; }

    /// <summary>Writes that missed.</summary>
    public long WriteMisses { get; init; }

    /// <summary>Lines that this cache's own prefetcher asked for. They are not among the <see cref="Accesses"/>.</summary>
    public long Prefetches { get; init; }

    /// <summary>Prefetches that brought a line in.</summary>
    public long PrefetchMisses { get; init; }

    /// <summary>Dirty lines written to the next level.</summary>
    public long WriteBacks { get; init; }

    /// <summary>Bytes read from the next level.</summary>
    public long BytesFromNext { get; init; }

    /// <summary>Bytes written to the next level.</summary>
    public long BytesToNext { get; init; }

    /// <summary>Misses at the first access to a line; null without <see cref="CacheLevel.ClassifyMisses"/>.</summary>
    public long? CompulsoryMisses { get; init; }

    /// <summary>Misses that a fully associative LRU cache of the same size would have hit; null where misses are not classified.</summary>
    public long? ConflictMisses { get; init; }

    /// <summary>Misses that are neither compulsory nor conflicts; null where misses are not classified.</summary>
    public long? CapacityMisses => Misses - CompulsoryMisses - ConflictMisses;

    /// <summary>Fetches, reads and writes.</summary>
    public long Accesses => Fetches + Reads + Writes;

    /// <summary>Accesses that missed.</summary>
    public long Misses => FetchMisses + ReadMisses + WriteMisses;

    /// <summary>Accesses that hit.</summary>
    public long Hits => Accesses - Misses;

    /// <summary>The fraction of accesses that missed; 0 where there were none.</summary>
    public double MissRatio => Accesses == 0 ? 0 : (double)Misses / Accesses;

    internal CacheCounts Plus(CacheCounts other) => new()
    {
        Fetches = Fetches + other.Fetches,
        Reads = Reads + other.Reads,
        Writes = Writes + other.Writes,
        FetchMisses = FetchMisses + other.FetchMisses,
        ReadMisses = ReadMisses + other.ReadMisses,
        WriteMisses = WriteMisses + other.WriteMisses,
        Prefetches = Prefetches + other.Prefetches,
        PrefetchMisses = PrefetchMisses + other.PrefetchMisses,
        WriteBacks = WriteBacks + other.WriteBacks,
        BytesFromNext = BytesFromNext + other.BytesFromNext,
        BytesToNext = BytesToNext + other.BytesToNext,
        CompulsoryMisses = CompulsoryMisses + other.CompulsoryMisses,
        ConflictMisses = ConflictMisses + other.ConflictMisses,
    };
}
