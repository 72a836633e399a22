using PerfModels.Bfo;
using PerfModels.Placement;
using static PerfModels.Tests.Placement.Examples;

namespace PerfModels.Tests.Placement;

public class PlanningTests
{
    [Theory]
    [InlineData(PlanMethod.Exact)]
    [InlineData(PlanMethod.LocalSearch)]
    public void APlanAvoidsTheTrapOfTheCheapestPair(PlanMethod method)
    {
        // The calm pair is the cheapest, and would leave the hog with the frail job.
        var plan = OfCores(2, "", "").Plan(Jobs("calm1 calm2 hog frail"), new() { Method = method });
        Expect.Close((1 + 1.1 + 1.02 + 1.01) / 4, plan.After.MeanSlowdown);
        Assert.Equal((method, method == PlanMethod.Exact), (plan.Method, plan.IsExact));
    }

    [Theory]
    [InlineData(PlanMethod.Exact)]
    [InlineData(PlanMethod.LocalSearch)]
    public void PacksJobsThatLargestFirstWouldLeaveOut(PlanMethod method)
    {
        int[] sizes = [3, 3, 2, 2, 2, 7];
        PlacementJob[] jobs = [.. sizes.Select((cores, i) => Job($"hog{i}") with { Cores = cores })];
        var plan = OfCores(6, "", "").Plan(jobs, new() { Method = method });
        Assert.Equal(jobs[..5], plan.Assignments.Select(one => one.Job));
        Assert.Equal([new(jobs[5], PlacementRefusal.Cores)], plan.Unplaced);
        Assert.Contains("Not placed", plan.ToHtml(), StringComparison.Ordinal);
    }

    [Fact]
    public void AnExactPlanAdmitsJobsThatMeetTheirLimitsOnlyTogether()
    {
        var cluster = new PlacementCluster(new("n", 2, InterferenceMatrix.Calibrate([new("x", "x", 0.8)])), 1);
        Assert.Empty(cluster.Plan(Jobs("x1 x2").Select(job => job with { MaxSlowdown = 0.9 })).Unplaced);
    }

    [Fact]
    public void NothingToPlaceOrNowhereToPlaceItIsAnAnswer()
    {
        foreach (var options in Enum.GetValues<PlanMethod>().Select(method => new PlanOptions { Method = method }))
        {
            Assert.Equal([new(Job("hog"), PlacementRefusal.NoNodes)], new PlacementCluster().Plan(Jobs("hog"), options).Unplaced);
            Assert.Equal(1, OfCores(2, "").Plan([], options).After.MeanSlowdown);
        }
        Assert.Empty(new PlacementCluster().Rebalance().Moves);
    }

    [Fact]
    public void ALargeBatchIsSearchedOrRefusedButNeverEnumerated()
    {
        var cluster = new PlacementCluster(new("n", 16, Matrix), 4);
        PlacementJob[] jobs = [.. Enumerable.Range(0, 40).Select(i => Job($"hog{i}"))];
        Assert.Equal(PlanMethod.LocalSearch, cluster.Plan(jobs).Method);
        Expect.Refused<LimitExceededException>(() => cluster.Plan(jobs, new() { Method = PlanMethod.Exact }), "40 jobs", "LocalSearch");
        Expect.Refused<LimitExceededException>(() => cluster.Plan(jobs[..20], new() { Method = PlanMethod.Exact }), "MaxExactSteps");
    }

    [Fact]
    public void LongWorkReportsProgressAndCanBeStopped()
    {
        using var stop = new CancellationTokenSource();
        var options = new PlanOptions { Method = PlanMethod.LocalSearch };
        var halfWay = new OnReport<double>(done =>
        {
            if (done is > 0.4 and < 0.6) stop.Cancel();
        });
        Assert.Throws<OperationCanceledException>(() => OfCores(2, "", "").Plan(Jobs("hog frail"), options, halfWay, stop.Token));
    }

    [Theory]
    [InlineData(PlacementObjective.MeanSlowdown)]
    [InlineData(PlacementObjective.WorstSlowdown)]
    [InlineData(PlacementObjective.Throughput)]
    public void SearchFindsAPlantedOptimum(PlacementObjective objective)
    {
        // Only jobs of one type get on, so the best plan gives each type a node, where nobody is slowed.
        string[] types = ["a", "b", "c", "d", "e", "f", "g", "h"];
        var matrix = InterferenceMatrix.Calibrate(from a in types from b in types select new PairSlowdown(a, b, a == b ? 1 : 1.2));
        var jobs = from type in types from i in Enumerable.Range(0, 4) select Job($"{type}{i}");
        Assert.Equal(1, new PlacementCluster(new("n", 4, matrix), 8, new() { Objective = objective }).Plan(jobs).After.WorstSlowdown);
    }

    [Theory]
    [InlineData(0, 1, 0)]
    [InlineData(0.42, 9, 0)]
    [InlineData(0.40, 9, 2)]
    [InlineData(0, 9, 2)]
    public void ASwapIsMadeOnlyIfItIsAllowedAndPays(double moveCost, int maxMoves, int moves)
    {
        // Swapping gains 0.95 − 0.13 = 0.82, for two moves.
        var plan = OfCores(2, "hog frail", "calm1 calm2").Rebalance(new() { MoveCost = moveCost, MaxMoves = maxMoves });
        Assert.Equal(moves, plan.Moves.Length);
        Expect.Close(moves == 0 ? 4.95 / 4 : 4.13 / 4, plan.After.MeanSlowdown);
    }

    [Theory]
    [InlineData(PlacementObjective.MeanSlowdown)]
    [InlineData(PlacementObjective.WorstSlowdown)]
    public void FewMovesGoToTheLargestGains(PlacementObjective objective)
    {
        string[] nodes = [.. Enumerable.Range(0, 300).Select(i => (i % 100, i % 2) switch
        {
            (0, _) => $"hog{i} frail{i}",
            (_, 0) => $"hog{i} calm{i}",
            _ => "",
        })];
        var plan = Cluster(new("n", 2, Matrix), objective, nodes).Rebalance(new() { MaxMoves = 3 });
        Assert.Equal(["n-1", "n-101", "n-201"], plan.Moves.Select(move => move.From.Node));
        Expect.Close(1.1, plan.After.WorstSlowdown);
    }

    [Fact]
    public void PlansAreOptimalOrNearlySoOnEveryMeasuredMatrix()
    {
        var matrices = CoRunSamples.Matrices(OutsideData.PathOf("samples/corun"));
        foreach (var (file, machine, matrix) in matrices.Where(one => one.Matrix.AllCanCoRun))
        {
            var truth = CoRunSamples.FullPart(matrix);
            PairingDraw[] draws = [.. Enumerable.Range(1000, 5).Select(seed => new PairingDraw(truth, seed))];
            Assert.All(draws, draw => Expect.Close(draw.Optimal, draw.Planned(truth, PlanMethod.Automatic)));
            Expect.AtMost(99, PairingDraw.Gain(draws, draw => draw.Planned(truth, PlanMethod.LocalSearch)), what: $"{file}, {machine}");
        }
    }
}
