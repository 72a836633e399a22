namespace PerfModels.Placement;

public sealed partial class PlacementCluster
{
    /// <summary>Places as many of a batch as possible, and among such plans seeks the best objective. Residents stay put.</summary>
    /// <param name="jobs">Jobs with distinct names, none of them reserved.</param>
    /// <param name="options">The method and its budget.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <remarks>It works on a copy, so the cluster stays free for other threads, and is unchanged until <see cref="TryApply"/>.</remarks>
    /// <exception cref="LimitExceededException"><see cref="PlanMethod.Exact"/> was asked for, and the batch is too large.</exception>
    public PlacementPlan Plan(
        IEnumerable<PlacementJob> jobs, PlanOptions? options = null, IProgress<double>? progress = null,
        CancellationToken cancellationToken = default)
    {
        var batch = Require.Items(jobs, least: 0);
        _ = new NameIndex(batch.Select(job => job.Name), "job", nameof(jobs));
        return new Planner(Copy(batch), Options, progress, cancellationToken).Plan(batch, options ?? new());
    }

    /// <summary>Seeks moves and swaps that gain more than they cost, the largest gains first. The objective never gets worse.</summary>
    /// <param name="options">The cost of a move, the cap on moves, and the budget.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <inheritdoc cref="Plan" path="/remarks"/>
    public PlacementPlan Rebalance(
        RebalanceOptions? options = null, IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        new Planner(Copy(newcomers: []), Options, progress, cancellationToken).Rebalance(options ?? new());

    /// <summary>Makes all of a plan's reservations and moves in one step, unless it is stale.</summary>
    /// <param name="plan">A plan from this cluster.</param>
    /// <returns>False, with nothing changed, if a node that it changes has changed or gone, or one of its jobs is now reserved.</returns>
    public bool TryApply(PlacementPlan plan)
    {
        ArgumentNullException.ThrowIfNull(plan);
        if (plan.Owner != table) throw new ArgumentException("The plan is from another cluster.", nameof(plan));
        using var access = Write();
        if (plan.Changes.Any(change => change.Node.Version != change.Version)) return false;
        if (plan.Assignments.Any(one => nodesByJob.ContainsKey(one.Job.Name))) return false;
        foreach (var (node, _, mix) in plan.Changes)
        {
            table.Commit(node, mix);
            foreach (var job in mix.Jobs) nodesByJob[job.Name] = node;
        }
        return true;
    }

    private ClusterCopy Copy(ImmutableArray<PlacementJob> newcomers)
    {
        using var access = Read();
        foreach (var job in newcomers) RequireNew(job, "jobs");
        return new(table);
    }
}
