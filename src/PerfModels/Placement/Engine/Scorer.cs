namespace PerfModels.Placement;

/// <summary>Tries a job on a node, in scratch memory of its own. One thread at a time.</summary>
internal sealed class Scorer(PlacementOptions options)
{
    private NodeMix? trial;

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
            if (verdict.Rank < best.Rank || (double.IsInfinity(best.Rank) && verdict.Cost < best.Cost)) (best, bestDomain) = (verdict, domain);
        }
        return new(job, node, bestDomain, double.IsFinite(best.Rank) ? best : best with { Refusal = reasons });
    }

    /// <summary>The verdict on any job of this type and size, before <see cref="Verdict.For"/>.</summary>
    public Verdict Judge(NodeMix mix, PlacementJob job, int domain)
    {
        if (job.Cores > mix.Free(domain).Cores) return Verdict.CannotRun(PlacementRefusal.Cores);
        var after = Copy(mix);
        int own = after.Add(job, domain, double.PositiveInfinity);
        if (!after.Predict()) return Verdict.CannotRun(PlacementRefusal.CannotCoRun);

        var refusal = after.Breaches() | (Admits(mix.Type, job) ? PlacementRefusal.None : PlacementRefusal.Unprofiled);
        double cost = options.Objective == PlacementObjective.WorstSlowdown
            ? WorstAffected(mix.Slowdowns, after.Slowdowns, own)
            : after.Total(options.Objective) - mix.Total(options.Objective) + (options.Objective == PlacementObjective.Throughput ? 1 : 0);
        double rank = refusal == PlacementRefusal.None ? cost + Verdict.Tie * mix.Load(domain) : double.PositiveInfinity;
        return new(refusal, cost, after.Slowdowns[own], rank);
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

    private static double WorstAffected(ReadOnlySpan<double> before, ReadOnlySpan<double> after, int own)
    {
        double worst = after[own];
        for (int i = 0; i < before.Length; i++)
        {
            double now = after[i < own ? i : i + 1];
            if (NodeMix.Exceeds(now, before[i])) worst = Math.Max(worst, now);
        }
        return worst;
    }

    private NodeMix Copy(NodeMix mix) => (trial ??= new(mix.Type)).CopyFrom(mix);
}
