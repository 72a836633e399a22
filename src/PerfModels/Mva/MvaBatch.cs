namespace PerfModels.Mva;

/// <summary>Many variants of one small closed network, solved side by side in vector lanes by <see cref="MvaMethod.Seidmann"/>.</summary>
/// <remarks>
/// Without multi-server stations that is plain <see cref="MvaMethod.BardSchweitzer"/>. Each input and output is a column with one value
/// per variant, and every variant starts as a copy of the network. Change the columns, call <see cref="Solve"/>, and read the results;
/// after the first call nothing is allocated. A batch is mutable: use it on one thread at a time.
/// </remarks>
public sealed class MvaBatch
{
    private const int Block = 2 * Lanes.Widest;

    private readonly QueueingNetwork network;
    private readonly MvaWorkspace workspace = new();
    private readonly int classes, cells, stride;
    private readonly int[] queues;

    // Each holds its columns end to end, padded to whole vectors with further copies of the network.
    private readonly double[] populations, thinkTimes, demands, throughputs, responseTimes, residenceTimes;

    /// <summary>Makes the copies. They take 16 · (stations + 2) · classes bytes each.</summary>
    /// <param name="network">Closed classes at queues, delays and multi-server stations.</param>
    /// <param name="count">How many variants.</param>
    public MvaBatch(QueueingNetwork network, int count)
    {
        ArgumentNullException.ThrowIfNull(network);
        if (network.Classes.FirstOrDefault(jobClass => jobClass.IsOpen) is { } open)
            throw new ArgumentException($"Class '{open.Name}' is open, and a batch takes closed classes only. Use Sweep.", nameof(network));
        NetworkChecks.RequireSolvable(network, network.Loads, MvaMethod.Seidmann);
        (this.network, classes, cells) = (network, network.Classes.Length, network.Classes.Length * network.Stations.Length);
        Count = Require.InRange(count, 1, Array.MaxLength / cells - Block);
        stride = (int)Lanes.RoundUp(count, Block);
        queues = [.. Enumerable.Range(0, network.Stations.Length).Where(k => network.Stations[k].Kind != StationKind.Delay)];
        populations = Columns(network.Classes.Select(jobClass => jobClass.Population));
        thinkTimes = Columns(network.Classes.Select(jobClass => jobClass.ThinkTime));
        demands = Columns(network.Stations.SelectMany(station => station.Demands));
        (throughputs, responseTimes, residenceTimes) =
            (new double[populations.Length], new double[populations.Length], new double[demands.Length]);

        double[] Columns(IEnumerable<double> values) => [.. values.SelectMany(value => Enumerable.Repeat(value, stride))];
    }

    /// <summary>The number of variants, and so the length of every column.</summary>
    public int Count { get; }

    /// <summary>The class's population in each variant, to read or change. Fractions and 0 are allowed.</summary>
    public Span<double> Populations(string jobClass) => ClassColumn(populations, jobClass);

    /// <summary>The class's think time in each variant, in seconds, to read or change.</summary>
    public Span<double> ThinkTimes(string jobClass) => ClassColumn(thinkTimes, jobClass);

    /// <summary>The class's demand at the station in each variant, in seconds, to read or change.</summary>
    public Span<double> Demands(string station, string jobClass) => CellColumn(demands, station, jobClass);

    /// <summary>The class's jobs a second in each variant, as of the last <see cref="Solve"/>.</summary>
    public ReadOnlySpan<double> Throughputs(string jobClass) => ClassColumn(throughputs, jobClass);

    /// <summary>
    /// The class's response time in each variant, in seconds, as of the last <see cref="Solve"/>; 0 where it has no jobs.
    /// </summary>
    public ReadOnlySpan<double> ResponseTimes(string jobClass) => ClassColumn(responseTimes, jobClass);

    /// <summary>The seconds that one job of the class spends at the station in each variant, as of the last <see cref="Solve"/>.</summary>
    public ReadOnlySpan<double> ResidenceTimes(string station, string jobClass) => CellColumn(residenceTimes, station, jobClass);

    /// <summary>Checks and solves every variant. O(variants · R · K · min(R, K)) for R classes and K stations.</summary>
    /// <param name="options">The tolerance and the most iterations. Its method must be automatic or the batch's own.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The method, and whether every variant converged.</returns>
    /// <exception cref="ArgumentException">A column holds a value that no network could have. The message names the variant.</exception>
    public MvaStatus Solve(MvaOptions? options = null, CancellationToken cancellationToken = default)
    {
        var context = new SolverContext(options ?? MvaOptions.Default, workspace, cancellationToken);
        var method = network.Stations.Any(static station => station.Servers > 1) ? MvaMethod.Seidmann : MvaMethod.BardSchweitzer;
        if (context.Options.Method is not (MvaMethod.Automatic or MvaMethod.Seidmann) && context.Options.Method != method)
            throw new ArgumentException(
                $"This batch solves by MvaMethod.{method}, not by {context.Options.Method}. Use Sweep.", nameof(options));
        int lanes = Lanes.For(Lanes.Widest);
        bool converged = lanes == 1 ? SolveAll<OneLane>(context)
            : lanes == VectorLanes.Count ? SolveAll<TwinLanes<VectorLanes>>(context)
            : SolveAll<TwinLanes<EightLanes>>(context);
        return new(method, converged);
    }

