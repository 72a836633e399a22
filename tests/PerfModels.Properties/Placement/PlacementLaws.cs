using FsCheck;
using FsCheck.Fluent;
using PerfModels.Placement;

namespace PerfModels.Properties.Placement;

public class PlacementLaws
{
    private const double Tolerance = 1e-8;

    [Law]
    public Property TheIncrementalScoreEqualsAFullRecomputation() => Prop.ForAll(ClusterCase.Any, example =>
    {
        var (cluster, before) = (example.Build(), example.Judge(example.Residents) ?? []);
        foreach (var seat in example.Batch.SelectMany(example.SeatsFor))
        {
            var score = cluster.Score(seat.Job, seat.Node, seat.Domain);
            var after = example.Judge([.. example.Residents, seat]);
            Assert.Equal(after is not null, score.Fits);
            Assert.Equal(score.Fits, cluster.Explain(seat.Job, seat.Node, seat.Domain).Reasons.IsEmpty);
            if (after is null) continue;

            double cost = example.Options.Objective switch
            {
                PlacementObjective.WorstSlowdown =>
                    example.Value(after.Where(fate => !(fate.Slowdown <= before.Find(old => old.Seat == fate.Seat)?.Slowdown + 1e-12))),
                PlacementObjective.Throughput => 1 + example.Value(after) - example.Value(before),
                _ => example.Value(after) - example.Value(before),
            };
            Expect.Close(cost, score.Cost, absolute: Tolerance);
            Expect.Close(after.Single(fate => fate.Seat == seat).Slowdown, score.Slowdown);
        }
    });

    [Law]
    public Property CachedSearchesAgreeWithFreshScoresWhateverComesAndGoes() => Prop.ForAll(ClusterCase.Any, example =>
    {
        var (cluster, random) = (example.Build(), new Random(example.Seed));
        for (int step = 0; step < 70; step++)
        {
            var job = example.Batch[random.Next(example.Batch.Length)] with { Name = $"s{step}" };
            var ranking = cluster.Rank(job).Scores;
            var top = new PlacementScore[random.Next(5)];
            var expected = ranking.Where(score => score.Fits).Take(top.Length).Select(score => score.Cost);
            Assert.Equal(expected, top.Take(cluster.Top(job, top)).Select(score => score.Cost));
            Assert.All(top.Where(score => score.Fits), score => Assert.Equal(cluster.Score(job, score.Node ?? ""), score));

            var reserved = cluster.Reserve(job);
            var reasons =
                ranking.IsEmpty ? PlacementRefusal.NoNodes : ranking.Aggregate(PlacementRefusal.None, (all, one) => all | one.Refusal);
            if (reserved.Fits) Assert.Equal(ranking[0], reserved);
            Assert.Equal(ranking.Any(score => score.Fits) ? PlacementRefusal.None : reasons, reserved.Refusal);
            if (random.Next(2) == 0) cluster.Release($"s{random.Next(step + 1)}");
            if (random.Next(4) > 0 && step < 45)
                cluster.AddNode($"m{step}", example.Nodes.Values.ElementAt(step % example.Nodes.Count).Type);
            else if (step >= 45 && !ranking.IsEmpty) cluster.RemoveNode(ranking[random.Next(ranking.Length)].Node ?? "");
        }
    });

    [Law]
    public Property ReserveThenReleaseRestoresTheStateToTheLastBit() => Prop.ForAll(ClusterCase.Any, example =>
    {
        var cluster = example.Build();
        IEnumerable<object> State() =>
            [.. cluster.Snapshot().Assignments, .. example.Batch.Select(job => cluster.Best(job)).Select(best => (best.Node, best.Cost))];
        var before = State();
        bool[] fitted = [.. example.Batch.Select(job => cluster.Reserve(job).Fits)];
        Assert.Equal(fitted, example.Batch.Select(job => cluster.Release(job.Name)));
        Assert.Equal(before, State());
    });

