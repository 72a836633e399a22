using PerfModels.Caches;
using PerfModels.FollowerCore;

namespace PerfModels.Tests.FollowerCore;

public class FollowerSystemTests
{
    private const int Lookups = 8 + 27;

    // At 1 GHz: 2 cycles on the bus, CL 10, tRCD 20, tRP 40, and 100 in the controller.
    private static readonly MulticoreDesign OneBank = FollowerCoreExamples.Table1.With(
        core: new() { Frequency = 1e9 },
        dram: new()
        {
            Channels = 1,
            Banks = 1,
            ChannelBandwidth = 32e9,
            ColumnTime = 10e-9,
            ActivateTime = 20e-9,
            PrechargeTime = 40e-9,
            ControllerTime = 100e-9,
        });

    [Fact]
    public void ARequestTakesTheTimeOfWhereItIsServed()
    {
        var system = new FollowerSystem(OneBank, [new(0)]);
        long Latency(ulong address, long cycle) => system.Send(0, new(RequestKind.Data, address, cycle)) - cycle;
        Assert.Equal(Lookups + 20 + 10 + 2 + 100, Latency(0, 0));
        Assert.Equal(8, Latency(0, 1000));
        Assert.Equal(Lookups + 10 + 2 + 100, Latency(64, 2000));
        Assert.Equal(Lookups + 40 + 20 + 10 + 2 + 100, Latency(8192, 3000));
    }

    [Fact]
    public void RequestsQueueForABankButNotBehindOneThatIsDueLater()
    {
        var system = new FollowerSystem(OneBank, [new(0)]);
        system.Send(0, new(RequestKind.Data, 0, 5000));
        long first = system.Send(0, new(RequestKind.Data, 8192, 0)), second = system.Send(0, new(RequestKind.Data, 2 * 8192, 0));
        Assert.Equal((Lookups + 172, 62), (first, second - first));
    }

    [Fact]
    public void EachFollowerReplaysAfterItsOwnDelay()
    {
        var system = new FollowerSystem(OneBank, [new([500, 200])]);
        (long, long) ReplayedBy(long cycle)
        {
            system.Send(0, new(RequestKind.Data, 0, cycle));
            return (system.TrafficOf(1).MemoryReads, system.TrafficOf(2).MemoryReads);
        }
        Assert.Equal([(0, 0), (0, 0), (0, 1), (0, 1), (1, 1)], new long[] { 0, 199, 200, 499, 500 }.Select(ReplayedBy));
    }

    [Fact]
    public void AFollowerKeepsTheKindAndTheLogicalCore()
    {
        var system = new FollowerSystem(OneBank, [new(1)]);
        system.Send(0, new(RequestKind.Instruction, 0, 0, Thread: 0));
        system.Send(0, new(RequestKind.Prefetch, 0, 1, Thread: 1));
        system.Send(0, new(RequestKind.Data, 0, 2, Thread: 1));
        system.Send(0, new(RequestKind.Write, 640, 3));
        system.Drain();
        Assert.All(
            [system.TrafficOf(0), system.TrafficOf(1)], traffic =>
                Assert.Equal((4, 2, 2), (traffic.L2Requests, traffic.LlcRequests, traffic.MemoryReads)));
    }

    // Core 2 keeps closing the row, so the follower falls behind. With one register it may not overlap misses to catch up.
    [Fact]
    public void AFollowerHasOnlyTheMissRegistersOfARealCore()
    {
        long ReplayedInTime(int registers)
        {
            MulticoreDesign design = OneBank.With(core: OneBank.Core with { MissRegisters = registers });
            var system = new FollowerSystem(design, [new([1_000_000]), new(0)]);
            long cycle = 0;
            for (ulong line = 0; line < 100; line++) cycle = system.Send(0, new(RequestKind.Data, 64 * line, cycle));
            for (long row = 0; row < 20; row++) system.Send(1, new(RequestKind.Data, 8192 * (ulong)row, 1_000_000 + (row * 210)));
            system.Send(1, new(RequestKind.Write, 0, 1_000_000 + cycle));
            return system.TrafficOf(1).MemoryReads;
        }
        Assert.Equal(100, ReplayedInTime(registers: 16));
        Assert.InRange(ReplayedInTime(registers: 1), 80, 99);
    }

    [Fact]
    public void AFullBufferHoldsTheMainCoreAndLosesNothing()
    {
        var system = new FollowerSystem(OneBank, [new([1000], bufferCapacity: 3)]);
        long[] accepted = [.. Enumerable.Range(0, 4).Select(i => system.Send(0, new(RequestKind.Write, 64 * (ulong)i, i)))];
        system.Drain();
        Assert.Equal([0, 1, 2, 1000], accepted);
        Assert.Equal((1, 4), (system.BufferStalls, system.TrafficOf(1).L2Requests));
    }

    [Fact]
    public void CopiesOfOneAddressFallInDifferentSetsAndBanks()
    {
        Assert.Equal(128, Enumerable.Range(0, 128).Select(core => AddressSpace.Translate(0x7000, core) / 64 % 8192).Distinct().Count());

        // With a bus that takes no time, only a shared bank could make a follower slower than its main core.
        var system = new FollowerSystem(
            OneBank.With(dram: OneBank.Dram with { Channels = 8, Banks = 16, ChannelBandwidth = 1e13 }), [new(63, spacing: 0)]);
        system.Send(0, new(RequestKind.Data, 0x7000, 0));
        system.Drain();
        Assert.All(Enumerable.Range(0, 64), core => Assert.Equal(131, system.TrafficOf(core).MemoryLatencyCycles));
    }

    [Fact]
    public void SendingAllocatesNothing()
    {
        var system = new FollowerSystem(FollowerCoreExamples.Table1, [new(7)]);
        long cycle = 0;
        Assert.Equal(
            0, Allocation.BytesPerCall(() => cycle = system.Send(0, new(RequestKind.Data, 64 * (ulong)cycle, cycle)), calls: 1000));
    }

    [Fact]
    public void BadRequestsAreRefused()
    {
        var system = new FollowerSystem(OneBank, [new(1)]);
        Expect.Refused<ArgumentException>(() => system.Send(1, new(RequestKind.Data, 0, 0)), "mainCore");
        Expect.Refused<ArgumentException>(() => system.Send(0, new(RequestKind.Data, 0, -1)), "cycle");
        Expect.Refused<ArgumentException>(() => system.Send(0, new(RequestKind.Data, 0, 0, Thread: 2)), "Thread");
        Expect.Refused<ArgumentException>(() => system.Send(0, default), "Size");
        Expect.Refused<ArgumentException>(() => new FollowerSystem(OneBank, [new(1000), new(1000)]), "2002 cores");
    }
}
