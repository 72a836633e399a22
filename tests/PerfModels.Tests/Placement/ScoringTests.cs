using System.Collections.Immutable;
using PerfModels.Bfo;
using PerfModels.Numa;
using PerfModels.Placement;
using PerfModels.Power;
using static PerfModels.Tests.Placement.Examples;

namespace PerfModels.Tests.Placement;

public class ScoringTests
{
    private static readonly NodePower Power = new(staticPower: 50, ("hog", 21), ("frail", 19), ("calm", 10));

    [Theory]
    [InlineData(PlacementObjective.MeanSlowdown, 1.05 + 0.9)]
    [InlineData(PlacementObjective.WorstSlowdown, 1.9)]
    [InlineData(PlacementObjective.Throughput, 2 - 1 / 1.05 - 1 / 1.9)]
    [InlineData(PlacementObjective.Energy, 21 + 50 * (1.05 + 1.9) / 2 - 50)]
    public void ACostCountsTheHarmToResidents(PlacementObjective objective, double cost)
    {
        var score = Cluster(new("n", 2, Matrix) { Power = Power }, objective, "frail").Score(Job("hog"), "n-1");
        Expect.Close([cost, 1.05], [score.Cost, score.Slowdown]);
    }

    [Fact]
    public void RanksNodesWithPointsAndReasons()
    {
        var cluster = OfCores(2, "frail1", "calm1 calm2", "hog1", "calm3");
        var ranking = cluster.Rank(Job("hog"));
        Assert.Equal(["n-4", "n-3", "n-1", "n-2"], ranking.Scores.Select(score => score.Node));
        Assert.Equal([100, 42, 1, 0], ranking.Points); // 100 − 99 · (1.6 − 1.1) / (1.95 − 1.1)
        Assert.Contains("Cores", ranking.ToString(), StringComparison.Ordinal);

        var top = new PlacementScore[9];
        Assert.Equal(ranking.Scores.Take(3), top.Take(cluster.Top(Job("hog"), top)));
        Assert.Equal("n-3", cluster.Best(Job("hog"), where: node => node != "n-4").Node);
        Assert.Equal(PlacementRefusal.NoNodes, cluster.Best(Job("hog"), where: _ => false).Refusal);
        Assert.Equal([100, 100], OfCores(2, "", "").Rank(Job("hog")).Points);
    }

    [Fact]
    public void EachFilterGivesItsReason()
    {
        var matrix = Matrix.WithPairs([PairSlowdown.CannotCoRun("calm", "frail")]);
        var cluster = new PlacementCluster(new("n", 3, matrix) { MemoryBytes = 1000, Power = Power, PowerCap = 84 }, 1);
        cluster.AddResident(Job("frail1") with { MemoryBytes = 600, MaxSlowdown = 1.5 }, "n-1");

        Refuses(Job("frail") with { Cores = 3 }, PlacementRefusal.Cores, "2 free cores");
        Refuses(Job("frail") with { MemoryBytes = long.MaxValue }, PlacementRefusal.Memory, "400 free bytes");
        Refuses(Job("calm"), PlacementRefusal.CannotCoRun, "together with 'frail1'");
        Refuses(Job("frail") with { MaxSlowdown = 1.1 }, PlacementRefusal.OwnSlowdown, "'frail' would slow to 1.2, and its limit is 1.1");
        Refuses(Job("hog"), PlacementRefusal.ResidentSlowdown, "'frail1' (frail) would slow to 1.9");
        Assert.True(cluster.Reserve(Job("frail2") with { MaxSlowdown = 1.2, MemoryBytes = 400 }).Fits);
        cluster.Release("frail2");
        cluster.Reserve(Job("frail2"));
        Refuses(Job("frail"), PlacementRefusal.PowerCap, "90.714 W"); // 50 + 3 · 19 / 1.4

        void Refuses(PlacementJob job, PlacementRefusal refusal, string reason)
        {
            Assert.Equal((refusal, null, double.PositiveInfinity),
                (cluster.Best(job).Refusal, cluster.Best(job).Node, cluster.Best(job).Cost));
            Assert.Equal(refusal, cluster.Score(job, "n-1").Refusal);
            Assert.Contains(reason, cluster.Explain(job, "n-1").ToString(), StringComparison.Ordinal);
        }
    }

