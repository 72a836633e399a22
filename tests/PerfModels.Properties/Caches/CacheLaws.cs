using FsCheck;
using PerfModels.Caches;

namespace PerfModels.Properties.Caches;

public class CacheLaws
{
    [Law]
    public void MoreWaysInTheSameSetsNeverMissMoreUnderLru(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        var trace = new MemoryTrace("trace", RandomCaches.Records(random, 500));
        int sets = random.Next(1, 8);
        long[] misses = [.. Enumerable.Range(1, 20).Select(
            ways => new CacheHierarchy([new("C", sets * ways * 32, ways, 32)]).Simulate(trace)["C"].Misses)];
        Assert.Equal(misses.OrderDescending(), misses);
    }

    [Law]
    public void HitsAndMissesSumToTheLinesThatTheRecordsTouch(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        TraceRecord[] records = RandomCaches.Records(random, 300);
        CacheLevel level = AnyPolicy(random, RandomCaches.Level(random, "C")) with { ClassifyMisses = random.Next(2) == 0 };
        CacheCounts counts = new CacheHierarchy([level]).Simulate(new MemoryTrace("trace", records))["C"];
        long Lines(TraceRecord record) => (((long)(record.Address % (ulong)level.LineBytes) + record.Size - 1) / level.LineBytes) + 1;
        Assert.Equal(records.Sum(record => Lines(record) * (record.Kind == AccessKind.Modify ? 2 : 1)), counts.Hits + counts.Misses);
        Assert.InRange(counts.Misses, 1, counts.Accesses);
        Assert.InRange(counts.CapacityMisses ?? 0, 0, counts.Misses);
    }

    [Law]
    public void TheMissCurveEqualsSimulation(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        var trace = new MemoryTrace("trace", RandomCaches.Records(random, random.Next(1500)));
        var (contents, lineBytes) = (random.Pick(Enum.GetValues<CacheContents>()), random.Pick(8, 16, 64));
        var curve = MissRatioCurve.Measure(trace, contents, lineBytes);
        foreach (int lines in new[] { 1, random.Next(2, 20), random.Next(20, 400) })
        {
            CacheCounts counts =
                new CacheHierarchy([new("C", lines * lineBytes, lines, lineBytes) { Contents = contents }]).Simulate(trace)["C"];
            Assert.Equal((counts.Accesses, counts.Misses), (curve.Accesses, curve.Misses(lines * lineBytes)));
        }
    }

    [Law]
    public void ChunkingChangesNothing(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        var hierarchy = new CacheHierarchy(RandomCaches.Hierarchy(random).Levels.Select(level => AnyPolicy(random, level)));
        TraceRecord[] records = RandomCaches.Records(random, 400, maintenance: true);
        Assert.Equal(
            hierarchy.Simulate(new MemoryTrace("trace", records)).ToCsv(),
            hierarchy.Simulate(RandomCaches.Chunked(random, records)).ToCsv());
    }

    [Law]
    public void AResetSimulatorIsLikeANewOne(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        var hierarchy = new CacheHierarchy(RandomCaches.Hierarchy(random).Levels.Select(level => AnyPolicy(random, level)));
        TraceRecord[] records = RandomCaches.Records(random, 400);
        var simulator = new CacheSimulator(hierarchy);
        simulator.Access(RandomCaches.Records(random, 400));
        simulator.Reset();
        simulator.Access(records);
        Assert.Equal(hierarchy.Simulate(new MemoryTrace("trace", records)).ToCsv(), simulator.ToResult().ToCsv());
    }

    [Law]
    public void AddressSpacesAreDisjointAndKeepDistances(DoNotSize<int> seed)
    {
        const long Reach = 1L << 51;
        var random = new Random(seed.Item);
        int[] cores = [.. new[] { 0, 1, random.Next(1024), random.Next(1024), 1022, 1023 }.Distinct()];
        var spaces = cores.SelectMany(core => new[] { (Core: core, Thread: 0), (Core: core, Thread: 1) }).ToArray();
        long address = random.NextInt64(-Reach, Reach);
        foreach (var space in spaces)
        {
            ulong Translate(long own) => AddressSpace.Translate((ulong)own, space.Core, space.Thread);
            Assert.Equal((ulong)(address + Reach), Translate(address) - Translate(-Reach));
            Assert.All(
                spaces.Except([space]), other =>
                    Assert.True(AddressSpace.Translate((ulong)address, other.Core, other.Thread) - Translate(-Reach) >= 2 * Reach));
        }
    }

    private static CacheLevel AnyPolicy(Random random, CacheLevel level) =>
        level with
        {
            Replacement = random.Pick(Enum.GetValues<ReplacementPolicy>()),
            Prefetch = random.Pick(Enum.GetValues<PrefetchPolicy>()),
        };
}
