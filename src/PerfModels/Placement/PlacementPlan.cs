namespace PerfModels.Placement;

/// <summary>A job that a plan could not place.</summary>
/// <param name="Job">The job.</param>
/// <param name="Refusal">The reasons of all the nodes, once the rest of the plan is in place.</param>
public sealed record UnplacedJob(PlacementJob Job, PlacementRefusal Refusal);

/// <summary>A job that a rebalancing moves.</summary>
/// <param name="From">Where it is, and how it fares there.</param>
/// <param name="To">Where it should go, and how it will fare.</param>
public sealed record JobMove(JobAssignment From, JobAssignment To);

/// <summary>A proposed change to a cluster, which <see cref="PlacementCluster.TryApply"/> makes. Immutable and thread-safe.</summary>
public sealed class PlacementPlan : TabularResult
{
    internal PlacementPlan(
        ClusterCopy start, NodeMix[] end, PlanMethod method, ImmutableArray<PlacementJob> batch, ImmutableArray<UnplacedJob> unplaced)
    {
        (Owner, Method, Unplaced) = (start.Owner, method, unplaced);
        (Before, After) = (start.Describe(start.Mixes), start.Describe(end));
        var after = After.Assignments.ToDictionary(one => one.Job.Name);
        Assignments = [.. batch.Select(job => after.GetValueOrDefault(job.Name)).OfType<JobAssignment>()];
        Moves =
        [
            .. from old in Before.Assignments
               let now = after[old.Job.Name]
               where (old.Node, old.Domain) != (now.Node, now.Domain)
               select new JobMove(old, now),
        ];
        var changed = Assignments.Concat(Moves.SelectMany(move => new[] { move.From, move.To })).Select(one => one.Node).ToHashSet();
        Changes = [.. start.Nodes.Zip(start.Versions, end).Where(change => changed.Contains(change.First.Name))];
    }

    /// <summary>The method that made it; never <see cref="PlanMethod.Automatic"/>.</summary>
    public PlanMethod Method { get; }

    /// <summary>Whether no plan places more jobs, or as many with a better objective, under the cost models.</summary>
    public bool IsExact => Method == PlanMethod.Exact;

    /// <summary>The jobs of the batch that were placed, in the order given. Empty for a rebalancing.</summary>
    public ImmutableArray<JobAssignment> Assignments { get; }

    /// <summary>The other jobs of the batch, in the order given.</summary>
    public ImmutableArray<UnplacedJob> Unplaced { get; }

    /// <summary>The residents that a rebalancing moves. Limits hold once all have moved; a swap between full nodes needs a pause.</summary>
    public ImmutableArray<JobMove> Moves { get; }

    /// <summary>The cluster when planning began.</summary>
    public ClusterSnapshot Before { get; }

    /// <summary>The cluster with the plan in place.</summary>
    public ClusterSnapshot After { get; }

    internal NodeTable Owner { get; }

    internal ImmutableArray<(ClusterNode Node, long Version, NodeMix Mix)> Changes { get; }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables()
    {
        ResultTable[] details =
        [
            ClusterSnapshot.Table("Placed", Assignments),
            new(
                "Not placed",
                [new("Job"), new("Type"), new("Refusal")],
                Unplaced.Select(TableCell[] (one) => [one.Job.Name, one.Job.Type, one.Refusal.ToString()])),
            new(
                "Moves",
                [
                    new("Job"), new("From"), new("From domain"), new("To"), new("To domain"), new("Slowdown before", Format: "F3"),
                    new("Slowdown after", Format: "F3"),
                ],
                Moves.Select(TableCell[] (move) =>
                [
                    move.To.Job.Name, move.From.Node, move.From.Domain, move.To.Node, move.To.Domain, move.From.Slowdown, move.To.Slowdown,
                ])),
        ];
        string method = IsExact ? "Method: exact." : "Method: local search, so a better plan may exist.";
        return
        [
            .. details.Where(table => !table.Rows.IsEmpty),
            ClusterSnapshot.Summary([("before", Before), ("after", After)], [method, .. After.Warnings]),
        ];
    }
}