    [Fact]
    public void AResidentPastItsLimitBarsOnlyJobsThatHarmIt()
    {
        var cluster = OfCores(4, "hog1");
        cluster.AddResident(Job("hog2") with { MaxSlowdown = 1.1 }, "n-1");
        Assert.Contains("Past their slowdown limits: 'hog2'.", cluster.Snapshot().Warnings);
        Assert.True(cluster.Best(Job("calm")).Fits);
        Assert.Equal(PlacementRefusal.ResidentSlowdown, cluster.Best(Job("frail")).Refusal);
        cluster.Reserve(Job("calm"));
        Assert.Contains("Slowdowns among three or more jobs are extrapolated from pairs.", cluster.Snapshot().Warnings);
    }

    [Fact]
    public void ExplainsWhoSlowsWhom()
    {
        var effects = OfCores(4, "hog calm").Explain(Job("frail"), "n-1").Effects;
        Assert.Equal(["hog", "calm"], effects.Select(effect => effect.Job.Name));
        Expect.Close([1, 1.05, 0.9, 1.1, 1.11, 0.02], [.. effects.SelectMany(one => new[] { one.Before, one.After, one.AddsToNewcomer })]);
    }

    [Fact]
    public void AnUnprofiledJobIsTheWorstVictimAndTheWorstAggressor()
    {
        var cluster = OfCores(2, "calm", "new1");
        var score = cluster.Score(Job("mystery"), "n-1");
        Assert.True(score.IsUnprofiled);
        Expect.Close([1.02, 1.02 + 0.1, 1.9], [score.Slowdown, score.Cost, cluster.Score(Job("mystery"), "n-2").Slowdown]);
        Assert.Equal(["No profile of 'new': the worst is assumed."], cluster.Snapshot().Warnings);
        Assert.Equal(21, Power.DynamicPower("mystery"));

        var strict = new PlacementCluster(new("n", 2, Matrix), 1, new() { RefuseUnprofiled = true });
        Assert.Equal(PlacementRefusal.Unprofiled, strict.Best(Job("mystery")).Refusal);
        foreach (var method in Enum.GetValues<PlanMethod>())
            Assert.Equal([new(Job("mystery"), PlacementRefusal.Unprofiled)],
                strict.Plan(Jobs("mystery hog"), new() { Method = method }).Unplaced);
    }

