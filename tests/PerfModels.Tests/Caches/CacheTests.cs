using PerfModels.Caches;
using PerfModels.FollowerCore;

namespace PerfModels.Tests.Caches;

public class CacheTests
{
    private static readonly CacheLevel FourLines = new("C", 256, ways: 4);

    [Theory]
    [InlineData(ReplacementPolicy.Lru, 3, 10)]
    [InlineData(ReplacementPolicy.Lru, 4, 8)]
    [InlineData(ReplacementPolicy.Fifo, 3, 9)]
    [InlineData(ReplacementPolicy.Fifo, 4, 10)]
    public void BeladysSequenceShowsHisAnomalyUnderFifoOnly(ReplacementPolicy policy, int ways, int misses) =>
        Assert.Equal(misses, Run(new("C", 64 * ways, ways) { Replacement = policy }, 1, 2, 3, 4, 1, 2, 5, 1, 2, 3, 4, 5).Misses);

    // Figure 3 of Jaleel et al. (2010): a1 a2 a2 a1, a scan of four lines, then a1 a2.
    [Theory]
    [InlineData(ReplacementPolicy.Lru, 8)]
    [InlineData(ReplacementPolicy.Srrip, 6)]
    public void SrripKeepsItsWorkingSetThroughAScan(ReplacementPolicy policy, int misses) =>
        Assert.Equal(misses, Run(FourLines with { Replacement = policy }, 1, 2, 2, 1, 11, 12, 13, 14, 1, 2).Misses);

    // Looping over w + 1 lines, the evicted line is next needed after 1 to w accesses, all equally likely.
    [Fact]
    public void RandomReplacementMissesTwiceInEachLoopOfOneLineTooMany()
    {
        int[] loop = [.. Enumerable.Range(0, 50_000).Select(i => i % 5)];
        CacheLevel random = FourLines with { Replacement = ReplacementPolicy.Random, Seed = 7 };
        Expect.Close(2.0 / 5, Run(random, loop).MissRatio, relative: 0.02);
        Assert.Equal(Run(random, loop), Run(random, loop));
        Assert.NotEqual(Run(random, loop), Run(random with { Seed = 8 }, loop));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(-64)]
    public void TheStridePrefetcherNeedsThreeMissesToLearnEachOfTwoStreams(int stride)
    {
        int[] lines = [.. Enumerable.Range(0, 200).SelectMany(i => new[] { 100_000 + (i * stride), 900_000 + (i * 3) })];
        CacheCounts counts = Run(new("C", 32 << 10, ways: 8) { Prefetch = PrefetchPolicy.Stride }, lines);
        Assert.Equal((6, 2 * 198), (counts.Misses, counts.PrefetchMisses));
    }

    [Theory]
    [InlineData(ReplacementPolicy.Lru)]
    [InlineData(ReplacementPolicy.Fifo)]
    [InlineData(ReplacementPolicy.TreePlru)]
    [InlineData(ReplacementPolicy.Random)]
    [InlineData(ReplacementPolicy.Srrip)]
    public void APartitionShieldsALoopFromAStream(ReplacementPolicy policy)
    {
        MemoryTrace[] traces = [Reads([.. Enumerable.Range(0, 3000).Select(i => i % 3)]), Reads([.. Enumerable.Range(0, 3000)])];
        CacheLevel shared = FourLines with { SharedBy = 2, Replacement = policy };
        Assert.InRange(new CacheHierarchy([shared]).Simulate(traces)["C", 0].Misses, 100, 3000);
        Assert.Equal(3, new CacheHierarchy([shared with { WayMasks = [0b1110, 0b0001] }]).Simulate(traces)["C", 0].Misses);
    }

    [Fact]
    public void CopiesOfATraceShareNoLine() =>
        Assert.Equal(4, new CacheHierarchy([FourLines with { SharedBy = 2 }]).Simulate([Reads(1, 2, 1), Reads(1, 2, 1)])["C"].Misses);

    [Fact]
    public void ASplitSecondLevelGetsEachKindFromAUnifiedFirst()
    {
        var hierarchy = new CacheHierarchy(
            [FourLines, new("I", 256, 4) { Contents = CacheContents.Instructions }, new("D", 256, 4) { Contents = CacheContents.Data }]);
        CacheResult result =
            hierarchy.Simulate(new MemoryTrace("t", new TraceRecord[] { new(AccessKind.Fetch, 60, 8), new(AccessKind.Write, 640, 8) }));
        Assert.Equal((2, 2, 1, 1), (result["I"].Fetches, result["I"].Accesses, result["D"].Reads, result["D"].Accesses));
    }

    [Fact]
    public void RecordsThatNoFirstLevelServesAreReported()
    {
        TraceRecord[] records =
            [new(AccessKind.Fetch, 0, 4), new(AccessKind.Fetch, 4, 4), new(AccessKind.Fetch, 1UL << 63, 4), new(AccessKind.Modify, 0, 4)];
        CacheResult data = new CacheHierarchy([FourLines with { Contents = CacheContents.Data }, new("L2", 512, 4)])
            .Simulate(new MemoryTrace("t", records));
        Assert.Equal((3, 2, 1), (data.IgnoredRecords, data["C"].Accesses, data["L2"].Accesses));
        Assert.Contains("3 records were ignored", data.ToString(), StringComparison.Ordinal);
        Assert.Equal(
            1,
            new CacheHierarchy([FourLines with { Contents = CacheContents.Instructions }]).Simulate(new MemoryTrace("t", records))
                .IgnoredRecords);
    }

