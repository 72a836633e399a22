namespace PerfModels.ForkJoin;

/// <summary>
/// Guesses the share of jobs that a shortest-queue flow sends to each node. Under load it evens out their busiest resources; a job
/// that is alone finds every queue empty and picks at random.
/// </summary>
internal static class ShortestQueueShares
{
    private const int Rounds = 200;
    private const double LeastShare = 1e-9, Settled = 1e-9;

    public static void Estimate(ForkJoinNetwork network, FlowGraph[] graphs, Action updateVisits)
    {
        var flows = (
            from r in Enumerable.Range(0, graphs.Length)
            from stop in Enumerable.Range(0, graphs[r].Terminal + 1)
            where graphs[r].Policies[stop] == RoutingPolicy.ShortestQueue
            select (Class: r, Stop: stop)).ToArray();
        if (flows.Length == 0) return;
        for (int round = 0; round < Rounds; round++)
        {
            double change = 0;
            foreach (var stops in flows.GroupBy(flow => flow.Class, flow => flow.Stop))
            {
                double[] loads = BusiestLoads(network, stops.Key);
                var graph = graphs[stops.Key];
                change = Math.Max(change, stops.Max(stop => Level(graph.Shares[stop], [.. graph.Targets[stop].Select(to => loads[to])])));
            }
            updateVisits();
            if (change < Settled) break;
        }

        double idle =
            network.Classes.Any(jobs => jobs.ArrivalRate > 0) ? 0 : 1 / Math.Max(1, network.Classes.Sum(jobs => (double)jobs.Population));
        foreach (double[] shares in flows.Select(flow => graphs[flow.Class].Shares[flow.Stop]))
        {
            for (int i = 0; i < shares.Length; i++) shares[i] += idle * (1.0 / shares.Length - shares[i]);
        }
        updateVisits();
    }

    // For each of a class's workloads, the load on its node's busiest resource: from all open classes, or from a closed one alone.
    private static double[] BusiestLoads(ForkJoinNetwork network, int classIndex)
    {
        var owner = network.Classes[classIndex];
        double[] loads = network.Loads(r => owner.ArrivalRate > 0 ? network.Classes[r].ArrivalRate : r == classIndex ? 1 : 0);
        var byNode = network.Resources.ToLookup(resource => resource.Node.Name, resource => loads[resource.Index]);
        return [.. owner.Workloads.Select(assigned => byNode[assigned.Node].Max())];
    }

    // Moves jobs towards the less loaded targets, and returns the largest move.
    private static double Level(double[] shares, double[] busiest)
    {
        if (busiest.Contains(0)) return 0;
        double[] weights = [.. shares.Zip(busiest, (share, load) => Math.Max(share, LeastShare) / Math.Sqrt(load))];
        double sum = weights.Sum(), change = 0;
        for (int i = 0; i < shares.Length; i++)
        {
            change = Math.Max(change, Math.Abs(weights[i] / sum - shares[i]));
            shares[i] = weights[i] / sum;
        }
        return change;
    }
}
