namespace PerfModels.Placement;

/// <summary>How a job fares in one domain.</summary>
/// <param name="Refusal">The filters that it fails.</param>
/// <param name="Cost">The cost under the objective, even where a limit is broken; infinite where it cannot run.</param>
/// <param name="Slowdown">Its own slowdown; infinite where it cannot run.</param>
/// <param name="Rank">What places are compared by: the cost, nudged so that a tie goes to the emptier one. Infinite if refused.</param>
internal readonly record struct Verdict(PlacementRefusal Refusal, double Cost, double Slowdown, double Rank)
{
    /// <summary>Costs this close are a tie.</summary>
    public const double Tie = 1e-9;

    public static Verdict CannotRun(PlacementRefusal refusal) =>
        new(refusal, double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity);

    /// <summary>Adds what differs among jobs of one type and size, and so is not cached: their memory and their own limit.</summary>
    public Verdict For(PlacementJob job, NodeMix mix, int domain)
    {
        if (job.MemoryBytes > 0 && mix.Room(job, domain) is not PlacementRefusal.None and var room) return CannotRun(room);
        return double.IsFinite(Slowdown) && NodeMix.Exceeds(Slowdown, job.Limit)
            ? this with { Refusal = Refusal | PlacementRefusal.OwnSlowdown, Rank = double.PositiveInfinity }
            : this;
    }
}
