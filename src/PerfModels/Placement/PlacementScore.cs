namespace PerfModels.Placement;

/// <summary>The verdict on one job at one place, as the place then stood. The default value does not fit.</summary>
public readonly record struct PlacementScore
{
    private const int MostPoints = 100;

    internal PlacementScore(PlacementJob job, ClusterNode? node, int domain, in Verdict verdict) =>
        (Job, Target, Version, DomainIndex, Verdict) = (job, node, node?.Version ?? 0, domain, verdict);

    /// <summary>Whether the job passed every filter.</summary>
    public bool Fits => Target is not null && Refusal == PlacementRefusal.None;

    /// <summary>Why it did not.</summary>
    public PlacementRefusal Refusal => Verdict.Refusal;

    /// <summary>The node's name. Null where a search of the cluster found none that fits.</summary>
    public string? Node => Target?.Name;

    /// <summary>The id of the NUMA domain; 0 where there is no node.</summary>
    public int Domain => Target?.Type.Machine.Domains[DomainIndex].Id ?? 0;

    /// <summary>What the job costs there, as <see cref="PlacementObjective"/> defines it. Lower is better; infinite if refused.</summary>
    public double Cost => Fits ? Verdict.Cost : double.PositiveInfinity;

    /// <summary>The job's own slowdown there; infinite where it cannot run at all.</summary>
    public double Slowdown => Target is null ? double.PositiveInfinity : Verdict.Slowdown;

    /// <summary>Whether the node's cost or power model lacks the job's type, so that the figures are its cautious default.</summary>
    public bool IsUnprofiled => Job is not null && Target?.Type.Knows(Job.Type) == false;

    internal PlacementJob? Job { get; }

    internal ClusterNode? Target { get; }

    internal long Version { get; }

    internal int DomainIndex { get; }

    internal Verdict Verdict { get; }

    /// <summary>Puts scores on the scale of a Kubernetes scheduler plug-in. O(scores), with no allocation.</summary>
    /// <param name="scores">One job's scores on any nodes.</param>
    /// <param name="points">Receives 100 for the lowest cost, falling evenly to 1 for the highest, and 0 for a refusal.</param>
    public static void Normalize(ReadOnlySpan<PlacementScore> scores, Span<int> points)
    {
        Require.Length<int>(points, scores.Length, "one per score");
        double least = double.PositiveInfinity, most = double.NegativeInfinity;
        foreach (var score in scores)
        {
            if (score.Fits) (least, most) = (Math.Min(least, score.Cost), Math.Max(most, score.Cost));
        }

        // Costs that differ only by rounding must not be stretched over the whole scale.
        double perCost = most - least > Verdict.Tie * Math.Max(Math.Abs(most), 1) ? (MostPoints - 1) / (most - least) : 0;
        for (int i = 0; i < scores.Length; i++)
            points[i] = scores[i].Fits ? MostPoints - (int)Math.Round((scores[i].Cost - least) * perCost) : 0;
    }

    /// <summary>The place and its cost, or the refusal, whatever the current culture.</summary>
    public override string ToString() =>
        Fits ? Invariant($"'{Node}', domain {Domain}: cost {Cost:G5}, slowdown {Slowdown:G5}{(IsUnprofiled ? ", unprofiled" : "")}")
        : Node is null ? $"no node fits: {Refusal}"
        : $"'{Node}' refuses: {Refusal}";
}
