using PerfModels.Caches;

namespace PerfModels.Testing;

/// <summary>
/// Small, awkward caches and traces, drawn so that they conflict, straddle lines and reach the ends of the address space.
/// </summary>
internal static class RandomCaches
{
    public static T Pick<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];

    public static CacheLevel Level(Random random, string name, CacheContents contents = CacheContents.Unified, int sharedBy = 1)
    {
        int ways = random.Pick(1, 2, 3, 4, 8, 12, 16, 17), lineBytes = random.Pick(4, 16, 32, 64);
        return new(name, random.Pick(1, 2, 3, 4, 6, 8) * ways * lineBytes, ways, lineBytes)
        {
            Contents = contents,
            SharedBy = sharedBy,
            Replacement = random.Pick(
                ReplacementPolicy.Lru, ReplacementPolicy.Lru, ReplacementPolicy.Fifo, ReplacementPolicy.TreePlru, ReplacementPolicy.Srrip),
            WriteBack = random.Next(4) > 0,
            WriteAllocate = random.Next(4) > 0,
            Prefetch = random.Pick(PrefetchPolicy.None, PrefetchPolicy.None, PrefetchPolicy.NextLineOnMiss, PrefetchPolicy.NextLineTagged),
            PrefetchDegree = random.Pick(1, 1, 3),
            ClassifyMisses = random.Next(4) == 0,
            WayMasks = random.Next(4) > 0 ? [] : [.. Enumerable.Range(0, sharedBy).Select(_ => (ulong)random.Next(1, 1 << ways))],
        };
    }

    /// <summary>A split or unified first level, then up to two more levels that two cores may share.</summary>
    public static CacheHierarchy Hierarchy(Random random)
    {
        List<CacheLevel> levels = random.Next(3) == 0
            ? [Level(random, "L1U", sharedBy: random.Pick(1, 2))]
            : [Level(random, "L1I", CacheContents.Instructions), Level(random, "L1D", CacheContents.Data)];
        if (random.Next(4) > 0) levels.Add(Level(random, "L2", sharedBy: random.Pick(levels[0].SharedBy, 2)));
        if (random.Next(2) > 0) levels.Add(Level(random, "L3", sharedBy: 2));
        return new(random.Next(3) == 0 ? levels.Select(Plain) : levels);
    }

    // The usual design, which independent draws would seldom give at every level.
    private static CacheLevel Plain(CacheLevel level) =>
        new(level.Name, level.Sets * level.Ways * 16, level.Ways, lineBytes: 16)
        {
            Contents = level.Contents,
            SharedBy = level.SharedBy,
            Replacement = level.Replacement,
            WayMasks = level.WayMasks,
        };

    /// <param name="random">The source of chance.</param>
    /// <param name="count">How many records to draw.</param>
    /// <param name="maintenance">Whether to add copy-backs and invalidations.</param>
    public static TraceRecord[] Records(Random random, int count, bool maintenance = false)
    {
        ulong[] regions = [0, 1UL << 40, ulong.MaxValue - 1023];
        ulong code = 0, data = 0;
        return [.. Enumerable.Range(0, count).Select(_ => Next())];

        TraceRecord Next()
        {
            if (maintenance && random.Next(40) == 0)
                return new(random.Pick(AccessKind.CopyBack, AccessKind.Invalidate), data, random.Pick(0, 1, 1, 1, 100));
            if (random.Next(2) == 0) return Near(ref code, AccessKind.Fetch);
            return Near(ref data, random.Next(3) == 0 ? random.Pick(AccessKind.Modify, AccessKind.ReadWithoutPrefetch) : ReadOrWrite());
        }

        AccessKind ReadOrWrite() => random.Pick(AccessKind.Read, AccessKind.Write);

        TraceRecord Near(ref ulong latest, AccessKind kind)
        {
            bool jumps = random.Next(3) == 0 || latest % 1024 > 800;
            latest = jumps ? random.Pick(regions) + (ulong)(16 * random.Next(50)) : latest + (ulong)random.Next(9);
            return new(kind, latest, random.Pick(1, 4, 4, 8, 16, 64, 1024 - (int)(latest % 1024)));
        }
    }

    /// <summary>The same records in chunks of random length, some of them empty.</summary>
    public static MemoryTrace Chunked(Random random, TraceRecord[] records, string name = "trace")
    {
        List<ReadOnlyMemory<TraceRecord>> chunks = [];
        for (int done = 0; done < records.Length; done += chunks[^1].Length)
            chunks.Add(records.AsMemory(done, Math.Min(random.Pick(0, 1, 2, 7, 100), records.Length - done)));
        return MemoryTrace.FromChunks(name, chunks);
    }
}
