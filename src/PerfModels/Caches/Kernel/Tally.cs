using System.Runtime.CompilerServices;

namespace PerfModels.Caches;

/// <summary>One core's running counts in one cache. Accesses are indexed by kind, which spares the kernel a branch.</summary>
internal struct Tally
{
    public ByKind Accesses;
    public ByKind Misses;
    public long Prefetches;
    public long PrefetchMisses;
    public long LinesRead;
    public long WriteBacks;
    public long BytesPassedOn;
    public long Compulsory;
    public long Conflicts;

    public readonly CacheCounts ToCounts(CacheLevel level) => new()
    {
        Fetches = Accesses[(int)AccessKind.Fetch],
        Reads = Accesses[(int)AccessKind.Read] + Accesses[(int)AccessKind.ReadWithoutPrefetch],
        Writes = Accesses[(int)AccessKind.Write],
        FetchMisses = Misses[(int)AccessKind.Fetch],
        ReadMisses = Misses[(int)AccessKind.Read] + Misses[(int)AccessKind.ReadWithoutPrefetch],
        WriteMisses = Misses[(int)AccessKind.Write],
        Prefetches = Prefetches,
        PrefetchMisses = PrefetchMisses,
        WriteBacks = WriteBacks,
        BytesFromNext = LinesRead * level.LineBytes,
        BytesToNext = (WriteBacks * level.LineBytes) + BytesPassedOn,
        CompulsoryMisses = level.ClassifyMisses ? Compulsory : null,
        ConflictMisses = level.ClassifyMisses ? Conflicts : null,
    };

    [InlineArray((int)AccessKind.ReadWithoutPrefetch + 1)]
    public struct ByKind
    {
        private long first;
    }
}
