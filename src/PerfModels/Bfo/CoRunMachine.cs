namespace PerfModels.Bfo;

/// <summary>Cores, and the interference matrices between them: it predicts any mix of jobs. Immutable and thread-safe.</summary>
/// <remarks>
/// Cores that share more, such as SMT siblings, one cache or one socket, can have a matrix of their own. Two cores use the matrix of
/// the smallest group that holds both. Each matrix's correction counts only the cores that a job meets through that matrix.
/// </remarks>
public sealed class CoRunMachine
{
    internal const int MostCores = 1 << 20;

    private readonly SharingLevel[] levels; // from the whole machine to the closest groups
    private readonly int[] rankOfCore; // an order of the cores in which every group is contiguous
    private readonly double leastSlowdown;

    /// <summary>A machine in which every two cores interfere alike.</summary>
    /// <param name="matrix">
    /// The matrix for any two cores that <see cref="WithGroups(InterferenceMatrix, int)"/> does not bring closer.
    /// </param>
    /// <param name="cores">The number of cores or hardware threads, from 1 to 1,048,576.</param>
    public CoRunMachine(InterferenceMatrix matrix, int cores)
        : this([new(matrix ?? throw new ArgumentNullException(nameof(matrix)), new int[Require.InRange(cores, 1, MostCores)])])
    {
    }

    private CoRunMachine(SharingLevel[] levels)
    {
        this.levels = levels;
        leastSlowdown = levels.Min(level => level.Matrix.LeastSlowdown);
        rankOfCore = new int[levels[0].GroupOfCore.Length];
        var ranked =
            levels.Reverse().Aggregate(Enumerable.Range(0, Cores), (cores, level) => cores.OrderBy(core => level.GroupOfCore[core]));
        foreach (var (rank, core) in ranked.Index()) rankOfCore[core] = rank;
    }

    /// <summary>The matrix of the cores that share least. Job types take their indices from it.</summary>
    public InterferenceMatrix Matrix => levels[0].Matrix;

    /// <summary>The number of cores.</summary>
    public int Cores => rankOfCore.Length;

    internal InterferenceMatrix NearestMatrix => levels[^1].Matrix;

    /// <summary>A copy in which runs of consecutive cores share more, and interfere by their own matrix.</summary>
    /// <param name="matrix">The matrix within a group. A job type of <see cref="Matrix"/> that it lacks has missing pairs.</param>
    /// <param name="coresPerGroup">The size of each group: 2 pairs cores 0 and 1, 2 and 3, and so on.</param>
    public CoRunMachine WithGroups(InterferenceMatrix matrix, int coresPerGroup)
    {
        Require.AtLeast(coresPerGroup, 2);
        return WithGroups(matrix, [.. Enumerable.Range(0, Cores).Select(core => core / coresPerGroup)]);
    }

