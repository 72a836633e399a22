using PerfModels.Placement;
using static PerfModels.Tests.Placement.Examples;

namespace PerfModels.Tests.Placement;

public class ReservationTests
{
    [Theory]
    [InlineData("hog")]
    [InlineData("calm")]
    public void ABurstIsSpreadEvenWhereJobsDoNotInterfere(string type)
    {
        var cluster = new PlacementCluster(new("n", 8, Matrix), 100);
        var nodes = Enumerable.Range(0, 300).Select(i => cluster.Reserve(Job($"{type}{i}")).Node ?? "");
        Assert.All(nodes.CountBy(node => node), node => Assert.Equal(3, node.Value));
    }

    [Fact]
    public void ADecisionIsStaleOnlyIfItsOwnNodeChanged()
    {
        var cluster = OfCores(4, "", "", "", "", "");
        PlacementScore On(string job, string node) => cluster.Score(Job(job), node);
        var (first, second, elsewhere, gone) = (On("hog1", "n-1"), On("hog2", "n-1"), On("hog3", "n-2"), On("hog4", "n-3"));
        foreach (string node in new[] { "n-3", "n-4", "n-5" }) cluster.RemoveNode(node);
        cluster.AddNode("n-3", new("n", 4, Matrix));
        Assert.Equal([true, false, true, false], new[] { first, second, elsewhere, gone }.Select(cluster.TryReserve));
        Assert.Null(cluster.Find("hog2"));
    }

    [Fact]
    public void AStalePlanChangesNothing()
    {
        var cluster = OfCores(2, "", "");
        var plan = cluster.Plan(Jobs("hog frail"));
        cluster.AddResident(Job("calm"), "n-2");
        Assert.False(cluster.TryApply(plan));

        plan = cluster.Plan(Jobs("hog"));
        cluster.AddResident(Job("hog"), "n-2");
        Assert.False(cluster.TryApply(plan));
        Assert.Equal(["calm", "hog"], cluster.Snapshot().Assignments.Select(one => one.Job.Name));
    }

    [Fact]
    public void RemovingANodeHandsBackItsJobs()
    {
        var cluster = OfCores(3, "hog frail", "calm");
        Assert.Equal(Jobs("frail hog"), cluster.RemoveNode("n-1"));
        Assert.False(cluster.Release("hog"));
        Assert.Equal("n-2", cluster.Reserve(Job("hog")).Node);
    }

    [Fact]
    public void AMillionReservesAndReleasesLeaveNoDrift()
    {
        var cluster = Cluster(new("n", 6, Matrix) { Power = new(0.1, ("hog", 0.7), ("calm", 1e-3)) }, default, "hog frail", "calm");
        var (before, cost) = (cluster.Snapshot().Assignments, cluster.Best(Job("hog9")).Cost);
        var (jobs, random) = (Jobs("hog1 hog2 frail1 frail2 calm1 calm2 mystery"), new Random(1));
        for (int reserved = 0; reserved < 1_000_000;)
        {
            var job = jobs[random.Next(jobs.Length)];
            if (!cluster.Release(job.Name))
                reserved += cluster.Reserve(job).Fits ? 1 : throw new InvalidOperationException("Room was lost.");
        }
        foreach (var job in jobs) cluster.Release(job.Name);
        Assert.Equal(before.AsEnumerable(), cluster.Snapshot().Assignments);
        Assert.Equal(cost, cluster.Best(Job("hog9")).Cost);
    }

    [Fact]
    public async Task ThreadsThatRaceSeeWholeStatesAndNeverOverfillANode()
    {
        var cluster = new PlacementCluster(new("n", 3, Matrix), 4);
        var racers = Enumerable.Range(0, 6).Select(thread => Task.Factory.StartNew(
            () => Race(Jobs($"hog{thread}0 hog{thread}1")), default, TaskCreationOptions.LongRunning, TaskScheduler.Default));
        await Task.WhenAll(racers);
        Assert.Equal([3, 3, 3, 3], cluster.Snapshot().Assignments.CountBy(one => one.Node).Select(node => node.Value));

        void Race(PlacementJob[] jobs)
        {
            for (int round = 0; round < 10_000; round++)
            {
                var job = jobs[round % 2];
                cluster.Release(job.Name);
                PlacementScore score;
                do
                {
                    // Beside k others a hog slows by 0.3 k and costs 1 + 0.6 k, and a slot is always free.
                    score = cluster.Best(job);
                    Assert.InRange(score.Slowdown, 1, 1.61);
                    Expect.Close(2 * score.Slowdown - 1, score.Cost);
                }
                while (!cluster.TryReserve(score));
            }
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ScoringReservingAndReleasingAllocateNothing(bool contention)
    {
        NodePower power = new(50, ("hog", 20), ("calm", 10));
        NodeType type = contention ? new("n", Contention) { Power = power } : new("n", 4, Matrix) { Power = power };
        var cluster = Cluster(type, PlacementObjective.Energy, "hog1 calm1", "hog2", "");
        var (job, top, points) = (Job("hog") with { MemoryBytes = 1, MaxSlowdown = 3 }, new PlacementScore[2], new int[2]);
        Assert.Equal(0, Allocation.BytesPerCall(() =>
        {
            cluster.Top(job, top);
            PlacementScore.Normalize(top, points);
            cluster.TryReserve(cluster.Score(job, "n-1"));
            cluster.Release(job.Name);
            cluster.Reserve(job);
            cluster.Release(job.Name);
        }));
    }
}
