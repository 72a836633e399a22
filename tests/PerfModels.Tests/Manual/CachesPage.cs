using PerfModels.Caches;

namespace PerfModels.Tests.Manual;

public class CachesPage
{
    [Fact]
    public void ALoopThatFitsOnlyTheSecondLevel()
    {
        var caches = new CacheHierarchy(
        [
            new CacheLevel("L1D", 48 << 10, ways: 12) { Contents = CacheContents.Data, ClassifyMisses = true },
            new CacheLevel("L2", 1280 << 10, ways: 10) { Replacement = ReplacementPolicy.Srrip },
        ]);

        // Ten passes over 1,024 lines, which is 64 KiB.
        TraceRecord[] records = [.. Enumerable.Range(0, 10_240).Select(i => new TraceRecord(AccessKind.Read, (ulong)i % 1024 * 64, 8))];
        var trace = new MemoryTrace("loop", records);

        CacheResult result = caches.Simulate(trace);
        long? tooSmall = result["L1D"].CapacityMisses;  // 9216
        long fromMemory = result["L2"].Misses;          // 1024

        MissRatioCurve curve = MissRatioCurve.Measure(trace);
        double ratio = curve.MissRatio(64 << 10);       // 0.1

        var simulator = new CacheSimulator(caches);
        simulator.Access(records.AsSpan(0, 1024));
        simulator.ResetCounts();
        simulator.Access(records.AsSpan(1024));
        long whenWarm = simulator.ToResult()["L2"].Misses;  // 0

        Assert.Equal((9216, 1024, 0.1, 0), (tooSmall, fromMemory, ratio, whenWarm));
    }
}
