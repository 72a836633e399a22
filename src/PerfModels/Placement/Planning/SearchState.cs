namespace PerfModels.Placement;

/// <summary>A domain of a node, both by position.</summary>
internal readonly record struct Place(int Node, int Domain)
{
    public static Place Nowhere => new(-1, 0);

    public bool IsNowhere => Node < 0;
}

/// <summary>One job goes to a place. Another from there, unless −1, takes its old place, which may be nowhere.</summary>
internal readonly record struct SearchStep(int Job, Place To, int Other);

/// <summary>Where each movable job is during a search. It tries one step at a time, and remembers one earlier state.</summary>
internal sealed class SearchState
{
    private readonly NodeMix[] start, nodes;
    private readonly ImmutableArray<PlacementJob> jobs;
    private readonly PlacementObjective objective;
    private readonly Scorer scorer;
    private readonly Dictionary<string, int> indexOfJob;
    private readonly Place[] homes, places, remembered;
    private readonly double[] ceilings, totals;
    private readonly List<int> movedSinceRemembered = [];
    private readonly bool[] isListed;
    private readonly WorstTree worst;
    private NodeMix? source, target;

    public SearchState(NodeMix[] start, ImmutableArray<PlacementJob> jobs, PlacementObjective objective, Scorer scorer)
    {
        (this.start, this.jobs, this.objective, this.scorer) = (start, jobs, objective, scorer);
        nodes = [.. start.Select(mix => mix.Clone())];
        totals = [.. nodes.Select(mix => mix.Total(objective))];
        indexOfJob = jobs.Index().ToDictionary(job => job.Item.Name, job => job.Index);
        homes = [.. jobs.Select(_ => Place.Nowhere)];
        ceilings = [.. jobs.Select(job => job.Limit)];
        worst = new(nodes.Length);
        foreach (var (node, mix) in nodes.Index())
        {
            worst.Set(node, mix.Worst);
            for (int i = 0; i < mix.Count; i++)
            {
                if (JobAt(node, i) is >= 0 and int job) (homes[job], ceilings[job]) = (new(node, mix.DomainOf(i)), mix[i].Ceiling);
            }
        }
        (places, remembered, isListed) = ([.. homes], [.. homes], new bool[jobs.Length]);
        Unplaced = homes.Count(home => home.IsNowhere);
    }

    public int JobCount => jobs.Length;

    public ReadOnlySpan<NodeMix> Nodes => nodes;

    public bool SeeksWorst => objective == PlacementObjective.WorstSlowdown;

    public int WorstNode => worst.IndexOfWorst;

    public int Unplaced { get; private set; }

    /// <summary>How many jobs are not where they started.</summary>
    public int Moves { get; private set; }

    /// <summary>How much the sum over nodes has grown since the start.</summary>
    public double Total { get; private set; }

    /// <summary>What is to be minimised, but for a constant.</summary>
    public double Value => SeeksWorst ? worst.Worst : Total;

    public Place PlaceOf(int job) => places[job];

    /// <summary>The index of a node's resident among the movable jobs, or −1.</summary>
    public int JobAt(int node, int resident) => indexOfJob.GetValueOrDefault(nodes[node][resident].Job.Name, -1);

    public bool HasRoom(int job, Place place) => nodes[place.Node].Room(jobs[job], place.Domain) == PlacementRefusal.None;

    public int ExtraMoves(SearchStep step) =>
        ExtraMoves(step.Job, step.To) + (step.Other < 0 ? 0 : ExtraMoves(step.Other, places[step.Job]));

