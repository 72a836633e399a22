using PerfModels.Caches;
using PerfModels.FollowerCore;

namespace PerfModels.Tests.FollowerCore;

/// <summary>Programs whose time has a closed form, each bound by one limit of the machine.</summary>
public class CoreTimingTests
{
    private const int Count = 40_000;

    // At 1 GHz a nanosecond is a cycle. A load from memory takes 4 + 8 + 27 in the caches, then 1 on the bus and 160 in the controller.
    private const int MissCycles = 200;

    private static readonly MulticoreDesign Machine = FollowerCoreExamples.Table1.With(
        core: new() { Frequency = 1e9 },
        dram: new() { ChannelBandwidth = 64e9, ColumnTime = 0, ActivateTime = 0, PrechargeTime = 0, ControllerTime = 160e-9 });

    private static readonly TraceRecord Plain = new(AccessKind.Fetch, 0, 4);
    private static readonly TraceRecord Dependent = TraceRecord.Instruction(0, 4, sources: [1], destinations: [1]);

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(6)]
    public void IndependentInstructionsFillTheIssueWidth(int width) =>
        Expect.Close(
            MissCycles + ((double)Count / width), Run(Machine.With(core: Machine.Core with { IssueWidth = width }), _ => [Plain]).Cycles,
            0, absolute: 5);

    [Fact]
    public void AChainOfInstructionsTakesACycleEach() => Expect.Close(1, Run(Machine, _ => [Dependent]).Ipc, relative: 0.01);

    [Fact]
    public void AChainOfHitsTakesTheFirstLevelsLatencyEach() =>
        Expect.Close(0.25, Run(Machine, _ => [Dependent, Load(0)]).Ipc, relative: 0.01);

    [Fact]
    public void APointerChaseTakesAWholeMissEach()
    {
        CoreStatistics core = Run(Machine, i => [Dependent, Load(i)]);
        Expect.Close(MissCycles, core.Cycles / Count, relative: 1e-3);
        Assert.Equal(161, core.MemoryLatencyCycles);
        Expect.Close(1, core.MemoryStallShare, relative: 0.01);
        Expect.Close(Count * 64.0 / Machine.Dram.PeakBandwidth, core.ToDemands().Memory, relative: 0.01);
        Expect.Close(Count, core.ToRun().Rates["memory_requests"] * core.Time, relative: 0.01);
        Expect.Close(Count, core.ToRun().Rates["instructions"] * core.Time);
    }

    // Little's law. A register is held from the first level's miss until the data is back.
    [Theory]
    [InlineData(1, AccessKind.Read)]
    [InlineData(16, AccessKind.Read)]
    [InlineData(4, AccessKind.Write)]
    public void IndependentMissesOverlapUpToTheMissRegisters(int registers, AccessKind kind) =>
        Expect.Close(
            registers / (MissCycles - 4.0),
            Run(Machine.With(core: Machine.Core with { MissRegisters = registers }), i => [Plain, Load(i, kind)]).Ipc, relative: 0.01);

    [Fact]
    public void IndependentMissesOverlapUpToTheWindow() =>
        Expect.Close(
            8.0 / MissCycles, Run(Machine.With(core: Machine.Core with { WindowSize = 8 }), i => [Plain, Load(i)]).Ipc, relative: 0.01);

    [Fact]
    public void ALoadOfALineOnItsWayWaitsForIt() =>
        Expect.Close(
            2.0 / MissCycles,
            Run(Machine, i => i % 2 == 0 ? [TraceRecord.Instruction(0, 4, [1], []), Load(i, AccessKind.Write)] : [Dependent, Load(i - 1)])
                .Ipc, 0.01);

    [Theory]
    [InlineData(AccessKind.Read, 8)]
    [InlineData(AccessKind.Write, 64)]
    public void AStreamIsHeldToThePeakBandwidth(AccessKind kind, int size)
    {
        var caches = new CacheHierarchy(Machine.Caches.Levels.Select(level => level.WithSize(4096)));
        var narrow = Machine.With(caches, dram: Machine.Dram with { Channels = 3, ChannelBandwidth = 0.7e9 });
        Expect.Close(2.1e9, Run(narrow, i => [Plain, new(kind, Load(i).Address, size)]).Bandwidth, relative: 0.02);
    }

    [Fact]
    public void PrefetchingShortensAChaseThroughConsecutiveLines()
    {
        var prefetching =
            Machine.With(Machine.Caches.With(Machine.Caches["L2"] with { Prefetch = PrefetchPolicy.Stride, PrefetchDegree = 32 }));
        Expect.Close(4 + 8, Run(prefetching, i => [Dependent, Load(i)]).Cycles / Count, relative: 0.02);
    }

    [Fact]
    public void TwoThreadsShareTheWidthAndFillEachOthersGaps()
    {
        Expect.Close(4, RunTwo(_ => [Plain]).Ipc, relative: 0.02);
        Expect.Close(2, RunTwo(_ => [Dependent]).Ipc, relative: 0.02);
        Expect.Close(2.0 / MissCycles, RunTwo(i => [Dependent, Load(i)]).Ipc, relative: 0.02);
    }

    [Fact]
    public void EachAccessOfATraceWithoutFetchesIsAnInstruction() => Assert.Equal(Count, Run(Machine, i => [Load(i)]).Instructions);

    // Each miss register carries 64 B in about 200 ns, which is 0.32 GB/s.
    [Theory]
    [InlineData(1, BandwidthClass.Low)]
    [InlineData(4, BandwidthClass.Medium)]
    [InlineData(8, BandwidthClass.High)]
    public void BandwidthIsClassedAsInTable2(int registers, BandwidthClass expected) =>
        Assert.Equal(
            expected, Run(Machine.With(core: Machine.Core with { MissRegisters = registers }), i => [Plain, Load(i)]).BandwidthClass);

    private static TraceRecord Load(int line, AccessKind kind = AccessKind.Read) => new(kind, (1UL << 30) + (64 * (ulong)line), 8);

    private static MemoryTrace Program(Func<int, TraceRecord[]> instruction) =>
        new("program", Enumerable.Range(0, Count).SelectMany(instruction).ToArray());

    private static CoreStatistics Run(MulticoreDesign design, Func<int, TraceRecord[]> instruction) =>
        design.Simulate([new(Program(instruction))]).Cores[0];

    private static CoreStatistics RunTwo(Func<int, TraceRecord[]> instruction) =>
        Machine.Simulate([new(Program(instruction), new FollowerGroup(0), Program(instruction))]).Cores[0];
}
