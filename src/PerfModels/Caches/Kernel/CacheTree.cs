namespace PerfModels.Caches;

/// <summary>The caches of a hierarchy for some number of cores, each linked to those below it.</summary>
internal sealed class CacheTree
{
    private readonly ImmutableArray<CacheLevel> levels;
    private readonly Cache[][] byLevel;

    /// <param name="hierarchy">The design.</param>
    /// <param name="cores">How many cores there are.</param>
    /// <param name="memory">What lies below the last level of a timed simulation; null for an untimed one.</param>
    /// <param name="firstLevel">The first level to build. The caller stands in for those above it.</param>
    public CacheTree(CacheHierarchy hierarchy, int cores, MemoryLevel? memory = null, int firstLevel = 0)
    {
        levels = hierarchy.Levels;
        double lines = levels.Sum(level => (double)level.Sets * level.Ways * Copies(level));
        if (lines > hierarchy.MaxLines)
            throw new LimitExceededException(
                "cache lines", lines, hierarchy.MaxLines, "Use fewer cores or smaller caches, or raise maxLines.");

        byLevel = [.. levels.Select(_ => Array.Empty<Cache>())];
        for (int level = levels.Length - 1; level >= firstLevel; level--)
        {
            CacheLevel design = levels[level];
            bool tracksRepeats = level == hierarchy.FindFirstLevel(instructions: true)
                || level == hierarchy.FindFirstLevel(instructions: false);
            byLevel[level] = new Cache[Copies(design)];
            for (int core = 0; core < cores; core += design.SharedBy)
            {
                MemoryLevel? forInstructions = Below(level, core, instructions: true), forData = Below(level, core, instructions: false);
                byLevel[level][core / design.SharedBy] =
                    new(design, core, forInstructions, forData, timed: memory is not null, tracksRepeats);
            }
        }
        All = [.. byLevel.SelectMany(copies => copies)];

        int Copies(CacheLevel level) => (cores + level.SharedBy - 1) / level.SharedBy;

        MemoryLevel? Below(int level, int core, bool instructions) =>
            hierarchy.Find(level + 1, instructions) is int next and >= 0 ? this[next, core] : memory;
    }

    /// <summary>Every cache, from the cores outwards.</summary>
    public ImmutableArray<Cache> All { get; }

    public Cache this[int level, int core] => byLevel[level][core / levels[level].SharedBy];

    /// <summary>Applies a copy-back or an invalidation to each cache of one core, from the first level outwards.</summary>
    public void Maintain(in TraceRecord record, int core)
    {
        for (int level = 0; level < levels.Length; level++) this[level, core].Maintain(record, core);
    }

    public void Flush()
    {
        foreach (Cache cache in All) cache.Maintain(new(AccessKind.CopyBack, address: 0, size: 0), cache.FirstCore);
    }
}
