using System.Diagnostics.CodeAnalysis;

namespace PerfModels.Placement;

/// <summary>Nodes and the jobs reserved on them: filters, scores, reserves and plans. Mutable, and safe on any threads.</summary>
/// <remarks>
/// Any number of threads score at once, and each sees a change wholly or not at all. Scoring and planning change nothing. A node's state
/// depends only on the jobs that it holds, so no error builds up. Cost models and node filters must not call back into the cluster.
/// </remarks>
[SuppressMessage("Design", "CA1001", Justification = "The lock holds wait handles only after contention, and they have finalizers.")]
public sealed partial class PlacementCluster : TabularResult
{
    private readonly ReaderWriterLockSlim gate = new();
    private readonly Dictionary<string, ClusterNode> nodesByName = [], nodesByJob = [];
    private readonly NodeTable table;
    private readonly ScratchPool<Scorer> scorers;

    /// <summary>A cluster with no nodes.</summary>
    /// <param name="options">The objective, and what to do with unprofiled jobs.</param>
    public PlacementCluster(PlacementOptions? options = null)
    {
        Options = options ?? new();
        (table, scorers) = (new(Options.MaxCachedScores), new(() => new(Options)));
    }

    /// <summary>A cluster of like nodes, named after their type: "xeon-1", "xeon-2" and so on.</summary>
    /// <param name="type">Their type.</param>
    /// <param name="nodes">How many.</param>
    /// <param name="options">The objective, and what to do with unprofiled jobs.</param>
    public PlacementCluster(NodeType type, int nodes, PlacementOptions? options = null)
        : this(options)
    {
        ArgumentNullException.ThrowIfNull(type);
        foreach (int number in Enumerable.Range(1, Require.AtLeast(nodes, 0))) AddNode(Invariant($"{type.Name}-{number}"), type);
    }

    /// <summary>The objective, and what to do with unprofiled jobs.</summary>
    public PlacementOptions Options { get; }

    /// <summary>Adds an empty node. O(1) on average.</summary>
    /// <param name="name">A name that no other node has.</param>
    /// <param name="type">Its type.</param>
    public void AddNode(string name, NodeType type)
    {
        Require.Name(name);
        ArgumentNullException.ThrowIfNull(type);
        if (type.Power is null && (type.PowerCap is not null || Options.Objective == PlacementObjective.Energy))
        {
            string need = type.PowerCap is null ? "the energy objective" : "its power cap";
            throw new ArgumentException($"Node type '{type.Name}' has no Power, which {need} needs.", nameof(type));
        }
        using var access = Write();
        if (nodesByName.ContainsKey(name)) throw new ArgumentException($"There is already a node '{name}'.", nameof(name));
        nodesByName.Add(name, table.Add(name, new(type)));
    }

    /// <summary>Removes a node and releases its jobs.</summary>
    /// <param name="name">The node.</param>
    /// <returns>The jobs that it held, by name, ready to be placed again.</returns>
    public ImmutableArray<PlacementJob> RemoveNode(string name)
    {
        using var access = Write();
        var node = NodeNamed(name, nameof(name));
        ImmutableArray<PlacementJob> jobs = [.. node.Mix.Jobs.OrderBy(job => job.Name, StringComparer.Ordinal)];
        foreach (var job in jobs) nodesByJob.Remove(job.Name);
        nodesByName.Remove(name);
        table.Remove(node);
        return jobs;
    }

    /// <summary>Filters and scores one node. It takes one prediction a domain, and allocates nothing once warm.</summary>
    /// <param name="job">The newcomer.</param>
    /// <param name="node">The node's name.</param>
    /// <param name="domain">The id of a NUMA domain. Null takes the best.</param>
    public PlacementScore Score(PlacementJob job, string node, int? domain = null)
    {
        ArgumentNullException.ThrowIfNull(job);
        using var access = Read();
        return access.Scorer.Score(job, NodeNamed(node), domain);
    }

    /// <summary>The node and domain of lowest cost, the emptier where costs tie; failing that, the reasons of all nodes.</summary>
    /// <param name="job">The newcomer.</param>
    /// <param name="where">Your own filter on the names of nodes, or null.</param>
    /// <remarks>
    /// It predicts only the nodes that changed since a job of this type and size was last scored, and allocates nothing once warm.
    /// </remarks>
    public PlacementScore Best(PlacementJob job, Predicate<string>? where = null)
    {
        ArgumentNullException.ThrowIfNull(job);
        using var access = Read();
        return table.ColumnFor(job, access.Scorer).Best(job, where);
    }

    /// <summary>The best few nodes that fit, each in its best domain. <see cref="Rank"/> is quicker for thousands.</summary>
    /// <param name="job">The newcomer.</param>
    /// <param name="best">Receives as many as it holds, the best first.</param>
    /// <param name="where">Your own filter on the names of nodes, or null.</param>
    /// <returns>How many were written.</returns>
    /// <inheritdoc cref="Best" path="/remarks"/>
    public int Top(PlacementJob job, Span<PlacementScore> best, Predicate<string>? where = null)
    {
        ArgumentNullException.ThrowIfNull(job);
        using var access = Read();
        return table.ColumnFor(job, access.Scorer).Top(job, best, where);
    }

    /// <summary>Scores every node afresh, with points from 0 to 100 and the reason for each refusal.</summary>
    /// <param name="job">The newcomer.</param>
    public PlacementRanking Rank(PlacementJob job)
    {
        ArgumentNullException.ThrowIfNull(job);
        using var access = Read();
        var scorer = access.Scorer;
        return new(job, table.Nodes.Select(node => scorer.Score(job, node, domainId: null)));
    }

