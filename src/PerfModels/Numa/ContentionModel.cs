using PerfModels.Mva;

namespace PerfModels.Numa;

/// <summary>Groups of jobs that share a machine's cores, memory and disks. Immutable and thread-safe.</summary>
/// <remarks>
/// The two-layer model of Bardhan and Menascé (2015), doi:10.1109/TC.2014.2361511, with a memory queue in each NUMA domain. It gives the
/// steady state in which a finished job is at once replaced by another of its group. Jobs are assumed not to change each other's cache
/// misses or clock speed.
/// </remarks>
public sealed class ContentionModel : TabularResult
{
    /// <summary>The most rows of a <see cref="Curve"/>.</summary>
    public const int MaxCurveLength = 10_000;

    private readonly MachineLayout layout;
    private readonly int[] counts;

    /// <summary>Copies and checks the description.</summary>
    /// <param name="machine">The machine.</param>
    /// <param name="groups">At least one group, with distinct names.</param>
    public ContentionModel(MachineTopology machine, IEnumerable<JobGroup> groups)
    {
        ArgumentNullException.ThrowIfNull(machine);
        (Machine, Groups) = (machine, Require.Items(groups));
        GroupNames = new(Groups.Select(group => group.Name), "group", nameof(groups));
        layout = new(machine, Groups);
        counts = [.. Groups.Select(group => group.Count)];
    }

    /// <summary>Copies of one job, in a group named "job", on a machine with one memory queue.</summary>
    /// <param name="cores">The machine's cores.</param>
    /// <param name="demands">What one job needs when it runs alone.</param>
    /// <param name="jobs">How many copies run.</param>
    public ContentionModel(int cores, JobDemands demands, int jobs)
        : this(MachineTopology.SingleDomain(cores), [new JobGroup("job", demands, jobs)])
    {
    }

    /// <summary>The machine.</summary>
    public MachineTopology Machine { get; }

    /// <summary>The groups, in the order given.</summary>
    public ImmutableArray<JobGroup> Groups { get; }

    internal NameIndex GroupNames { get; }

    /// <summary>Predicts each group's run time and where it goes. For one group it costs O(cores), or O(jobs · cores) with I/O.</summary>
    /// <param name="options">The method and its accuracy.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <remarks>Once jobs wait for cores, time grows at least with the square of the groups and domains that share a resource.</remarks>
    public ContentionPrediction Predict(ContentionOptions? options = null, CancellationToken cancellationToken = default) =>
        Predict(counts, options, new MvaWorkspace(), extrapolates: false, cancellationToken);

    /// <summary>Predicts by the named method.</summary>
    /// <param name="method">The method.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public ContentionPrediction Predict(ContentionMethod method, CancellationToken cancellationToken = default) =>
        Predict(new ContentionOptions { Method = method }, cancellationToken);