    [Fact]
    public void ResettingTheCountsKeepsTheContents()
    {
        var simulator = new CacheSimulator(new([FourLines]));
        simulator.Access(Reads(1, 2).ToArray());
        simulator.ResetCounts();
        simulator.Access(Reads(1, 2, 3).ToArray());
        Assert.Equal((3, 1), (simulator.Records, simulator.ToResult()["C"].Misses));
    }

    [Fact]
    public void LongRunsOfRepeatsAreAllCounted()
    {
        TraceRecord[] records = [.. Enumerable.Repeat(new TraceRecord(AccessKind.Modify, 60, 8), 200_000)];
        var simulator = new CacheSimulator(new([new("C", 1024, 4)]));
        simulator.Access(records);
        Assert.Equal(new() { Reads = 400_000, Writes = 400_000, ReadMisses = 2, BytesFromNext = 128 }, simulator.ToResult()["C"]);
    }

    [Fact]
    public void AccessesAllocateNothing()
    {
        TraceRecord[] records = new SyntheticTrace { Instructions = 20_000 }.Generate(seed: 1).ToArray();
        foreach (ReplacementPolicy policy in Enum.GetValues<ReplacementPolicy>())
        {
            var simulator =
                new CacheSimulator(new([FourLines with { Replacement = policy, Prefetch = PrefetchPolicy.Stride }, new("L2", 4096, 4)]));
            Assert.Equal(0, Allocation.BytesPerCall(() => simulator.Access(records), calls: 1));
        }
    }

    [Fact]
    public void TheSyntheticTraceFollowsItsRecipeAndItsSeed()
    {
        var recipe = new SyntheticTrace { Instructions = 50_000, AccessShare = 0.4, WriteShare = 0.25, ColdShare = 0, HotBytes = 6400 };
        TraceRecord[] records = recipe.Generate(seed: 1).ToArray();
        Assert.Equal(50_000, records.Count(record => record.Kind == AccessKind.Fetch));
        Expect.Close(5000, records.Count(record => record.Kind == AccessKind.Write), relative: 0.05);
        Assert.Equal(100, MissRatioCurve.Measure(recipe.Generate(seed: 1)).DistinctLines);
        Assert.Equal(records, recipe.Generate(seed: 1).ToArray());
        Assert.NotEqual(records, recipe.Generate(seed: 2).ToArray());
    }

    [Fact]
    public void ARunCanBeCancelled() =>
        Assert.Throws<OperationCanceledException>(
            () => new CacheHierarchy([FourLines]).Simulate(Reads(1), cancellationToken: new(canceled: true)));

    [Fact]
    public void BadDesignsAreRefusedByName()
    {
        Expect.Refused<ArgumentException>(() => new CacheLevel("L1", 48_000, ways: 12), "'L1'", "48000", "multiple of 768");
        Expect.Refused<ArgumentException>(() => new CacheLevel("L1", 4800, ways: 1, lineBytes: 48), "lineBytes", "power of two");
        Expect.Refused<ArgumentException>(() => FourLines with { WayMasks = [0x10] }, "0x10", "4 ways");
        Expect.Refused<ArgumentException>(() => new CacheHierarchy([FourLines with { WayMasks = [1, 2] }]), "2 way masks");
        Expect.Refused<ArgumentException>(() => new CacheHierarchy([FourLines, FourLines]), "'C'", "twice");
        Expect.Refused<ArgumentException>(
            () => new CacheHierarchy([FourLines with { SharedBy = 2 }, new("L2", 256, 4)]), "'L2'", "multiple of 2");
        Expect.Refused<ArgumentException>(() => FollowerCoreExamples.Table1.Caches["LLC"], "'LLC'", "'L3'");
        Expect.Refused<ArgumentException>(() => new TraceRecord(AccessKind.Read, ulong.MaxValue, 2), "past the end");
        Expect.Refused<ArgumentException>(() => new TraceRecord(AccessKind.Read, 0, 0), "size");
        Expect.Refused<ArgumentException>(() => AddressSpace.Translate(1UL << 60, core: 1), "0x1000000000000000", "52 bits");
        Expect.Refused<ArgumentException>(
            () => MissRatioCurve.Measure(new("t", new TraceRecord[] { new(AccessKind.Invalidate, 0, 0) })), "invalidates");
    }

    [Fact]
    public void WorkPastALimitIsRefused()
    {
        Expect.Refused<LimitExceededException>(() => new CacheSimulator(new([new("Huge", 1L << 62, ways: 1)])), "maxLines");
        Expect.Refused<LimitExceededException>(() => MissRatioCurve.Measure(Reads(1, 2, 3), maxLines: 2), "maxLines");
        Expect.Refused<LimitExceededException>(() => Reads(1, 2, 3).Load(maxRecords: 2), "maxRecords");
    }

    private static MemoryTrace Reads(params int[] lines) =>
        new("reads", lines.Select(line => new TraceRecord(AccessKind.Read, 64 * (ulong)line, 8)).ToArray());

    private static CacheCounts Run(CacheLevel level, params int[] lines) => new CacheHierarchy([level]).Simulate(Reads(lines))[level.Name];
}