    /// <summary>Says who would slow whom on a node, and why it refuses the job if it does. It takes a prediction per resident.</summary>
    /// <inheritdoc cref="Score" path="/param"/>
    public PlacementExplanation Explain(PlacementJob job, string node, int? domain = null)
    {
        ArgumentNullException.ThrowIfNull(job);
        using var access = Read();
        var target = NodeNamed(node);
        return new(job, access.Scorer.Score(job, target, domain), target.Mix);
    }

    /// <summary>Finds the best place and, if there is one, reserves it in the same step. It allocates nothing once warm.</summary>
    /// <inheritdoc cref="Best" path="/param"/>
    /// <exception cref="ArgumentException">A job of this name is already reserved.</exception>
    public PlacementScore Reserve(PlacementJob job, Predicate<string>? where = null)
    {
        using var access = Write();
        var score = table.ColumnFor(RequireNew(job), access.Scorer).Best(job, where);
        if (score is { Fits: true, Target: { } node }) Commit(job, node, score.DomainIndex, access.Scorer);
        return score;
    }

    /// <summary>Reserves the place that a score chose, unless it is stale. It allocates nothing once warm.</summary>
    /// <param name="score">A score from this cluster that fits.</param>
    /// <returns>False, with nothing changed, if the node has changed or gone since it was scored. Score again.</returns>
    /// <exception cref="ArgumentException">The score does not fit, or a job of this name is already reserved.</exception>
    public bool TryReserve(PlacementScore score)
    {
        if (score is not { Fits: true, Target: { } node, Job: { } job })
            throw new ArgumentException($"Only a score that fits can be reserved, unlike this one: {score}.", nameof(score));
        if (node.Owner != table) throw new ArgumentException("The score is from another cluster.", nameof(score));
        using var access = Write();
        if (node.Version != score.Version) return false;
        Commit(RequireNew(job, nameof(score)), node, score.DomainIndex, access.Scorer);
        return true;
    }

    /// <summary>Records a job that already runs on a node, even if it breaks a slowdown limit or the power cap.</summary>
    /// <param name="job">The job.</param>
    /// <param name="node">The node's name.</param>
    /// <param name="domain">The id of its NUMA domain. Null takes the best.</param>
    /// <exception cref="ArgumentException">It cannot be there: cores or memory are short, or it cannot co-run with a resident.</exception>
    public void AddResident(PlacementJob job, string node, int? domain = null)
    {
        using var access = Write();
        var target = NodeNamed(node);
        var score = access.Scorer.Score(RequireNew(job), target, domain);
        if (double.IsInfinity(score.Slowdown))
        {
            string reasons = string.Join(" ", new PlacementExplanation(job, score, target.Mix).Reasons);
            throw new ArgumentException($"{job} cannot be on '{node}'. {reasons}", nameof(job));
        }
        Commit(job, target, score.DomainIndex, access.Scorer);
    }

    /// <summary>Frees a job's place. It takes one prediction, and allocates nothing once warm.</summary>
    /// <param name="job">The job's name.</param>
    /// <returns>False if no such job is reserved.</returns>
    public bool Release(string job)
    {
        ArgumentNullException.ThrowIfNull(job);
        using var access = Write();
        if (!nodesByJob.TryGetValue(job, out var node)) return false;
        table.Commit(node, access.Scorer.Without(node.Mix, job));
        return nodesByJob.Remove(job);
    }

    /// <summary>Where a job is reserved and how it fares now, or null.</summary>
    /// <param name="job">The job's name.</param>
    public JobAssignment? Find(string job)
    {
        ArgumentNullException.ThrowIfNull(job);
        using var access = Read();
        return nodesByJob.TryGetValue(job, out var node) ? node.Mix.Describe(node.Mix.IndexOf(job), node.Name) : null;
    }

    /// <summary>Every node and job as they now stand. O(nodes + jobs).</summary>
    public ClusterSnapshot Snapshot()
    {
        using var access = Read();
        return new([.. table.Nodes.Select(node => (node.Name, node.Mix))]);
    }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() => Snapshot().ToTables();

    private void Commit(PlacementJob job, ClusterNode node, int domain, Scorer scorer)
    {
        table.Commit(node, scorer.With(node.Mix, job, domain));
        nodesByJob.Add(job.Name, node);
    }

    private ClusterNode NodeNamed(string name, string argument = "node")
    {
        ArgumentNullException.ThrowIfNull(name, argument);
        return nodesByName.TryGetValue(name, out var node)
            ? node
            : throw new ArgumentException(NameIndex.DescribeUnknown("node", name, nodesByName.Keys), argument);
    }

    private PlacementJob RequireNew(PlacementJob job, string argument = "job")
    {
        ArgumentNullException.ThrowIfNull(job, argument);
        return nodesByJob.TryGetValue(job.Name, out var node)
            ? throw new ArgumentException($"A job '{job.Name}' is already reserved on '{node.Name}'; names must differ.", argument)
            : job;
    }

    private Access Read()
    {
        gate.EnterReadLock();
        return new(this, scorers.Rent(), writes: false);
    }

    private Access Write()
    {
        gate.EnterWriteLock();
        return new(this, scorers.Rent(), writes: true);
    }

    private readonly ref struct Access(PlacementCluster cluster, Scorer scorer, bool writes)
    {
        public Scorer Scorer => scorer;

        public void Dispose()
        {
            cluster.scorers.Return(scorer);
            if (writes) cluster.gate.ExitWriteLock();
            else cluster.gate.ExitReadLock();
        }
    }
}
