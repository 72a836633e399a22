using PerfModels.Mva;

namespace PerfModels.Numa;

/// <summary>One prediction, by cohort, in the workspace.</summary>
internal readonly ref struct ContentionState
{
    private const double Overload = 1 + 1e-6;

    private readonly ImmutableArray<JobGroup> groups;
    private readonly MachineLayout layout;
    private readonly Span<int> cohortJobs;
    private readonly Span<TimeBreakdown> times;

    public ContentionState(
        ImmutableArray<JobGroup> groups, MachineLayout layout, scoped ReadOnlySpan<int> counts, ContentionOptions options,
        MvaWorkspace workspace, CancellationToken cancellation)
    {
        (this.groups, this.layout) = (groups, layout);
        if (options.Method == ContentionMethod.AsPrinted && layout.Pools.Length > 1)
        {
            throw new ArgumentException(
                "The printed algorithms have one run queue, so they take no bound jobs and only one domain with cores. "
                + "Use ContentionMethod.Layered, or MachineTopology.SingleDomain with JobDemands.WithMemorySplit.", nameof(options));
        }

        cohortJobs = workspace.TakeCleared<int>(layout.Cohorts.Length);
        times = workspace.TakeCleared<TimeBreakdown>(cohortJobs.Length);
        var poolJobs = workspace.TakeCleared<double>(layout.Pools.Length);
        new JobDealer(layout, cohortJobs, poolJobs).Deal(groups, counts);

        var solver = options.Quick ? MvaMethod.BardSchweitzer : MvaMethod.Automatic;
        var context = new SolverContext(MvaOptions.For(solver), workspace, cancellation) { AutomaticSteps = options.MaxSteps };
        Span<int> cohorts = workspace.Take<int>(cohortJobs.Length), labels = workspace.Take<int>(cohortJobs.Length);
        int count = Cluster.Find(layout, cohortJobs, cohorts, labels, workspace);
        var outcome = Outcome.Exact;
        for (int first = 0, end = 0; first < count; first = end)
        {
            while (end < count && labels[end] == labels[first]) end++;
            using var scope = workspace.Open();
            outcome = outcome.And(Solve(new Cluster(layout, cohorts[first..end], cohortJobs, poolJobs, times), options.Method, context));
        }

        bool exceeds = options.Method == ContentionMethod.AsPrinted
            && System.Numerics.Tensors.TensorPrimitives.Max<double>(Utilizations(workspace)) > Overload;
        Status = new(options.Method, outcome.IsExact, outcome.Converged, exceeds);
    }

    public ContentionStatus Status { get; }

    public int Jobs(int cohort) => cohortJobs[cohort];

    /// <summary>The times of one of the cohort's jobs, or of one of its threads doing its share of the work.</summary>
    public TimeBreakdown CohortTime(int cohort, int groupCount) =>
        groups[layout.Cohorts[cohort].Group].Layout.AreThreads ? times[cohort].Times(1.0 / groupCount) : times[cohort];

    /// <summary>The times of a program's slowest thread, or the mean over a group's completed jobs; zeros for an empty group.</summary>
    public TimeBreakdown GroupTime(int group)
    {
        var (first, end) = (layout.CohortsOf(group).Start.Value, layout.CohortsOf(group).End.Value);
        var (sum, throughput, slowest, count) = (default(TimeBreakdown), 0.0, first, 0);
        for (int c = first; c < end; c++)
        {
            if (cohortJobs[c] == 0) continue;
            double rate = cohortJobs[c] / times[c].Total;
            (sum, throughput, count) = (sum.Plus(rate, times[c]), throughput + rate, count + cohortJobs[c]);
            if (times[c].Total > times[slowest].Total) slowest = c;
        }
        if (count == 0) return default;
        return groups[group].Layout.AreThreads || count == cohortJobs[slowest] ? CohortTime(slowest, count) : sum.Times(1 / throughput);
    }

    /// <summary>The share of its capacity that each shared queue uses, and then each pool of cores.</summary>
    public Span<double> Utilizations(MvaWorkspace workspace)
    {
        var utilizations = workspace.TakeCleared<double>(layout.Queues + layout.Pools.Length);
        for (int g = 0; g < groups.Length; g++)
        {
            var range = layout.CohortsOf(g);
            double slowest = 0;
            foreach (var time in times[range]) slowest = Math.Max(slowest, time.Total);
            for (int c = range.Start.Value; c < range.End.Value; c++)
            {
                if (cohortJobs[c] == 0) continue;
                double rate = cohortJobs[c] / (groups[g].Layout.AreThreads ? slowest : times[c].Total);
                var (_, queues, demands) = layout.ProfileOf(c);
                for (int q = 0; q < queues.Length; q++) utilizations[queues[q]] += rate * demands[q];
                utilizations[layout.Queues + layout.Cohorts[c].Pool] += rate * times[c].OnCore / layout.CoresOf(c);
            }
        }
        return utilizations;
    }

    private static Outcome Solve(in Cluster cluster, ContentionMethod method, in SolverContext context)
    {
        if (method == ContentionMethod.Layered) return LayeredMethod.Solve(cluster, context);
        if (method == ContentionMethod.AsPrinted) return PrintedMethod.Solve(cluster, context);
        if (method == ContentionMethod.NoContentionSeidmann)
        {
            // The paper uses exact MVA for one class, and approximate MVA for several.
            var options = MvaOptions.For(cluster.Count == 1 ? MvaMethod.SeidmannMva : MvaMethod.Seidmann);
            return new ApplicationLayer(cluster, context.Workspace).Solve(context with { Options = options });
        }
        if (cluster.LeavesCores) return new ApplicationLayer(cluster, context.Workspace).Solve(context);
        cluster.WaitInTurn();
        return Outcome.Exact;
    }
}
