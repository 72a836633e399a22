namespace PerfModels.Placement;

/// <summary>Tries a job on a node, in scratch memory of its own. One thread at a time.</summary>
internal sealed class Scorer(PlacementOptions options)
{
    private NodeMix? trial;
    private double[] scratch = [];
    private (NodeType? Node, string? Job, int Type, double Watts, bool IsAdmitted) lastProfile;

    /// <summary>Serves the job types for which the cache has no room.</summary>
    public ScoreColumn SpareColumn { get; } = new();

    /// <summary>The score in one domain or in the best. Failing all, the domain that came nearest, with the reasons of them all.</summary>
    public PlacementScore Score(PlacementJob job, ClusterNode node, int? domainId)
    {
        ReadOnlySpan<int> domains = domainId is int id ? [node.Type.Machine.IndexOf(id, "domain")] : node.Type.Homes;
        var (best, bestDomain, reasons) = (Verdict.CannotRun(PlacementRefusal.None), domains[0], PlacementRefusal.None);
        foreach (int domain in domains)
        {
            var verdict = Judge(node.Mix, job, domain).For(job, node.Mix, domain);
            reasons |= verdict.Refusal;
            if (verdict.Rank < best.Rank || (double.IsInfinity(best.Rank) && verdict.Cost < best.Cost))
                (best, bestDomain) = (verdict, domain);
        }
        return new(job, node, bestDomain, double.IsFinite(best.Rank) ? best : best with { Refusal = reasons });
    }

    /// <summary>The verdict on any job of this type and size, before <see cref="Verdict.For"/>.</summary>
    public Verdict Judge(NodeMix mix, PlacementJob job, int domain)
    {
        var type = mix.Type;
        int inNode = 0, inDomain = 0, domainCores = type.Machine.Domains[domain].Cores;
        foreach (var one in mix.Running) (inNode, inDomain) = (inNode + one.Cores, inDomain + (one.Domain == domain ? one.Cores : 0));
        if (job.Cores > domainCores - inDomain) return Verdict.CannotRun(PlacementRefusal.Cores);

        // A search meets the same types node after node, so the names are looked up once.
        if (lastProfile.Node != type || !ReferenceEquals(lastProfile.Job, job.Type))
            lastProfile = (type, job.Type, type.IndexOf(job.Type), type.Power?.DynamicPower(job.Type) ?? 0, Admits(type, job));
        if (scratch.Length <= mix.Count) scratch = new double[2 * mix.Count + 1];
        var after = scratch.AsSpan(0, mix.Count + 1);
        bool added = type.Model is MatrixCost matrix && matrix.TryAdd(mix, lastProfile.Type, domain, after);
        if (!added && !PredictWith(mix, job, domain, after)) return Verdict.CannotRun(PlacementRefusal.CannotCoRun);

        var refusal = mix.Breaches(after, lastProfile.Watts) | (lastProfile.IsAdmitted ? 0 : PlacementRefusal.Unprofiled);
        double cost = Cost(mix, after, lastProfile.Watts), load = (double)inNode / type.Machine.Cores + (double)inDomain / domainCores;
        return new(refusal, cost, after[^1], refusal == PlacementRefusal.None ? cost + Verdict.Tie * load : double.PositiveInfinity);
    }

    public bool Admits(NodeType type, PlacementJob job) => !options.RefuseUnprofiled || type.Knows(job.Type);

    /// <summary>The mix with one more job, valid until the next call. If the cost model throws, the node is as it was.</summary>
    public NodeMix With(NodeMix mix, PlacementJob job, int domain)
    {
        var after = Copy(mix);
        after.Add(job, domain, job.Limit);
        after.PredictRunning();
        return after;
    }

    /// <summary>The mix with one job fewer, valid until the next call.</summary>
    public NodeMix Without(NodeMix mix, string job)
    {
        var after = Copy(mix);
        after.RemoveAt(mix.IndexOf(job));
        after.PredictRunning();
        return after;
    }

    // Writes the residents' slowdowns and then the newcomer's.
    private bool PredictWith(NodeMix mix, PlacementJob job, int domain, Span<double> after)
    {
        var larger = Copy(mix);
        int own = larger.Add(job, domain, job.Limit);
        if (!larger.Predict()) return false;
        larger.Slowdowns[..own].CopyTo(after);
        larger.Slowdowns[(own + 1)..].CopyTo(after[own..]);
        after[^1] = larger.Slowdowns[own];
        return true;
    }

    private double Cost(NodeMix mix, ReadOnlySpan<double> after, double watts)
    {
        var objective = options.Objective;
        if (objective != PlacementObjective.WorstSlowdown)
            return mix.Total(objective, after, watts) - mix.Total(objective) + (objective == PlacementObjective.Throughput ? 1 : 0);

        double worst = after[^1];
        for (int i = 0; i < mix.Count; i++)
        {
            if (NodeMix.Exceeds(after[i], mix.Slowdowns[i])) worst = Math.Max(worst, after[i]);
        }
        return worst;
    }

    private NodeMix Copy(NodeMix mix) => (trial ??= new(mix.Type)).CopyFrom(mix);
}
