using PerfModels.Caches;

namespace PerfModels.Tests.Caches;

public class NaiveModelTests
{
    [Theory]
    [InlineData(1, false)]
    [InlineData(1, true)]
    [InlineData(2, false)]
    [InlineData(2, true)]
    public void EveryCountOfRandomHierarchiesEqualsThatOfANaiveModel(int cores, bool maintenance)
    {
        for (int seed = 0; seed < 80; seed++)
        {
            var random = new Random(seed);
            CacheHierarchy hierarchy = RandomCaches.Hierarchy(random);
            var simulator = new CacheSimulator(hierarchy, cores);
            NaiveCache[][] naive = BuildNaive(hierarchy, cores);
            foreach (TraceRecord[] turn in RandomCaches.Records(random, 300, maintenance).Chunk(25))
            {
                int core = random.Next(cores);
                simulator.Access(turn, core);
                foreach (TraceRecord record in turn) Apply(record, [.. naive.Select(copies => copies[core])], hierarchy, core);
            }
            CacheResult result = simulator.ToResult();
            for (int i = 0; i < naive.Length; i++)
            {
                CacheLevel level = hierarchy.Levels[i];
                for (int core = 0; core < cores; core += level.SharedBy)
                    Assert.Equal(
                        (seed, level.Name, naive[i][core].Counts),
                        (seed, level.Name, level.SharedBy > 1 ? result[level.Name] : result[level.Name, core]));
            }
        }
    }

    private static NaiveCache[][] BuildNaive(CacheHierarchy hierarchy, int cores)
    {
        NaiveCache[][] naive = [.. hierarchy.Levels.Select(_ => new NaiveCache[cores])];
        for (int i = naive.Length - 1; i >= 0; i--)
        {
            CacheLevel level = hierarchy.Levels[i];
            int next = level.Name == "L1I" ? i + 2 : i + 1;
            for (int core = 0; core < cores; core++)
                naive[i][core] = core % level.SharedBy > 0 ? naive[i][core - 1] : new(level, naive.ElementAtOrDefault(next)?[core]);
        }
        return naive;
    }

    private static void Apply(TraceRecord record, NaiveCache[] caches, CacheHierarchy hierarchy, int core)
    {
        if (record.Kind is AccessKind.CopyBack or AccessKind.Invalidate)
        {
            foreach (NaiveCache cache in caches) cache.Maintain(record, core);
            return;
        }
        NaiveCache first = caches[record.Kind == AccessKind.Fetch || hierarchy.Levels[0].Name == "L1U" ? 0 : 1];
        AccessKind[] kinds = record.Kind == AccessKind.Modify ? [AccessKind.Read, AccessKind.Write] : [record.Kind];
        foreach (AccessKind kind in kinds) first.Access(kind, record.Address, record.Size, core);
    }
}
