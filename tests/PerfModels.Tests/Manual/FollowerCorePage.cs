using PerfModels.Caches;
using PerfModels.FollowerCore;

namespace PerfModels.Tests.Manual;

public class FollowerCorePage
{
    [Fact]
    public void MixedWorkloadsAndTheOtherModels()
    {
        MulticoreDesign machine = FollowerCoreExamples.Table1.With(dram: new DramDesign { Channels = 2 });
        MemoryTrace heavy = new SyntheticTrace { Instructions = 50_000, ColdShare = 0.5 }.Generate(seed: 1, "heavy");
        MemoryTrace light = new SyntheticTrace { Instructions = 50_000, ColdShare = 0.01 }.Generate(seed: 2, "light");

        MulticoreResult result = machine.Simulate(
        [
            new MainCore(heavy, followers: 3),
            new MainCore(light, new FollowerGroup(delays: [50, 200, 400]), secondThread: light),
        ]);
        CoreStatistics first = result.Workloads[0];  // the mean of cores 0 to 3; its BandwidthClass is High

        JobDemands demands = machine.Simulate([new MainCore(heavy)]).Cores[0].ToDemands();
        PairSlowdown slowdown = machine.SimulatePair(light, beside: heavy);

        Assert.Equal((8, BandwidthClass.High), (result.Cores.Length, first.BandwidthClass));
        Assert.InRange(demands.StalledShare, 0.05, 1);
        Assert.InRange(slowdown.Slowdown, 1, 2);
    }

    [Fact]
    public void ACoreOfYourOwn()
    {
        var system = new FollowerSystem(FollowerCoreExamples.Table1, [new FollowerGroup(count: 3)]);

        // The simplest core there is: it misses on each line in turn, and waits for the data.
        long cycle = 0;
        for (ulong address = 0; address < 64_000; address += 64)
            cycle = system.Send(mainCore: 0, new CoreRequest(RequestKind.Data, address, cycle));
        system.Drain();
        long reads = system.TrafficOf(core: 3).MemoryReads;  // 1000

        Assert.Equal(1000, reads);
    }
}
