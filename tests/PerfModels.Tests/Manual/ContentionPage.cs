using PerfModels.Mva;
using PerfModels.Numa;

namespace PerfModels.Tests.Manual;

public class ContentionPage
{
    [Fact]
    public void Runs()
    {
        var fit = ContentionFit.Fit(MachineTopology.SingleDomain(cores: 12), [new(Jobs: 1, Time: 28.0), new(Jobs: 12, Time: 99.7)]);
        double seconds = fit.Predict(jobs: 6).Group().Time; // 51.0
        Assert.Equal(51.0, seconds, 0.05);

        var solo = new SoloRun(elapsed: 30, stalledShare: 0.3, cpuTime: 26, [new DiskActivity("sda", requestsPerSecond: 20, serviceTime: 0.005)]);
        JobDemands demands = solo.Demands; // core 18.2 s, memory 7.8 s, sda 3 s, delay 1 s
        Expect.Close([18.2, 7.8, 3, 1], [demands.Core, demands.Memory, demands.Disks["sda"], demands.Delay]);

        var machine = MachineTopology.Symmetric(domains: 2, coresPerDomain: 8);
        var model = new ContentionModel(machine,
        [
            new JobGroup("solver", fit.Demands, count: 6, new JobLayout { Domains = [0] }),
            new JobGroup("backup", demands, count: 4, new JobLayout { Pages = PagePolicy.Interleaved }),
        ]);
        GroupPrediction solver = model.Predict().Group("solver");
        Assert.True(solver.Time > seconds);

        var workspace = new MvaWorkspace();
        Span<TimeBreakdown> times = stackalloc TimeBreakdown[2];
        model.Predict(counts: [7, 4], times, workspace);
        Assert.True(times[0].Total > solver.Time);
    }
}