    /// <summary>Predicts for any numbers of jobs, into the caller's memory. Once the workspace is warm it allocates nothing.</summary>
    /// <param name="counts">The jobs of each group. Empty means the groups' own counts.</param>
    /// <param name="times">
    /// Receives each group's times, as in <see cref="GroupPrediction.Breakdown"/>; zeros for a group without jobs.
    /// </param>
    /// <param name="workspace">Scratch memory; reuse it, on one thread at a time.</param>
    /// <param name="options">The method and its accuracy.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public ContentionStatus Predict(
        ReadOnlySpan<int> counts, Span<TimeBreakdown> times, MvaWorkspace workspace, ContentionOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(workspace);
        Require.Length(times, Groups.Length, "one per group");
        using var scope = workspace.Open();
        var state = Solve(counts.IsEmpty ? this.counts : counts, options, workspace, cancellationToken);
        for (int g = 0; g < times.Length; g++) times[g] = state.GroupTime(g);
        return state.Status;
    }

    /// <summary>Predicts one group's run time with 1, 2, … jobs, up to its count, while the other groups stay as they are.</summary>
    /// <param name="group">The group's name. Null will do if there is only one.</param>
    /// <param name="options">The method and its accuracy.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public ContentionCurve Curve(
        string? group = null, ContentionOptions? options = null, IProgress<double>? progress = null,
        CancellationToken cancellationToken = default)
    {
        int g = GroupNames.IndexOfOrOnly(group), length = Require.InRange(counts[g], 1, MaxCurveLength, "a curve", "The number of jobs");
        int[] varied = [.. counts];
        var workspace = new MvaWorkspace();
        var rows = ImmutableArray.CreateBuilder<(GroupPrediction, ContentionStatus)>(length);
        for (varied[g] = 1; varied[g] <= length; varied[g]++)
        {
            using var scope = workspace.Open();
            var state = Solve(varied, options, workspace, cancellationToken);
            rows.Add((Describe(state, g, varied[g]), state.Status));
            progress?.Report((double)varied[g] / length);
        }
        return new(rows.MoveToImmutable());
    }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            "Groups",
            [new("Group"), new("Jobs"), new("Time alone", "s"), new("Stalled", "%", "F1"), new("Layout")],
            Groups.Select(TableCell[] (g) => [g.Name, g.Count, g.Demands.SoloTime, 100 * g.Demands.StalledShare, g.Layout.ToString()])),
        .. Machine.ToTables(),
    ];

    internal ContentionPrediction Predict(
        int[] counts, ContentionOptions? options, MvaWorkspace workspace, bool extrapolates, CancellationToken cancellation)
    {
        var state = Solve(counts, options, workspace, cancellation);
        var groups = ImmutableArray.CreateBuilder<GroupPrediction>(counts.Length);
        for (int g = 0; g < counts.Length; g++) groups.Add(Describe(state, g, counts[g]));
        return new(
            this, state.Status, groups.MoveToImmutable(), [.. Resources(state.Utilizations(workspace).ToArray(), state.Status)],
            extrapolates);
    }

    private ContentionState Solve(
        ReadOnlySpan<int> counts, ContentionOptions? options, MvaWorkspace workspace, CancellationToken cancellation)
    {
        Require.Length(counts, Groups.Length, "one per group");
        for (int g = 0; g < counts.Length; g++) Groups[g].CheckCount(counts[g], nameof(counts));
        return new(Groups, layout, counts, options ?? ContentionOptions.Default, workspace, cancellation);
    }

    private GroupPrediction Describe(in ContentionState state, int group, int count)
    {
        var places = ImmutableArray.CreateBuilder<PlacedJobs>();
        for (int c = layout.CohortsOf(group).Start.Value; c < layout.CohortsOf(group).End.Value; c++)
        {
            var pool = layout.Pools[layout.Cohorts[c].Pool];
            if (state.Jobs(c) > 0) places.Add(new(pool.Domain.Id, pool.BoundCore, state.Jobs(c), state.CohortTime(c, count)));
        }
        return new(Groups[group], count, state.GroupTime(group), places.ToImmutable());
    }

    private IEnumerable<ResourceUtilization> Resources(double[] utilizations, ContentionStatus status)
    {
        var cores = layout.Pools.Index().GroupBy(pool => pool.Item.Domain, pool => utilizations[layout.Queues + pool.Index])
            .Select(domain =>
                new ResourceUtilization(ContentionResourceKind.Cores, Invariant($"domain {domain.Key.Id}"), domain.Average()));
        var memories = Machine.Domains.Index().Where(domain => domain.Item.HasMemory)
            .Select(domain =>
                new ResourceUtilization(ContentionResourceKind.Memory, Invariant($"domain {domain.Item.Id}"), utilizations[domain.Index]))
            .Concat(
                utilizations[layout.RemoteQueue] > 0
                    ? [new(ContentionResourceKind.Memory, "remote", utilizations[layout.RemoteQueue])]
                    : []);
        var disks =
            layout.Disks.Select(
                (name, disk) => new ResourceUtilization(ContentionResourceKind.Disk, name, utilizations[layout.FirstDisk + disk]));
        bool memoryIsUnlimited = status.Method is ContentionMethod.NoContention or ContentionMethod.NoContentionSeidmann;
        return [.. cores, .. memoryIsUnlimited ? [] : memories, .. disks];
    }
}
