using PerfModels.Caches;
using PerfModels.FollowerCore;
using PerfModels.Formats;

namespace PerfModels.Tests.FollowerCore;

public class MulticoreTests
{
    private static readonly MulticoreDesign Table1 = FollowerCoreExamples.Table1;
    private static readonly MulticoreDesign OneChannel = Table1.With(dram: new() { Channels = 1 });
    private static readonly MemoryTrace Heavy = new SyntheticTrace { Instructions = 60_000, ColdShare = 0.5 }.Generate(1, "heavy").Load();
    private static readonly MemoryTrace Light =
        new SyntheticTrace { Instructions = 60_000, AccessShare = 0, CodeBytes = 64 }.Generate(2, "light").Load();

    [Fact]
    public void ThePresetIsTable1()
    {
        Assert.Equal([64 << 10, 32 << 10, 512 << 10, 8 << 20], Table1.Caches.Levels.Select(level => level.SizeBytes));
        Assert.Equal((8, 16, 4), (Table1.Caches["L2"].Ways, Table1.Caches["L3"].Ways, Table1.Caches["L3"].SharedBy));
        Expect.Close(8 * 2400e6 * 8, Table1.Dram.PeakBandwidth);
    }

    [Fact]
    public void FollowersCaptureContentionThatOneCoreAloneMisses()
    {
        FollowerComparison comparison = OneChannel.Compare([new(Heavy, followers: 3)]);
        Assert.InRange(OneChannel.Simulate([new(Heavy)]).Cores[0].Ipc / comparison.Baseline.Workloads[0].Ipc, 1.5, 4);
        Assert.InRange(comparison.MaxIpcError, 0, 2);
        Assert.Equal((true, false), (comparison.Followers.UsesFollowers, comparison.Baseline.UsesFollowers));
    }

    [Fact]
    public void OnRecordedProgramsFollowersStayWithinThePapersError()
    {
        foreach (string path in OutsideData.Files("samples/traces", "*.lackey.gz"))
            Expect.AtMost(Table1.Compare([new(TraceFile.Read(path).Load(), followers: 3)]).MaxIpcError, 2, what: path);
    }

    [Fact]
    public void NoCoreStarvesOnASaturatedChannel()
    {
        double[] rates = [.. OneChannel.SimulateBaseline([new(Heavy, followers: 7)]).Cores.Select(core => core.Ipc)];
        Expect.Close(rates.Max(), rates.Min(), relative: 0.03);
    }

    [Fact]
    public void EachGroupOfFourHasItsOwnLastLevel()
    {
        // Each copy loops over 48 KiB, so a last level of 64 KiB holds one copy and not two.
        var loop = new SyntheticTrace { Instructions = 60_000, AccessShare = 1, WriteShare = 0, CodeBytes = 64 };
        loop = loop with { ColdShare = 1, StreamShare = 1, ColdBytes = 48 << 10 };
        var small =
            Table1.With(new CacheHierarchy(Table1.Caches.Levels.Select(level => level.WithSize(level.Name == "L3" ? 64 << 10 : 4096))));
        var cores = small.Simulate([new(loop.Generate(1), followers: 4)]).Cores;
        Expect.Close(1000.0 / 8, cores[3].MemoryRequestsPerThousand, relative: 0.01);
        Expect.Close((768 + 1) / 60.0, cores[4].MemoryRequestsPerThousand);
    }

    [Fact]
    public void ManyCoresRunMixedTraces()
    {
        MemoryTrace brief = new("brief", Heavy.ToArray().AsMemory(0, 5000));
        MulticoreResult result = Table1.Simulate([new(brief, followers: 63), new(Light, new FollowerGroup(31), secondThread: brief)]);
        Assert.Equal(["brief", "light+brief"], result.Workloads.Select(workload => workload.Name));
        Assert.Equal((96, 94), (result.Cores.Length, result.Cores.Count(core => core.IsFollower)));
        Assert.Equal(result.Cores[64].LlcRequestsPerThousand, result.Cores[95].LlcRequestsPerThousand);
    }

    [Fact]
    public void APairIsSlowedByAHeavyNeighbourThatStartsOverAndNotByALightOne()
    {
        var small = OneChannel.With(new CacheHierarchy(Table1.Caches.Levels.Select(level => level.WithSize(8192))));
        PairSlowdown heavy = small.SimulatePair(Heavy, beside: new("short", Heavy.ToArray().AsMemory(0, 8000)));
        Assert.Equal(("heavy", "short"), (heavy.Job, heavy.Beside));
        Assert.InRange(heavy.Slowdown, 1.25, 2);
        Expect.Close(1, small.SimulatePair(Heavy, beside: Light).Slowdown, relative: 1e-3);
        Expect.Close(1, small.SimulatePair(Light, beside: Heavy).Slowdown, relative: 0.01);
    }

    [Fact]
    public void DemandsSumToTheRunAndItsUnstalledPartIsThatOfAFreeMemory()
    {
        CoreStatistics run = Table1.Simulate([new(Heavy)]).Cores[0];
        Expect.Close(run.Time, run.ToDemands().SoloTime);
        Expect.Close(60_000 / 4 / 3e9, run.Time * (1 - run.MemoryStallShare), relative: 0.1);
    }

    [Fact]
    public void DoubtsAreReported()
    {
        Assert.Contains(
            "full follower buffer", Assert.Single(Table1.Simulate([new(Heavy, new FollowerGroup(1, 5000, 4))]).Warnings),
            StringComparison.Ordinal);
        Assert.Contains(
            "1 copy-back", Assert.Single(Table1.Simulate([new(TraceFile.Parse("r 0 4\nc 0 0"))]).Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void AnEndlessRunReportsProgressAndCanBeCancelled()
    {
        using var source = new CancellationTokenSource();
        MemoryTrace endless = new SyntheticTrace { Instructions = long.MaxValue }.Generate(1);
        Assert.Throws<OperationCanceledException>(
            () => Table1.Simulate([new(endless, 1)], new OnReport<long>(_ => source.Cancel()), source.Token));
    }

    [Fact]
    public void BadSetUpsAreRefused()
    {
        MemoryTrace empty = new("empty", Array.Empty<TraceRecord>());
        Expect.Refused<ArgumentException>(() => new MulticoreDesign(new([new("L1", 4096, 4)])), "'L1'", "private cache for instructions");
        Expect.Refused<ArgumentException>(() => Table1.Simulate([]), "mainCores");
        Expect.Refused<ArgumentException>(() => Table1.Simulate([new(empty)]), "'empty'");
        Expect.Refused<ArgumentException>(() => Table1.SimulatePair(Light, beside: empty), "'empty'");
        Expect.Refused<ArgumentException>(() => new FollowerGroup([5, -1]), "-1");
        Expect.Refused<ArgumentException>(() => new DramDesign { ColumnTime = 14 }, "ColumnTime", "1e-9");
        Expect.Refused<ArgumentException>(() => new CoreDesign { Frequency = 3 }, "Frequency", "hertz");
    }
}