    private Span<double> ClassColumn(double[] columns, string jobClass) =>
        columns.AsSpan(network.ClassNames.IndexOf(jobClass) * stride, Count);

    private Span<double> CellColumn(double[] columns, string station, string jobClass) =>
        columns.AsSpan((network.StationNames.IndexOf(station) * classes + network.ClassNames.IndexOf(jobClass)) * stride, Count);

    private bool SolveAll<T>(in SolverContext context) where T : unmanaged, ILanes<T>
    {
        using var scope = workspace.Open();
        var newton = new SchweitzerNewton<T>(classes, queues.Length, workspace);
        Span<T> jobs = workspace.Take<T>(classes), delays = workspace.Take<T>(classes), slopes = workspace.Take<T>(classes * queues.Length);
        Span<T> queueShares = workspace.Take<T>(network.Stations.Length);
        for (int k = 0; k < queueShares.Length; k++) queueShares[k] = T.Of(1 / network.Stations[k].Capacity);
        bool converged = true;
        for (int first = 0; first < Count; first += T.Count)
        {
            Gather(first, queueShares, jobs, delays, slopes);
            newton.Start(jobs, delays, slopes, slopes);
            converged &= newton.Solve(jobs, delays, slopes, slopes, context);
            Scatter(first, queueShares, jobs, newton);
        }
        return converged;
    }

    private void Gather<T>(int first, ReadOnlySpan<T> queueShares, Span<T> jobs, Span<T> delays, Span<T> slopes)
        where T : unmanaged, ILanes<T>
    {
        for (int r = 0; r < classes; r++)
        {
            T population = jobs[r] = Lanes.At<T>(populations, r * stride + first), delay = Lanes.At<T>(thinkTimes, r * stride + first);
            T least = T.Min(population, delay), total = delay;
            for (int k = 0, queue = 0; k < queueShares.Length; k++)
            {
                T demand = Lanes.At<T>(demands, (k * classes + r) * stride + first), queued = demand * queueShares[k];
                (least, total, delay) = (T.Min(least, demand), total + demand, delay + (demand - queued));
                if (queue < queues.Length && queues[queue] == k) slopes[r * queues.Length + queue++] = queued;
            }
            delays[r] = delay;

            // Cycle times must leave room to be multiplied and inverted. NaN fails these comparisons too.
            bool isValid = T.AllAtMost(default, least) && T.AllAtMost(population, T.Of(JobClass.MaxPopulation))
                && T.AllAtMost(T.Of(1e-280), total) && T.AllAtMost(total, T.Of(1e280));
            if (!isValid) throw Refusal(r, first, T.Count);
        }
    }

    private void Scatter<T>(int first, ReadOnlySpan<T> queueShares, ReadOnlySpan<T> jobs, in SchweitzerNewton<T> newton)
        where T : unmanaged, ILanes<T>
    {
        T one = T.Of(1), huge = T.Of(double.MaxValue);
        for (int r = 0; r < classes; r++)
        {
            T own = T.Min(jobs[r], one), response = default;
            T hasJobs = T.Min(jobs[r] * huge * huge, one);
            for (int k = 0, queue = 0; k < queueShares.Length; k++)
            {
                int at = (k * classes + r) * stride + first;
                T residence = Lanes.At<T>(demands, at);
                if (queue < queues.Length && queues[queue] == k)
                {
                    T found = T.Max(newton.Queues[queue] - own * newton.Fractions[r * queues.Length + queue++], default);
                    residence = T.MultiplyAdd(residence * queueShares[k], found, residence);
                }
                Lanes.At<T>(residenceTimes, at) = residence * hasJobs;
                response += residence;
            }
            Lanes.At<T>(responseTimes, r * stride + first) = response * hasJobs;
            Lanes.At<T>(throughputs, r * stride + first) = jobs[r] / (Lanes.At<T>(thinkTimes, r * stride + first) + response);
        }
    }

    private ArgumentOutOfRangeException Refusal(int r, int first, int count)
    {
        for (int variant = first; variant < first + count; variant++)
        {
            string owner = Invariant($"class '{network.Classes[r].Name}' in variant {variant}");
            double population = populations[r * stride + variant];
            double total = Require.NonNegative(thinkTimes[r * stride + variant], owner, "The think time");
            if (population is not (>= 0 and <= JobClass.MaxPopulation))
                return Require.OutOfRange("The population", owner, population, Invariant($"from 0 to {JobClass.MaxPopulation:0e0}"));
            for (int k = 0; k < network.Stations.Length; k++)
                total += Require.NonNegative(
                    demands[(k * classes + r) * stride + variant], owner, $"The demand at station '{network.Stations[k].Name}'");
            if (total is < 1e-280 or > 1e280) return Require.OutOfRange("The sum of the times", owner, total, "from 1e-280 to 1e280");
        }
        throw new System.Diagnostics.UnreachableException();
    }
}
