using PerfModels.Numerics;

namespace PerfModels.ForkJoin;

/// <summary>A class's flows, checked. Stops are its workloads in order, and then one that is both the start and the end.</summary>
internal sealed class FlowGraph
{
    private readonly TaskClass owner;
    private readonly NameIndex stops;

    public FlowGraph(TaskClass owner)
    {
        this.owner = owner;
        if (owner.Workloads.Count == 0) throw Fault("has no workload; give it one with Run");
        if (owner.Workloads.CountBy(assigned => assigned.Node).FirstOrDefault(node => node.Value > 1).Key is string twice)
            throw Fault($"has two workloads on node '{twice}'; join their steps in one");
        stops = new(owner.Workloads.Select(assigned => assigned.Node), "node", "classes");
        Policies = new RoutingPolicy[Terminal + 1];
        Targets = new int[Terminal + 1][];
        Shares = new double[Terminal + 1][];
        if (owner.Flows.IsEmpty)
        {
            for (int stop = 0; stop <= Terminal; stop++) (Targets[stop], Shares[stop]) = ([(stop + 1) % (Terminal + 1)], [1]);
            return;
        }
        foreach (var flow in owner.Flows) Add(flow);
        CheckPaths();
    }

    public int Terminal => stops.Count;

    public RoutingPolicy[] Policies { get; }

    public int[][] Targets { get; }

    /// <summary>
    /// The long-run share of jobs that each target gets. <see cref="ShortestQueueShares"/> adjusts those that it must guess.
    /// </summary>
    public double[][] Shares { get; }

    /// <summary>Mean visits to each stop by one job.</summary>
    public double[] Visits()
    {
        if (owner.Flows.IsEmpty) return [.. Targets.Select(_ => 1.0)];
        MarkovTransition[] moves =
            [.. Targets.SelectMany((targets, from) => targets.Select((to, i) => new MarkovTransition(from, to, Shares[from][i])))];
        var shares = new MarkovChain(Terminal + 1, moves).Solve().Probabilities;
        return [.. shares.Select(share => Require.Finite(share / shares[Terminal], owner.Owner, "The number of visits to a node"))];
    }

    private void Add(TaskFlow flow)
    {
        int from = StopOf(flow.From);
        if (Targets[from] is not null) throw Fault($"has two flows from '{flow.From}'; list all the targets in one");
        var taken = flow.Targets.Select(StopOf).Zip(flow.Probabilities).Where(choice => choice.Second > 0).ToArray();
        double sum = flow.Probabilities.Sum();
        Policies[from] = taken.Length > 1 ? flow.Policy : RoutingPolicy.Random;
        Targets[from] = [.. taken.Select(choice => choice.First)];
        Shares[from] = [.. taken.Select(choice => choice.Second / sum)];
    }

    private int StopOf(string name) =>
        name is TaskFlow.Start or TaskFlow.End ? Terminal
        : stops.TryIndexOf(name, out int stop) ? stop
        : throw Fault($"has a flow through '{name}', where it has no workload, so that flow leads nowhere");

    private void CheckPaths()
    {
        if (Targets[Terminal] is null) throw Fault($"has no flow from '{TaskFlow.Start}'");
        var named = owner.Flows.SelectMany(flow => flow.Targets).ToHashSet();
        for (int stop = 0; stop < Terminal; stop++)
        {
            string node = stops.Names[stop];
            if (Targets[stop] is null) throw Fault($"leads nowhere after node '{node}'; add a flow from it, perhaps to '{TaskFlow.End}'");
            if (!named.Contains(node)) throw Fault($"has a workload on node '{node}', but no flow to it");
        }

        var sources = Targets.SelectMany((targets, from) => targets.Select(to => (to, from))).ToLookup(move => move.to, move => move.from);
        HashSet<int> finishing = [Terminal];
        var pending = new Stack<int>(finishing);
        while (pending.TryPop(out int stop))
        {
            foreach (int source in sources[stop].Where(finishing.Add)) pending.Push(source);
        }
        if (stops.Names.Where((_, stop) => !finishing.Contains(stop)).FirstOrDefault() is string trap)
            throw Fault($"leads nowhere after node '{trap}': no path from there reaches '{TaskFlow.End}'");
    }

    private ArgumentException Fault(string what) => new($"The {owner.Owner} {what}.");
}