    [Law]
    public Property APlanBreaksNoConstraintAndLosesNoJob() => Prop.ForAll(ClusterCase.Any, example =>
    {
        foreach (var method in new[] { PlanMethod.Exact, PlanMethod.LocalSearch })
        {
            var cluster = example.Build();
            PlacementJob[] jobs = [.. example.Batch, .. example.Batch.Select(job => job with { Name = job.Name + "'" })];
            var plan = cluster.Plan(jobs, new() { Method = method, Iterations = example.Seed % 700, Seed = example.Seed });
            var seats = ClusterCase.Seats(plan.After);
            Assert.NotNull(example.Judge(seats));
            Assert.Subset(seats.ToHashSet(), example.Residents.ToHashSet());
            Assert.Equal(jobs.ToHashSet(), [.. plan.Assignments.Select(one => one.Job), .. plan.Unplaced.Select(one => one.Job)]);
            Assert.Equal((jobs.Length, seats.Length),
                (plan.Assignments.Length + plan.Unplaced.Length, example.Residents.Count + plan.Assignments.Length));

            Assert.Equal(plan.Before.Assignments.AsEnumerable(), cluster.Snapshot().Assignments);
            Assert.True(cluster.TryApply(plan));
            Assert.Equal(plan.After.Assignments.AsEnumerable(), cluster.Snapshot().Assignments);
            Assert.All(plan.Unplaced,
                one => Assert.Equal((false, one.Refusal), (cluster.Best(one.Job).Fits, cluster.Best(one.Job).Refusal)));
        }
    });

    [Law]
    public Property TheExactPlanEqualsBruteForce() => Prop.ForAll(ClusterCase.Any, example =>
    {
        IEnumerable<Seat[]> ways = [[.. example.Residents]];
        foreach (var job in example.Batch)
            ways = ways.SelectMany(way => example.SeatsFor(job).Select(Seat[] (seat) => [.. way, seat]).Append(way));
        var (count, value) = ways.Select(example.Judge).OfType<List<Fate>>().Select(fates => (-fates.Count, example.Value(fates))).Min();

        var plan = example.Build().Plan(example.Batch);
        Assert.True(plan.IsExact);
        Assert.Equal(-count, plan.After.Assignments.Length);
        Expect.Close(value, example.Value(example.Judge(ClusterCase.Seats(plan.After))), absolute: Tolerance);
    });

    [Law]
    public Property SearchIsNoWorseThanItsStartAndRepeatsForASeed() => Prop.ForAll(ClusterCase.Any, example =>
    {
        Seat[] Search(int iterations) => ClusterCase.Seats(
            example.Build().Plan(example.Batch,
                new() { Method = PlanMethod.LocalSearch, Iterations = iterations, Seed = example.Seed }).After);
        Seat[] start = Search(0), end = Search(300);
        Assert.Equal(end, Search(300));
        Assert.True(end.Length >= start.Length);
        if (end.Length == start.Length) Expect.AtMost(example.Value(example.Judge(end)), example.Value(example.Judge(start)));
    });

    [Law]
    public Property RebalancingNeverMakesTheObjectiveWorse() => Prop.ForAll(ClusterCase.Any, example =>
    {
        var cluster = example.Build();
        var options = new RebalanceOptions { MoveCost = example.Seed % 3 * 0.1, MaxMoves = example.Seed % 5, Iterations = 500 };
        var plan = cluster.Rebalance(options);
        var seats = ClusterCase.Seats(plan.After);
        Assert.Equal(example.Residents.Select(seat => seat.Job).ToHashSet(), [.. seats.Select(seat => seat.Job)]);
        Assert.Equal(seats.Except(example.Residents).Count(), plan.Moves.Length);
        Assert.InRange(plan.Moves.Length, 0, options.MaxMoves);
        Assert.DoesNotContain(plan.Moves, move => move.To.Job.IsPinned);
        Expect.AtMost(example.Value(example.Judge(seats)) + options.MoveCost * plan.Moves.Length,
            example.Value(example.Judge(example.Residents)));

        Assert.True(cluster.TryApply(plan));
        Assert.All(plan.After.Assignments, one => Assert.Equal(one, cluster.Find(one.Job.Name)));
    });
}