    [Fact]
    public void AMissingPairIsTheWorstOfItsRowAndColumn()
    {
        var matrix = InterferenceMatrix.Calibrate(Matrix.Pairs().Where(pair => (pair.Job, pair.Beside) != ("calm", "frail")));
        var cluster = Cluster(new("n", 2, matrix), default, "frail");
        Expect.Close(1.2, cluster.Best(Job("calm")).Slowdown);
        Assert.Contains("missing", Assert.Single(cluster.Snapshot().Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void ChoosesTheDomainUnderMemoryContention()
    {
        var cluster = Cluster(new("n", Contention, new()), default, "");
        cluster.AddResident(Job("hog1"), "n-1", domain: 0);
        cluster.AddResident(Job("calm1"), "n-1", domain: 1);

        // Two jobs, stalled for shares p and q of their time alone, both slow by p · q.
        var best = cluster.Best(Job("hog"));
        Expect.Close([1, 1.05, 1.1, 1.25], [best.Domain, best.Slowdown, best.Cost, cluster.Score(Job("hog"), "n-1", domain: 0).Slowdown]);
        Expect.Close(1.5, cluster.Score(Job("mystery"), "n-1", domain: 0).Slowdown);
        Assert.Equal(PlacementRefusal.Cores, cluster.Best(Job("hog") with { Cores = 2 }).Refusal);
    }

    [Fact]
    public void WithoutASecondMatrixDomainsShareOnlyTheirBans()
    {
        var matrix = Matrix.WithPairs([PairSlowdown.CannotCoRun("calm", "frail")]);
        var cluster = Cluster(new("n", MachineTopology.Symmetric(2, 2), matrix), default, "frail");
        Assert.Equal((1, 1.0), (cluster.Best(Job("hog")).Domain, cluster.Best(Job("hog")).Cost));
        Assert.Equal(PlacementRefusal.CannotCoRun, cluster.Best(Job("calm")).Refusal);
    }

    [Fact]
    public void AFasterNodeWinsUntilItIsCrowded()
    {
        var cluster = OfCores(4, "");
        cluster.AddNode("fast", new("fast", 4, Matrix) { Speed = 2 });
        Assert.Equal(["fast", "fast", "n-1"], Jobs("hog1 hog2 hog3").Select(job => cluster.Reserve(job).Node)); // 0.5, 0.8, then 1.1
    }

    [Fact]
    public void TakesPowerFromACounterModel()
    {
        var run = PowerExamples.SyntheticRuns(workloads: 1)[2];
        var power = new NodePower(PowerExamples.CortexA15.At(run.Point), run with { Workload = "hog" });
        var alone = Cluster(new("n", 4, Matrix) { Power = power }, PlacementObjective.Energy, "hog", "").Snapshot();
        var expected = PowerExamples.CortexA15.Predict(run);
        Expect.Close([expected.Power, expected.Energy ?? 0], [alone.Power ?? 0, alone.Assignments[0].Energy(run.Time ?? 0) ?? 0]);
    }

    [Fact]
    public void TheEnergyObjectiveLeavesNodesAsleep()
    {
        var cluster = Cluster(new("n", 4, Matrix) { Power = Power }, PlacementObjective.Energy, "", "");
        Assert.All(Jobs("calm1 calm2 calm3 calm4"), job => Assert.Equal("n-1", cluster.Reserve(job).Node));
        Assert.Equal((90, 90), (cluster.Snapshot().Power, cluster.Snapshot().Energy));
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(0)]
    [InlineData(-1)]
    public void ACostModelOfOnesOwnIsCheckedAndCannotSpoilTheState(double third)
    {
        var cluster = Cluster(new("n", MachineTopology.SingleDomain(4), new ByCount(1, 1.5, third)), default, "x1");
        Assert.Equal(2, cluster.Reserve(Job("x2")).Cost);
        Expect.Refused<InvalidOperationException>(() => cluster.Reserve(Job("x3")), "cost model of 'n'", "slowdown");
        Assert.Equal([1.5, 1.5], cluster.Snapshot().Assignments.Select(one => one.Slowdown));
        Assert.True(cluster.Release("x1"));
        Assert.Equal(1.5, cluster.Best(Job("x3")).Slowdown);
    }

    [Fact]
    public void BadInputIsNamed()
    {
        var cluster = OfCores(1, "hog");
        Expect.Refused<ArgumentException>(() => cluster.Score(Job("calm"), "n1"), "no node 'n1'", "'n-1'");
        Expect.Refused<ArgumentException>(() => cluster.Score(Job("calm"), "n-1", domain: 3), "no domain 3");
        Expect.Refused<ArgumentException>(() => cluster.Reserve(Job("hog")), "'hog' is already reserved on 'n-1'");
        Expect.Refused<ArgumentException>(() => cluster.Plan(Jobs("hog")), "already reserved");
        Expect.Refused<ArgumentException>(() => cluster.Plan(Jobs("calm calm")), "'calm' is used twice");
        Expect.Refused<ArgumentException>(() => cluster.AddResident(Job("calm"), "n-1"), "'calm' cannot be on 'n-1'", "0 free cores");
        Expect.Refused<ArgumentException>(() => cluster.AddNode("n-1", new("n", 1, Matrix)), "already a node 'n-1'");
        Expect.Refused<ArgumentException>(() => cluster.AddNode("x", new("n", 1, Matrix) { PowerCap = 9 }), "no Power", "power cap");
        Expect.Refused<ArgumentException>(() => Cluster(new("n", 1, Matrix), PlacementObjective.Energy, ""), "energy objective");
        Expect.Refused<ArgumentException>(() => cluster.TryReserve(cluster.Best(Job("calm"))), "Cores");
        Expect.Refused<ArgumentException>(() => cluster.TryReserve(default), "fits");
        Expect.Refused<ArgumentException>(() => cluster.TryReserve(OfCores(1, "").Best(Job("calm"))), "another cluster");
        Expect.Refused<ArgumentException>(() => cluster.TryApply(OfCores(1, "").Rebalance()), "another cluster");
        Expect.Refused<ArgumentException>(() => Job("hog") with { Cores = 0 }, "Cores is 0");
        Expect.Refused<ArgumentException>(() => Job("hog") with { MaxSlowdown = double.NaN }, "MaxSlowdown is NaN");
        Expect.Refused<ArgumentException>(() => new NodePower(1, ("hog", -2)), "'hog' is -2");
        Expect.Refused<ArgumentException>(
            () => new NodeType("n", Contention, new() { Method = ContentionMethod.AsPrinted }), "one run queue");
    }

    private sealed class ByCount(params double[] byCount) : IPlacementCostModel
    {
        public ImmutableArray<string> JobTypes => ["x"];

        public void Predict(ReadOnlySpan<RunningJob> jobs, Span<double> slowdowns) => slowdowns.Fill(byCount[jobs.Length - 1]);
    }
}
