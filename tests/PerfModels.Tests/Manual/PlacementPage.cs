using System.Collections.Immutable;
using PerfModels.Bfo;
using PerfModels.Numa;
using PerfModels.Placement;

namespace PerfModels.Tests.Manual;

public class PlacementPage
{
    [Fact]
    public void Runs()
    {
        var matrix = InterferenceMatrix.Calibrate(
        [
            new("scan", beside: "scan", 1.15), new("scan", beside: "lookup", 1.05),
            new("lookup", beside: "scan", 1.90), new("lookup", beside: "lookup", 1.05),
        ]);
        var cluster = new PlacementCluster(new NodeType("small", cores: 4, matrix), nodes: 2);
        cluster.AddResident(new PlacementJob("search", "lookup") { MaxSlowdown = 1.5 }, "small-1");
        cluster.AddResident(new PlacementJob("backup", "scan"), "small-2");

        var job = new PlacementJob("report", "scan");
        PlacementScore best = cluster.Best(job); // small-2: slowdown 1.15, cost 1.30
        PlacementRefusal why = cluster.Score(job, "small-1").Refusal; // ResidentSlowdown
        Assert.Equal(("small-2", PlacementRefusal.ResidentSlowdown), (best.Node, why));
        Expect.Close([1.15, 1.30], [best.Slowdown, best.Cost]);

        while (best.Fits && !cluster.TryReserve(best)) best = cluster.Best(job);
        Assert.NotNull(cluster.Find("report"));

        PlacementPlan plan = cluster.Plan([new("a", "lookup"), new("b", "scan"), new("c", "scan") { Cores = 8 }]);
        UnplacedJob left = plan.Unplaced[0]; // c: Cores
        bool applied = cluster.TryApply(plan);
        PlacementPlan moves = cluster.Rebalance(new RebalanceOptions { MoveCost = 0.1, MaxMoves = 4 });
        Assert.Equal(("c", PlacementRefusal.Cores, true, 0), (left.Job.Name, left.Refusal, applied, moves.Moves.Length));

        var profiles = new ContentionModel(
            MachineTopology.Symmetric(domains: 2, coresPerDomain: 8),
            [new JobGroup("scan", new JobDemands(core: 6, memory: 4)), new JobGroup("lookup", new JobDemands(core: 9, memory: 1))]);
        var large = new NodeType("large", profiles)
        {
            MemoryBytes = 256L << 30,
            Power = new NodePower(staticPower: 90, ("scan", 12), ("lookup", 7)),
            PowerCap = 200,
        };
        cluster.AddNode("large-1", large);
        Assert.Equal("large-1", cluster.Best(job).Node);

        cluster = new(new("own", MachineTopology.SingleDomain(4), new TenPercentEach()), nodes: 1);
        cluster.Reserve(job);
        Expect.Close(1.1, cluster.Best(job).Slowdown);
    }

    private sealed class TenPercentEach : IPlacementCostModel
    {
        public ImmutableArray<string> JobTypes => ["scan", "lookup"];

        public void Predict(ReadOnlySpan<RunningJob> jobs, Span<double> slowdowns) => slowdowns.Fill(1 + 0.1 * (jobs.Length - 1));
    }
}