    /// <summary>How much worse a step makes the nodes that it touches, or null if it breaks a limit.</summary>
    /// <param name="step">The step.</param>
    /// <param name="meanWeight">Most steps leave the worst slowdown as it is, so this much of the change in the mean counts too.</param>
    public double? Try(SearchStep step, double meanWeight)
    {
        var (from, to) = (places[step.Job], step.To);
        if (from == to) return null;
        bool twoNodes = !from.IsNowhere && from.Node != to.Node;
        var entered = Copy(ref target, to.Node);
        var left = twoNodes ? Copy(ref source, from.Node) : entered;
        if (!from.IsNowhere) left.RemoveAt(left.IndexOf(jobs[step.Job].Name));
        if (step.Other >= 0) entered.RemoveAt(entered.IndexOf(jobs[step.Other].Name));
        if (!TryAdd(entered, step.Job, to) || (step.Other >= 0 && !from.IsNowhere && !TryAdd(left, step.Other, from))) return null;
        if (!entered.PredictWithinLimits() || (twoNodes && !left.PredictWithinLimits())) return null;

        double change = entered.Total(objective) - totals[to.Node] + (twoNodes ? left.Total(objective) - totals[from.Node] : 0);
        if (!SeeksWorst) return change;
        double worstBefore = Math.Max(nodes[to.Node].Worst, twoNodes ? nodes[from.Node].Worst : 0);
        return Math.Max(entered.Worst, left.Worst) - worstBefore + meanWeight * change / (entered.Count + (twoNodes ? left.Count : 0));
    }

    /// <summary>Takes the step that was last tried.</summary>
    public void Take(SearchStep step)
    {
        var from = places[step.Job];
        Adopt(ref target, step.To.Node);
        if (!from.IsNowhere && from.Node != step.To.Node) Adopt(ref source, from.Node);
        Move(step.Job, step.To);
        if (step.Other >= 0) Move(step.Other, from);
    }

    /// <summary>Remembers the present state, at a cost that is constant per step taken.</summary>
    public void Remember()
    {
        foreach (int job in movedSinceRemembered) (remembered[job], isListed[job]) = (places[job], false);
        movedSinceRemembered.Clear();
    }

    /// <summary>The nodes in the state last remembered, or at the start.</summary>
    public NodeMix[] Recall()
    {
        NodeMix[] result = [.. start.Select(mix => mix.Clone())];
        HashSet<NodeMix> changed = [];
        for (int job = 0; job < jobs.Length; job++)
        {
            var (from, to) = (homes[job], remembered[job]);
            if (from == to) continue;
            if (!from.IsNowhere) Changed(from).RemoveAt(result[from.Node].IndexOf(jobs[job].Name));
            if (!to.IsNowhere) Changed(to).Add(jobs[job], to.Domain, ceilings[job]);
        }
        foreach (var mix in changed) mix.PredictRunning();
        return result;

        NodeMix Changed(Place place)
        {
            changed.Add(result[place.Node]);
            return result[place.Node];
        }
    }

    private int ExtraMoves(int job, Place to) => (to == homes[job] ? 0 : 1) - (places[job] == homes[job] ? 0 : 1);

    private NodeMix Copy(ref NodeMix? trial, int node) => (trial ??= new(nodes[node].Type)).CopyFrom(nodes[node]);

    private bool TryAdd(NodeMix mix, int job, Place place)
    {
        if (mix.Room(jobs[job], place.Domain) != PlacementRefusal.None || !scorer.Admits(mix.Type, jobs[job])) return false;
        mix.Add(jobs[job], place.Domain, ceilings[job]);
        return true;
    }

    private void Adopt(ref NodeMix? trial, int node)
    {
        (nodes[node], trial) = (trial ?? throw new InvalidOperationException("No step was tried."), nodes[node]);
        double total = nodes[node].Total(objective);
        (Total, totals[node]) = (Total + (total - totals[node]), total);
        if (SeeksWorst) worst.Set(node, nodes[node].Worst);
    }

    private void Move(int job, Place to)
    {
        Moves += ExtraMoves(job, to);
        Unplaced += (to.IsNowhere ? 1 : 0) - (places[job].IsNowhere ? 1 : 0);
        places[job] = to;
        if (!isListed[job]) movedSinceRemembered.Add(job);
        isListed[job] = true;
    }
}
