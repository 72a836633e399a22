namespace PerfModels.Mva;

/// <summary>Classes of jobs, open or closed, and the stations that serve them. Immutable and thread-safe.</summary>
/// <remarks>Times are in seconds and rates in jobs a second, but any one unit of time works throughout.</remarks>
public sealed partial class QueueingNetwork : TabularResult
{
    private readonly double[] loads, thinkTimes, demands, rates;
    private readonly bool[] open;
    private readonly ServiceRule[] rules;

    /// <summary>Copies and checks the description. O(classes · stations).</summary>
    /// <param name="classes">At least one class. Each needs some demand or think time.</param>
    /// <param name="stations">At least one station, each with one service time per class.</param>
    public QueueingNetwork(IEnumerable<JobClass> classes, IEnumerable<Station> stations)
    {
        Classes = Require.Items(classes);
        Stations = Require.Items(stations);
        ClassNames = new(Classes.Select(jobClass => jobClass.Name), "class", nameof(classes));
        StationNames = new(Stations.Select(station => station.Name), "station", nameof(stations));
        foreach (var station in Stations) station.RequireClasses(Classes.Length, nameof(stations));
        for (int r = 0; r < Classes.Length; r++)
        {
            if (Classes[r].ThinkTime == 0 && Stations.All(station => station.Demands[r] == 0))
                throw new ArgumentException(
                    $"Class '{Classes[r].Name}' takes no time: it needs a demand above 0 at some station.", nameof(stations));
        }

        loads = [.. Classes.Select(jobClass => jobClass.Load)];
        thinkTimes = [.. Classes.Select(jobClass => jobClass.ThinkTime)];
        open = Classes.Any(jobClass => jobClass.IsOpen) ? [.. Classes.Select(jobClass => jobClass.IsOpen)] : [];
        demands = [.. Stations.SelectMany(station => station.Demands)];
        rates = [.. Stations.SelectMany(station => station.Rates)];
        BoundedStations = [.. Stations.Where(station => !station.LastRateHolds)];
        rules = new ServiceRule[Stations.Length];
        for (int k = 0, firstRate = 0; k < rules.Length; firstRate += Stations[k++].Rates.Length)
            rules[k] = new(Stations[k].Kind, Math.Max(Stations[k].Servers, Stations[k].Rates.Length), firstRate);
    }

    /// <summary>The classes, in the order given.</summary>
    public ImmutableArray<JobClass> Classes { get; }

    /// <summary>The stations, in the order given.</summary>
    public ImmutableArray<Station> Stations { get; }

    internal NameIndex ClassNames { get; }

    internal NameIndex StationNames { get; }

    internal ReadOnlySpan<double> Loads => loads;

    /// <summary>The stations whose speed is known only up to some number of jobs.</summary>
    internal ImmutableArray<Station> BoundedStations { get; }

    /// <summary>Finds the steady state: exactly where that is affordable, and otherwise by the best approximation that is.</summary>
    /// <param name="options">The method and its limits. <see cref="MvaMethod"/> gives each method's cost and source.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="SaturatedNetworkException">The open classes overload a station.</exception>
    /// <exception cref="LimitExceededException">The method asked for would pass the limits in <paramref name="options"/>.</exception>
    /// <exception cref="ArgumentException">
    /// The method asked for cannot solve this network, such as an exact one with half a job.
    /// </exception>
    public NetworkSolution Solve(MvaOptions? options = null, CancellationToken cancellationToken = default) =>
        Solve(SolverContext.Fresh(options, cancellationToken));

    /// <summary>Finds the steady state by the named method, within the default limits.</summary>
    /// <param name="method">The method.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <inheritdoc cref="Solve(MvaOptions, CancellationToken)" path="/exception"/>
    public NetworkSolution Solve(MvaMethod method, CancellationToken cancellationToken = default) =>
        Solve(MvaOptions.For(method), cancellationToken);

    /// <summary>Finds the steady state at any loads, into the caller's memory. Once the workspace is warm it allocates nothing.</summary>
    /// <param name="loads">For each class, its population if closed and its arrival rate if open. Empty means the network's own.</param>
    /// <param name="throughputs">Receives each class's jobs a second.</param>
    /// <param name="residenceTimes">
    /// Receives the seconds that one job spends at each station over all its visits, at index station · classes + class. Their sum over
    /// stations is the response time, and each times the throughput is the queue length. A closed class without jobs gets zeros.
    /// </param>
    /// <param name="workspace">Scratch memory; reuse it, on one thread at a time.</param>
    /// <param name="options">The method and its limits.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <inheritdoc cref="Solve(MvaOptions, CancellationToken)" path="/exception"/>
    public MvaStatus Solve(
        ReadOnlySpan<double> loads, Span<double> throughputs, Span<double> residenceTimes, MvaWorkspace workspace,
        MvaOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(workspace);
        Require.Length(throughputs, Classes.Length, "one per class");
        Require.Length(residenceTimes, demands.Length, "one per station and class");
        using var scope = workspace.Open();
        loads = loads.IsEmpty ? this.loads : workspace.TakeCopy(loads);
        Require.Length(loads, Classes.Length, "one per class");
        for (int r = 0; r < loads.Length; r++) Classes[r].CheckLoad(loads[r], nameof(loads));
        var context = new SolverContext(options ?? MvaOptions.Default, workspace, cancellationToken);
        return FindResidenceTimes(loads, new() { Throughputs = throughputs, Stretches = residenceTimes }, context);
    }

