namespace PerfModels.Placement;

/// <summary>Chooses a method, runs it on a copy of the cluster, and accounts for every job.</summary>
internal sealed class Planner(ClusterCopy start, PlacementOptions rules, IProgress<double>? progress, CancellationToken cancellation)
{
    private const long LeastIterations = 20_000, IterationsPerJob = 100;

    private readonly Scorer scorer = new(rules);

    public PlacementPlan Plan(ImmutableArray<PlacementJob> batch, PlanOptions options)
    {
        cancellation.ThrowIfCancellationRequested();
        var method = Choose(batch, options);
        NodeMix[] mixes;
        if (method == PlanMethod.Exact) mixes = new ExactPlanner(start.Mixes, batch, rules.Objective, scorer, cancellation).Solve();
        else
        {
            var state = new SearchState(OneAtATime(start.Mixes, batch).Mixes, batch, rules.Objective, scorer);
            mixes = new LocalSearch(state, options.Seed, progress, cancellation).Anneal(Budget(options.Iterations, batch.Length));
        }

        var (end, unplaced) = OneAtATime(mixes, batch);
        progress?.Report(1);
        return new(start, end, method, batch, unplaced);
    }

    public PlacementPlan Rebalance(RebalanceOptions options)
    {
        cancellation.ThrowIfCancellationRequested();
        ImmutableArray<PlacementJob> movable = [.. start.Mixes.SelectMany(mix => mix.Jobs).Where(job => !job.IsPinned)];
        var search = new LocalSearch(new(start.Mixes, movable, rules.Objective, scorer), options.Seed, progress, cancellation);
        var end = search.Descend(Budget(options.Iterations, movable.Length), options.MoveCost, options.MaxMoves);
        progress?.Report(1);
        return new(start, end, PlanMethod.LocalSearch, batch: [], unplaced: []);
    }

    private static long Budget(long? iterations, int jobs) => iterations ?? LeastIterations + IterationsPerJob * jobs;

    private PlanMethod Choose(ImmutableArray<PlacementJob> batch, PlanOptions options)
    {
        if (options.Method == PlanMethod.LocalSearch) return options.Method;
        const string Advice = "Use PlanMethod.LocalSearch";
        double steps = batch.Length > ExactPlanner.MostJobs ? double.PositiveInfinity : ExactPlanner.Steps(start.Mixes, batch);
        return steps <= options.MaxExactSteps ? PlanMethod.Exact
            : options.Method == PlanMethod.Automatic ? PlanMethod.LocalSearch
            : batch.Length > ExactPlanner.MostJobs
                ? throw new LimitExceededException("jobs in an exact plan", batch.Length, ExactPlanner.MostJobs, $"{Advice}.")
                : throw new LimitExceededException("steps", steps, options.MaxExactSteps, $"{Advice}, or raise PlanOptions.MaxExactSteps.");
    }

    // Gives each job that has no place yet the best one left, largest first. A job that helps its neighbours can make room for one
    // that was refused, so it goes round until nothing more fits; the reasons are then those of the final state.
    private (NodeMix[] Mixes, ImmutableArray<UnplacedJob> Unplaced) OneAtATime(NodeMix[] mixes, ImmutableArray<PlacementJob> batch)
    {
        var placed = mixes.SelectMany(mix => mix.Jobs).Select(job => job.Name).ToHashSet();
        var waiting = batch.Where(job => !placed.Contains(job.Name)).OrderByDescending(job => (job.Cores, job.MemoryBytes)).ToList();
        if (waiting.Count == 0) return (mixes, []);

        var table = new NodeTable(rules.MaxCachedScores);
        ClusterNode[] nodes = [.. start.Nodes.Zip(mixes, (node, mix) => table.Add(node.Name, mix.Clone()))];
        Dictionary<string, PlacementRefusal> reasons = [];
        do reasons.Clear();
        while (waiting.RemoveAll(TryPlace) > 0);
        return (
            [.. nodes.Select(node => node.Mix)],
            [.. batch.Where(job => reasons.ContainsKey(job.Name)).Select(job => new UnplacedJob(job, reasons[job.Name]))]);

        bool TryPlace(PlacementJob job)
        {
            cancellation.ThrowIfCancellationRequested();
            var score = table.ColumnFor(job, scorer).Best(job, where: null);
            if (score.Target is { } node) table.Commit(node, scorer.With(node.Mix, job, score.DomainIndex));
            else reasons[job.Name] = score.Refusal;
            return score.Fits;
        }
    }
}
