namespace PerfModels.Placement;

/// <summary>What a newcomer and one resident do to each other.</summary>
/// <param name="Job">The resident.</param>
/// <param name="Domain">The id of its NUMA domain.</param>
/// <param name="Before">Its slowdown now.</param>
/// <param name="After">Its slowdown with the newcomer; infinite if the two cannot co-run.</param>
/// <param name="AddsToNewcomer">How much lower the newcomer's slowdown would be without it; infinite if the two cannot co-run.</param>
public sealed record ResidentEffect(PlacementJob Job, int Domain, double Before, double After, double AddsToNewcomer);

/// <summary>Why a job scores as it does on a node: who slows whom, and by how much. Immutable and thread-safe.</summary>
public sealed class PlacementExplanation : TabularResult
{
    private readonly PlacementJob job;

    internal PlacementExplanation(PlacementJob job, PlacementScore score, NodeMix before)
    {
        (this.job, Score) = (job, score);
        int domain = score.DomainIndex;
        var room = before.Room(job, domain);
        if (room != PlacementRefusal.None)
        {
            (Effects, Reasons) = ([], [.. Shortages(before, room)]);
            return;
        }

        var after = before.Clone();
        int own = after.Add(job, domain, job.Limit);
        bool runs = after.Predict();
        var residents = Enumerable.Range(0, before.Count);
        Effects = runs ? [.. residents.Select(i => EffectOn(i, before, after, own))] : [.. Conflicts(before)];
        Reasons = runs ? [.. Breaches(after)]
            : [$"It cannot run together with {(Effects.IsEmpty ? "these jobs" : Wording.Names(Effects.Select(one => one.Job.Name)))}."];
    }

    /// <summary>The score that is explained.</summary>
    public PlacementScore Score { get; }

    /// <summary>One for each resident. Where the job cannot run there at all, only for those that it cannot co-run with.</summary>
    public ImmutableArray<ResidentEffect> Effects { get; }

    /// <summary>Why the domain refuses the job, as sentences with the figures; empty if it fits.</summary>
    public ImmutableArray<string> Reasons { get; }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            $"{job}: {Score}",
            [
                new("Resident"), new("Type"), new("Domain"), new("Slowdown now", Format: "F3"), new("With newcomer", Format: "F3"),
                new("Adds to newcomer", Format: "F3"),
            ],
            Effects.Select(TableCell[] (one) =>
                [one.Job.Name, one.Job.Type, one.Domain, one.Before, Cell(one.After), Cell(one.AddsToNewcomer)]),
            Reasons),
    ];

    private static TableCell Cell(double value) => double.IsFinite(value) ? value : "never";

    private static ResidentEffect EffectOn(int resident, NodeMix before, NodeMix after, int own)
    {
        int index = resident < own ? resident : resident + 1;
        var without = after.Clone();
        without.RemoveAt(index);
        without.PredictRunning();
        double adds = after.Slowdowns[own] - without.Slowdowns[index < own ? own - 1 : own];
        return new(before[resident].Job, before.DomainIdOf(resident), before.Slowdowns[resident], after.Slowdowns[index], adds);
    }

    private IEnumerable<ResidentEffect> Conflicts(NodeMix before)
    {
        for (int i = 0; i < before.Count; i++)
        {
            var pair = new NodeMix(before.Type);
            pair.Add(before[i].Job, before.DomainOf(i), double.PositiveInfinity);
            pair.Add(job, Score.DomainIndex, double.PositiveInfinity);
            if (!pair.Predict())
                yield return new(
                    before[i].Job, before.DomainIdOf(i), before.Slowdowns[i], double.PositiveInfinity, double.PositiveInfinity);
        }
    }

    private IEnumerable<string> Shortages(NodeMix node, PlacementRefusal room)
    {
        var (cores, bytes) = node.Free(Score.DomainIndex);
        if (room.HasFlag(PlacementRefusal.Cores))
            yield return Invariant($"Domain {Score.Domain} has {cores} free cores of {job.Cores} needed.");
        if (room.HasFlag(PlacementRefusal.Memory))
            yield return Invariant($"Domain {Score.Domain} has {bytes:N0} free bytes of {job.MemoryBytes:N0} needed.");
    }

    private IEnumerable<string> Breaches(NodeMix after)
    {
        if (Score.Refusal.HasFlag(PlacementRefusal.Unprofiled))
            yield return $"Node type '{after.Type.Name}' has no profile of '{job.Type}'.";
        for (int i = 0; i < after.Count; i++)
        {
            if (NodeMix.Exceeds(after.Slowdowns[i], after[i].Ceiling))
                yield return Invariant($"{after[i].Job} would slow to {after.Slowdowns[i]:G5}, and its limit is {after[i].Job.Limit:G5}.");
        }
        if (after.Breaches().HasFlag(PlacementRefusal.PowerCap))
            yield return Invariant($"The node would draw {after.Watts:G5} W, and its cap is {after.Type.PowerCap:G5} W.");
    }
}
