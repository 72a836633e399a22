namespace PerfModels.Placement;

/// <summary>Where a job is, and how it fares there.</summary>
/// <param name="Job">The job.</param>
/// <param name="Node">The node's name.</param>
/// <param name="Domain">The id of the NUMA domain.</param>
/// <param name="Slowdown">Its time there over its time alone on a node of speed 1.</param>
/// <param name="Power">Its own watts and an equal share of the node's static power; null without a power model.</param>
public sealed record JobAssignment(PlacementJob Job, string Node, int Domain, double Slowdown, double? Power)
{
    /// <summary>The joules that the job takes if its neighbours stay as they are; null without a power model.</summary>
    /// <param name="soloTime">Its seconds alone on a node of speed 1, such as <see cref="JobDemands.SoloTime"/>.</param>
    public double? Energy(double soloTime) => Require.NonNegative(soloTime) * Slowdown * Power;

    /// <summary>The job, its place and its slowdown, whatever the current culture.</summary>
    public override string ToString() => Invariant($"{Job} on '{Node}', domain {Domain}: slowdown {Slowdown:G5}");
}

/// <summary>A cluster's jobs at one moment, with the value of every objective. Immutable and thread-safe.</summary>
public sealed class ClusterSnapshot : TabularResult
{
    internal ClusterSnapshot(IReadOnlyList<(string Name, NodeMix Mix)> nodes)
    {
        Nodes = [.. nodes.Select(node => node.Name)];
        Assignments =
        [
            .. nodes.SelectMany(node => Enumerable.Range(0, node.Mix.Count).Select(i => node.Mix.Describe(i, node.Name))
                .OrderBy(one => one.Domain).ThenBy(one => one.Job.Name, StringComparer.Ordinal)),
        ];
        NodeMix[] busy = [.. nodes.Select(node => node.Mix).Where(mix => mix.Count > 0)];
        MeanSlowdown = busy.Length == 0 ? 1 : busy.Sum(mix => mix.Total(PlacementObjective.MeanSlowdown)) / Assignments.Length;
        WorstSlowdown = busy.Length == 0 ? 1 : busy.Max(mix => mix.Worst);
        Throughput = busy.Sum(mix => -mix.Total(PlacementObjective.Throughput));
        if (nodes.Count > 0 && nodes.All(node => node.Mix.Type.Power is not null))
            (Power, Energy) = (busy.Sum(mix => mix.Watts), busy.Sum(mix => mix.Total(PlacementObjective.Energy)));
        Warnings = [.. Doubts(nodes), .. busy.Select(mix => mix.Type).Distinct().SelectMany(type => type.Warnings).Distinct()];
    }

    /// <summary>The names of the nodes, in the order in which they were added.</summary>
    public ImmutableArray<string> Nodes { get; }

    /// <summary>Every job, by node, domain and name.</summary>
    public ImmutableArray<JobAssignment> Assignments { get; }

    /// <summary>The mean of the jobs' slowdowns; 1 with no jobs.</summary>
    public double MeanSlowdown { get; }

    /// <summary>The greatest of the jobs' slowdowns; 1 with no jobs.</summary>
    public double WorstSlowdown { get; }

    /// <summary>The sum of 1 / slowdown: how many lone jobs would do as much work.</summary>
    public double Throughput { get; }

    /// <summary>The watts of the nodes that have jobs; null unless every node has a power model.</summary>
    public double? Power { get; }

    /// <summary>The joules for every job to do what takes it one second alone; null unless every node has a power model.</summary>
    public double? Energy { get; }

    /// <summary>Reasons to doubt the figures, and limits that are broken, as sentences.</summary>
    public ImmutableArray<string> Warnings { get; }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() => [Table("Jobs", Assignments), Summary([("now", this)], Warnings)];

    internal static string DescribeUnprofiled(IEnumerable<string> types) => $"No profile of {Wording.Names(types)}: the worst is assumed.";

    internal static ResultTable Table(string title, IEnumerable<JobAssignment> jobs) => new(
        title,
        [new("Job"), new("Type"), new("Node"), new("Domain"), new("Slowdown", Format: "F3"), new("Power", "W")],
        jobs.Select(TableCell[] (one) => [one.Job.Name, one.Job.Type, one.Node, one.Domain, one.Slowdown, one.Power]));

    internal static ResultTable Summary(IEnumerable<(string When, ClusterSnapshot State)> rows, IEnumerable<string> notes) => new(
        "Cluster",
        [
            new("State"), new("Jobs"), new("Mean slowdown", Format: "F3"), new("Worst slowdown", Format: "F3"),
            new("Throughput", Format: "F3"), new("Power", "W"), new("Energy", "J"),
        ],
        from row in rows
        let state = row.State
        select (TableCell[])
            [row.When, state.Assignments.Length, state.MeanSlowdown, state.WorstSlowdown, state.Throughput, state.Power, state.Energy],
        notes);

    private IEnumerable<string> Doubts(IReadOnlyList<(string Name, NodeMix Mix)> nodes)
    {
        string[] unprofiled =
            [.. nodes.SelectMany(node => node.Mix.Jobs.Select(job => job.Type).Where(type => !node.Mix.Type.Knows(type)))];
        string[] late = [.. Assignments.Where(one => NodeMix.Exceeds(one.Slowdown, one.Job.Limit)).Select(one => one.Job.Name)];
        string[] hot =
            [.. from node in nodes where node.Mix.Type.PowerCap is double cap && NodeMix.Exceeds(node.Mix.Watts, cap) select node.Name];
        if (unprofiled.Length > 0) yield return DescribeUnprofiled(unprofiled.Distinct().Order(StringComparer.Ordinal));
        if (nodes.Any(node => node.Mix is { Count: > 2, Type.Model: MatrixCost }))
            yield return "Slowdowns among three or more jobs are extrapolated from pairs.";
        if (late.Length > 0) yield return $"Past their slowdown limits: {Wording.Names(late)}.";
        if (hot.Length > 0) yield return $"Past their power caps: {Wording.Names(hot)}.";
    }
}