    /// <summary>A copy in which a closed class has another population.</summary>
    /// <param name="jobClass">The class's name.</param>
    /// <param name="population">Jobs, 0 or more.</param>
    public QueueingNetwork WithPopulation(string jobClass, double population) =>
        !Classes[ClassNames.IndexOf(jobClass)].IsOpen
            ? WithLoad(jobClass, population)
            : throw new ArgumentException($"Class '{jobClass}' is open, so it has no population. Use WithArrivalRate.", nameof(jobClass));

    /// <summary>A copy in which an open class has another arrival rate.</summary>
    /// <param name="jobClass">The class's name.</param>
    /// <param name="arrivalRate">Jobs a second, 0 or more.</param>
    public QueueingNetwork WithArrivalRate(string jobClass, double arrivalRate) =>
        Classes[ClassNames.IndexOf(jobClass)].IsOpen
            ? WithLoad(jobClass, arrivalRate)
            : throw new ArgumentException(
                $"Class '{jobClass}' is closed, so it has no arrival rate. Use WithPopulation.", nameof(jobClass));

    /// <summary>A copy in which one class has another demand at one station. Its visits stay, unless there were none.</summary>
    /// <param name="station">The station's name.</param>
    /// <param name="jobClass">The class's name.</param>
    /// <param name="demand">Seconds of service over all the visits of one job.</param>
    public QueueingNetwork WithDemand(string station, string jobClass, double demand)
    {
        int k = StationNames.IndexOf(station), r = ClassNames.IndexOf(jobClass);
        var old = Stations[k];
        double visits = old.Visits[r] > 0 ? old.Visits[r] : 1, time = Require.NonNegative(demand, $"station '{station}'") / visits;
        return WithStation(k, old.WithTimes(old.ServiceTimes.SetItem(r, time).AsSpan(), old.Visits.SetItem(r, visits).AsSpan()));
    }

    /// <summary>A copy in which a queue or a multi-server station has another number of servers.</summary>
    /// <param name="station">The station's name.</param>
    /// <param name="servers">1 or more.</param>
    public QueueingNetwork WithServers(string station, int servers)
    {
        int k = StationNames.IndexOf(station);
        var old = Stations[k];
        return old.Kind is StationKind.Queue or StationKind.MultiServer
            ? WithStation(k, Station.MultiServer(station, servers, old.ServiceTimes.AsSpan(), old.Visits.AsSpan()))
            : throw new ArgumentException($"Station '{old}' has no number of servers to change.", nameof(station));
    }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            "Demands",
            [new("Station"), new("Kind"), .. Classes.Select(jobClass => new TableColumn(jobClass.Name, "s"))],
            Stations.Select(TableCell[] (station) =>
                [station.Name, station.Describe(), .. station.Demands.Select(demand => (TableCell)demand)])),
        new(
            "Classes",
            [new("Class"), new("Population"), new("Think time", "s"), new("Arrival rate", "jobs/s")],
            Classes.Select(TableCell[] (c) =>
                c.IsOpen ? [c.Name, default, default, c.ArrivalRate] : [c.Name, c.Population, c.ThinkTime, default])),
    ];

    internal NetworkSolution Solve(in SolverContext context)
    {
        double[] throughputs = new double[loads.Length], residenceTimes = new double[demands.Length];
        double[] utilizations = new double[demands.Length];
        var status = FindResidenceTimes(
            loads, new() { Throughputs = throughputs, Stretches = residenceTimes, Utilizations = utilizations }, context);
        return new(this, status, throughputs, residenceTimes, utilizations);
    }

    /// <summary>The network as bare numbers, after checking that it is stable at these loads and that the method can solve it.</summary>
    internal NetworkSpans SpansFor(ReadOnlySpan<double> loads, MvaMethod method)
    {
        var spans =
            new NetworkSpans { Loads = loads, ThinkTimes = thinkTimes, Rules = rules, Demands = demands, Open = open, Rates = rates };
        NetworkChecks.RequireKnownRates(this, loads);
        NetworkChecks.RequireStable(this, spans);
        NetworkChecks.RequireSolvable(this, loads, method);
        return spans;
    }

    internal QueueingNetwork WithLoad(string jobClass, double load) => WithLoads(c => c.Name == jobClass ? load : c.Load);

    internal QueueingNetwork WithLoads(Func<JobClass, double> load) =>
        new(Classes.Select(jobClass => jobClass.WithLoad(load(jobClass))), Stations);

    internal QueueingNetwork WithStation(int index, Station station) => new(Classes, Stations.SetItem(index, station));

    // Solves, and turns the stretches into residence times in place.
    private MvaStatus FindResidenceTimes(ReadOnlySpan<double> loads, in NetworkMeans means, in SolverContext context)
    {
        var network = SpansFor(loads, context.Options.Method);
        var status = NetworkSolver.Solve(network, means, context);
        for (int r = 0; r < loads.Length; r++)
        {
            bool isEmpty = loads[r] == 0 && !network.IsOpen(r);
            for (int at = r; at < demands.Length; at += loads.Length) means.Stretches[at] *= isEmpty ? 0 : demands[at];
        }
        return status;
    }
}
