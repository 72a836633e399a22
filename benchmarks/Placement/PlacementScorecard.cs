using System.Diagnostics;
using PerfModels.Bfo;
using PerfModels.Placement;

namespace PerfModels.Benchmarks;

/// <summary>How good placements are on measured matrices, and what they cost to find.</summary>
internal sealed class PlacementScorecard : IScorecardArea
{
    private const int Draws = 200, Nodes = 5000;

    public string Name => "placement";

    public void Measure()
    {
        MeasureScoring();
        MeasurePlanning();
        if (Scorecard.DataFor("placement.*.gain", "samples/corun") is string folder) MeasureQuality(folder);
    }

    private static void MeasureScoring()
    {
        BusyCluster small = new(BusyCluster.ByMatrix, Nodes), large = new(BusyCluster.ByMatrix, 10 * Nodes);
        BusyCluster contended = new(BusyCluster.ByContention, Nodes);
        static Action Round(Func<double> answer) => () => BusyCluster.Round(answer);
        foreach (var one in new[] { small, large })
            Scorecard.CheckAgreement("The best costs", BusyCluster.Round(one.PlainLoop), BusyCluster.Round(one.BestAfterChange), 1e-8);

        Scorecard.Print("placement.bfo.at_rest.speedup", Timing.Ratio(Round(small.PlainLoop), Round(small.Best), calls: 4));
        Scorecard.Print("placement.bfo.with_commits.speedup", Timing.Ratio(Round(small.PlainLoop), Round(small.BestAfterChange), calls: 4));
        var (plain, ours) = Timing.BestInTurns(() => SearchSeconds(small, small.PlainLoop), () => SearchSeconds(small, small.Best));
        Scorecard.Print("placement.bfo.speedup", plain / ours);
        var (many, few) = Timing.BestInTurns(() => SearchSeconds(large, large.Best), () => SearchSeconds(small, small.Best));
        Scorecard.Print("placement.nodes.growth", many / few);
        Scorecard.Print("placement.bytes", new[] { small, contended }.Max(one => Allocation.BytesPerCall(one.ScoreReserveRelease)));
        foreach (var (key, cluster) in new[] { ("bfo", small), ("contention", contended) })
        {
            Timing.WarmUp(Round(cluster.ScoreOne));
            double uncached = Timing.BestSeconds(Round(cluster.ScoreOne), calls: 10) / BusyCluster.Types;
            Scorecard.Print($"placement.{key}.ns_per_node", 1e9 * SearchSeconds(cluster, cluster.Best) / Nodes);
            Scorecard.Print($"placement.{key}.uncached.ns_per_node", 1e9 * uncached);
        }
    }

    // A cache of scores flatters a cluster at rest, so a node changes before every search. Only the searches are timed.
    private static double SearchSeconds(BusyCluster cluster, Func<double> search)
    {
        const int Searches = 4 * BusyCluster.Types;
        double SecondsOfOne()
        {
            cluster.Change();
            long start = Stopwatch.GetTimestamp();
            search();
            return (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency;
        }

        BusyCluster.Round(SecondsOfOne);
        return Enumerable.Range(0, 20).Min(_ => Enumerable.Range(0, Searches).Average(_ => SecondsOfOne()));
    }

    private static void MeasurePlanning()
    {
        var (cluster, jobs) = (new PlacementCluster(BusyCluster.ByMatrix, nodes: 1000), BusyCluster.Batch(10_000));
        Scorecard.Print("placement.plan.seconds", Timing.BestSeconds(() => cluster.Plan(jobs), trials: 3));
        Scorecard.Print("placement.plan.mean_slowdown", cluster.Plan(jobs).After.MeanSlowdown);
        Scorecard.Print("placement.plan.one_at_a_time.mean_slowdown", cluster.Plan(jobs, new() { Iterations = 0 }).After.MeanSlowdown);
    }

    private static void MeasureQuality(string folder)
    {
        var sets = (
            from one in CoRunSamples.Matrices(folder)
            where one.Machine == "aris-nas" || one.File == "fairco2"
            let truth = CoRunSamples.FullPart(one.Matrix)
            select (Name: one.File == "fairco2" ? one.File : "nas", Truth: truth,
                Draws: Enumerable.Range(0, Draws).Select(seed => new PairingDraw(truth, seed)).ToArray())).ToList();
        (string Key, Func<InterferenceMatrix, PairingDraw, double> Cost)[] methods =
        [
            ("search", (truth, draw) => draw.Planned(truth, PlanMethod.LocalSearch)),
            ("exact", (truth, draw) => draw.Planned(truth, PlanMethod.Exact)),
            ("half_known", (truth, draw) => draw.Planned(HalfKnown(truth, draw.Seed), PlanMethod.Automatic)),
            ("one_at_a_time", OneAtATime),
            ("least_loaded", (_, draw) => draw.Jobs.Zip(draw.Jobs[PairingDraw.Nodes..], draw.Cost).Sum()),
            ("cheapest_pair", (_, draw) => CheapestPairFirst(draw)),
        ];
        foreach (var (key, cost) in sets.Count > 0 ? methods : [])
        {
            double[] gains = [.. sets.Select(set => PairingDraw.Gain(set.Draws, draw => cost(set.Truth, draw)))];
            Scorecard.Print($"placement.{key}.gain", gains.Min());
            foreach (var (set, gain) in sets.Zip(gains)) Scorecard.Print($"placement.{key}.{set.Name}.gain", gain);
        }
    }

    // The mask must not follow the same random numbers as the draw. Cross-validation does not change the estimates.
    private static InterferenceMatrix HalfKnown(InterferenceMatrix truth, int seed) =>
        CoRunSamples.Mask(truth, 0.5, Draws + seed).Complete(new() { Folds = 0 }).Matrix;

    private static double OneAtATime(InterferenceMatrix truth, PairingDraw draw)
    {
        var cluster = PairingDraw.Cluster(truth);
        foreach (var job in draw.Jobs) cluster.Reserve(job);
        return draw.Cost(cluster.Snapshot());
    }

    private static double CheapestPairFirst(PairingDraw draw)
    {
        double total = 0;
        for (var open = draw.Jobs.ToList(); open.Count > 0;)
        {
            var (a, b) = open.SelectMany((job, i) => open.Take(i).Select(other => (job, other)))
                .MinBy(pair => draw.Cost(pair.job, pair.other));
            total += draw.Cost(a, b);
            open.RemoveAll(job => job == a || job == b);
        }
        return total;
    }
}