    /// <summary>A copy in which any groups of cores share more. Levels can be added in any order, but their groups must nest.</summary>
    /// <param name="matrix">The matrix within a group. A job type of <see cref="Matrix"/> that it lacks has missing pairs.</param>
    /// <param name="groupOfCore">A number for each core, equal within a group: a column of <c>lscpu -p</c>, for instance.</param>
    /// <remarks>Where two levels have the same groups, the later one applies.</remarks>
    public CoRunMachine WithGroups(InterferenceMatrix matrix, ReadOnlySpan<int> groupOfCore)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        Require.Length(groupOfCore, Cores, "one per core");
        foreach (string type in matrix.JobTypes) _ = Matrix.IndexOf(type);
        var added = new SharingLevel(matrix.WithJobTypes(Matrix.JobTypes, Matrix.Count), groupOfCore.ToArray());
        SharingLevel[] nested = [.. levels.Append(added).OrderBy(level => level.GroupCount)];
        for (int i = 1; i < nested.Length; i++)
        {
            if (nested[i].FindPairSplitBy(nested[i - 1]) is var (first, second))
            {
                throw new ArgumentException(
                    Invariant($"Groups must nest, but cores {first} and {second} share a small group and not a large one."),
                    nameof(groupOfCore));
            }
        }
        return new(nested);
    }

    /// <summary>Predicts each job's slowdown and the machine's throughput.</summary>
    /// <param name="jobs">The jobs, in any order. Jobs on one core take turns, and so do not interfere with each other.</param>
    /// <exception cref="ArgumentException">A core is overloaded, or the mix has a pair that is missing or cannot co-run.</exception>
    public CoRunPrediction Predict(params IEnumerable<CoRunJob> jobs)
    {
        var mix = Require.Items(jobs, least: 0);
        var (types, cores, loads) = Columns(mix);
        var findings = new MixFindings();
        double[] slowdowns = new double[mix.Length];
        return new(mix, slowdowns, Predict(types, cores, loads, slowdowns, new(), findings), findings);
    }

    /// <summary>Predicts into the caller's memory.</summary>
    /// <param name="types">Each job's index in <see cref="Matrix"/>.</param>
    /// <param name="cores">Each job's core.</param>
    /// <param name="loads">Each job's fraction of its core.</param>
    /// <param name="slowdowns">Receives each job's slowdown. It must not overlap <paramref name="loads"/>.</param>
    /// <param name="workspace">Scratch memory.</param>
    /// <returns>The throughput Σ load / slowdown, in cores that run alone.</returns>
    /// <remarks>O(cores + jobs · types) time for each level of groups, and no allocation once warm.</remarks>
    /// <exception cref="ArgumentException">A core is overloaded, or the mix has a pair that is missing or cannot co-run.</exception>
    public double Predict(
        ReadOnlySpan<int> types, ReadOnlySpan<int> cores, ReadOnlySpan<double> loads, Span<double> slowdowns, CoRunWorkspace workspace)
    {
        ArgumentNullException.ThrowIfNull(workspace);
        Require.Length(cores, types.Length, "one per job");
        Require.Length(loads, types.Length, "one per job");
        Require.Length<double>(slowdowns, types.Length, "one per job");
        if (loads.Overlaps(slowdowns)) throw new ArgumentException("slowdowns must not share memory with loads.", nameof(slowdowns));
        return Predict(types, cores, loads, slowdowns, workspace, findings: null);
    }

    /// <summary>Finds when each task finishes as its neighbours come and go, from event to event with no clock tick.</summary>
    /// <param name="tasks">The tasks, in any order.</param>
    /// <param name="options">Each type's rate of work, and how tasks share a core.</param>
    /// <param name="progress">Receives the fraction of tasks finished.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <remarks>Each start and finish costs one prediction, in which the tasks of one type on one core count as one job.</remarks>
    /// <exception cref="ArgumentException">Two tasks overlap whose pair is missing or cannot co-run.</exception>
    public CoRunTimeline Simulate(
        IEnumerable<CoRunTask> tasks,
        TimelineOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default) =>
        new TimelineRun(this, Require.Items(tasks, least: 0), options ?? new()).Run(progress, cancellationToken);

    internal (int[] Types, int[] Cores, double[] Loads) Columns(ImmutableArray<CoRunJob> jobs) =>
        ([.. jobs.Select(job => Matrix.IndexOf(job.Type))], [.. jobs.Select(job => job.Core)], [.. jobs.Select(job => job.Load)]);

    internal double Predict(
        ReadOnlySpan<int> types, ReadOnlySpan<int> cores, ReadOnlySpan<double> loads, Span<double> slowdowns, CoRunWorkspace workspace,
        MixFindings? findings)
    {
        SumInterference(types, cores, loads, slowdowns, workspace, findings);
        double throughput = 0;
        for (int job = 0; job < slowdowns.Length; job++)
        {
            double slowdown = 1 + slowdowns[job];
            if (slowdown < leastSlowdown * (1 - 1e-6)) findings?.WasRaisedToFloor = true;
            slowdowns[job] = Math.Max(slowdown, leastSlowdown);
            throughput += loads[job] / slowdowns[job];
        }
        return throughput;
    }

    internal void SumInterference(
        ReadOnlySpan<int> types, ReadOnlySpan<int> cores, ReadOnlySpan<double> loads, Span<double> sums, CoRunWorkspace workspace,
        MixFindings? findings)
    {
        CheckJobs(types, cores, loads);
        sums.Clear();
        var order = InGroupOrder(cores, workspace);
        var scratch = workspace.ZeroTypeLoads(3 * Matrix.Count);
        var kernel = new MixKernel(types, cores, loads, sums, findings);
        kernel.CheckCores(order, NearestMatrix, scratch);
        for (int i = 0; i < levels.Length; i++)
            kernel.AddLevel(order, levels[i], i + 1 < levels.Length ? levels[i + 1].GroupOfCore : null, scratch);
    }

    private void CheckJobs(ReadOnlySpan<int> types, ReadOnlySpan<int> cores, ReadOnlySpan<double> loads)
    {
        int typeCount = Matrix.Count;
        for (int job = 0; job < types.Length; job++)
        {
            if ((uint)types[job] >= typeCount)
                throw Require.OutOfRange(nameof(types), null, types[job], Invariant($"from 0 to {typeCount - 1}"), job);
            if ((uint)cores[job] >= Cores)
                throw Require.OutOfRange(nameof(cores), null, cores[job], Invariant($"from 0 to {Cores - 1}"), job);
            if (loads[job] is not (>= 0 and <= 1)) throw Require.OutOfRange(nameof(loads), null, loads[job], "a fraction from 0 to 1", job);
        }
    }

    // A counting sort, so that the time stays linear in whatever order the jobs come.
    private Span<int> InGroupOrder(ReadOnlySpan<int> cores, CoRunWorkspace workspace)
    {
        Span<int> next = workspace.ZeroCounts(Cores), order = workspace.Order(cores.Length);
        foreach (int core in cores) next[rankOfCore[core]]++;
        for (int rank = 0, before = 0; rank < next.Length; rank++) (next[rank], before) = (before, before + next[rank]);
        for (int job = 0; job < cores.Length; job++) order[next[rankOfCore[cores[job]]]++] = job;
        return order;
    }
}
