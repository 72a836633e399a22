using FsCheck;
using PerfModels.Caches;
using PerfModels.FollowerCore;

namespace PerfModels.Properties.FollowerCore;

public class FollowerLaws
{
    [Law]
    public void WithNoFollowersTheRunIsTheBaseline(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        MulticoreDesign design = Design(random);
        MemoryTrace trace = new("trace", Program(random));
        int cores = random.Next(1, 6);
        Assert.Equal(
            design.SimulateBaseline([new(trace, cores - 1)]).ToCsv(),
            design.Simulate(Enumerable.Repeat(new MainCore(trace), cores)).ToCsv());
    }

    [Law]
    public void ChunkingChangesNothing(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        MulticoreDesign design = Design(random);
        MainCore[] whole = MainCores(random);
        MemoryTrace Chunk(MemoryTrace trace) => RandomCaches.Chunked(random, trace.ToArray());
        var chunked = whole.Select(main =>
            new MainCore(Chunk(main.Threads[0]), main.Followers, main.Threads.Skip(1).Select(Chunk).SingleOrDefault()));
        Assert.Equal(design.Simulate(whole).ToCsv(), design.Simulate(chunked).ToCsv());
    }

    [Law]
    public void FollowersReplayEveryRequestAndNoCoreBeatsItsWidth(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        MulticoreDesign design = Design(random);
        var cores = design.Simulate(MainCores(random)).Cores;
        for (int core = 0; core < cores.Length; core++)
        {
            Assert.InRange(cores[core].Ipc, double.Epsilon, design.Core.IssueWidth);
            Assert.InRange(cores[core].MemoryStallShare, 0, 1);
            if (cores[core].IsFollower) Assert.Equal(cores[core - 1].L2RequestsPerThousand, cores[core].L2RequestsPerThousand);
        }
    }

    // The timed core's fetch buffer hides repeated fetches, which only SRRIP and a prefetching instruction cache would notice.
    // Below the first level, it treats a read without prefetch as any other.
    [Law]
    public void OneTimedCoreMakesTheRequestsThatTheUntimedCachesCount(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        MulticoreDesign design = Design(random);
        design = design.With(
            design.Caches.With(design.Caches["L1I"] with { Replacement = ReplacementPolicy.Lru, Prefetch = PrefetchPolicy.None }));
        MemoryTrace trace =
            new("trace", Program(random).Where(record => record.Kind != AccessKind.ReadWithoutPrefetch).Append(default).ToArray());
        CoreStatistics timed = design.Simulate([new(trace)]).Cores[0];
        CacheResult counted = design.Caches.Simulate(trace);
        Expect.Close(counted["L2"].Accesses, timed.L2RequestsPerThousand * timed.Instructions / 1000);
        Expect.Close(counted["L3"].Accesses, timed.LlcRequestsPerThousand * timed.Instructions / 1000);
    }

    private static MulticoreDesign Design(Random random) =>
        new(
            new([
                RandomCaches.Level(random, "L1I", CacheContents.Instructions), RandomCaches.Level(random, "L1D", CacheContents.Data),
                RandomCaches.Level(random, "L2"), RandomCaches.Level(random, "L3", sharedBy: random.Pick(1, 2, 3)),
            ]),
            new()
            {
                IssueWidth = random.Pick(1, 3, 4),
                WindowSize = random.Pick(2, 7, 64),
                MissRegisters = random.Pick(1, 3, 16),
                WriteBuffers = random.Pick(1, 8),
            },
            new()
            {
                Channels = random.Pick(1, 2, 3),
                Banks = random.Pick(1, 3, 8),
                RowBytes = random.Pick(64, 1000),
                WriteQueue = random.Pick(1, 32),
            });

    private static MainCore[] MainCores(Random random) =>
    [
        .. Enumerable.Range(0, random.Next(1, 4)).Select(_ => new MainCore(
            new("trace", Program(random)),
            new FollowerGroup(random.Next(3), random.Pick(0, 100, 10_000), random.Pick(1, 5, 4096)),
            random.Next(3) == 0 ? new("trace", Program(random)) : null)),
    ];

    private static TraceRecord[] Program(Random random)
    {
        byte Register() => (byte)random.Next(4);
        TraceRecord WithRegisters(TraceRecord record) =>
            record.Kind == AccessKind.Fetch
                ? TraceRecord.Instruction(record.Address, record.Size, [Register(), Register()], [Register()])
                : record;
        return [.. RandomCaches.Records(random, random.Next(1, 100)).Select(WithRegisters)];
    }
}
