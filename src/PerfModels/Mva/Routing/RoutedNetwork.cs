namespace PerfModels.Mva;

/// <summary>A network whose visits follow from routing probabilities, and whose jobs may switch class. Immutable and thread-safe.</summary>
/// <remarks>
/// Classes that exchange jobs form a chain, and only the chain's total population matters. Each chain is solved as one class, and its
/// results are shared out again by demand (Reiser and Kobayashi, 1975).
/// </remarks>
public sealed class RoutedNetwork : TabularResult
{
    /// <summary>Checks the routes, and solves the traffic equations as a sparse Markov chain.</summary>
    /// <param name="classes">The classes. A closed class thinks before each visit that it makes to the reference station.</param>
    /// <param name="stations">The stations, with the service time of one visit for each class, and no visits of their own.</param>
    /// <param name="routes">The steps. Those from each station in each class must sum to 1, within 1e-6.</param>
    /// <param name="referenceStation">
    /// The station whose visits count as completed jobs of a closed chain. Null means the first that it visits.
    /// </param>
    public RoutedNetwork(
        IEnumerable<JobClass> classes, IEnumerable<Station> stations, IEnumerable<Route> routes, string? referenceStation = null)
    {
        (Classes, Stations, Routes, ReferenceStation) =
            (Require.Items(classes), Require.Items(stations), Require.Items(routes), referenceStation);
        ClassNames = new(Classes.Select(jobClass => jobClass.Name), "class", nameof(classes));
        var stationNames = new NameIndex(Stations.Select(station => station.Name), "station", nameof(stations));
        foreach (var station in Stations)
        {
            station.RequireClasses(Classes.Length, nameof(stations));
            if (station.Visits.Any(count => count != 1))
                throw new ArgumentException(
                    $"Station '{station.Name}' has visits of its own, but here the routes decide them.", nameof(stations));
        }

        var traffic = new TrafficEquations(Classes, ClassNames, stationNames, Routes);
        int? reference = referenceStation is null ? null : stationNames.IndexOf(referenceStation);
        double[][] visits = [.. Stations.Select(_ => new double[Classes.Length])];
        int[][] chains = [.. traffic.Chains()];
        JobClass[] merged = [.. chains.Select(chain => Merge(chain, traffic.Solve(chain, reference, visits), visits))];
        ChainOfClass = [.. chains.SelectMany((chain, c) => chain.Select(r => (Class: r, Chain: c))).Order().Select(pair => pair.Chain)];
        VisitedStations = [.. Stations.Zip(visits, (station, counts) => station.WithTimes(station.ServiceTimes.AsSpan(), counts))];
        var destinations = Routes.Where(route => route.Probability > 0).Select(route => route.To);
        if (Stations.ExceptBy(destinations, station => station.Name).FirstOrDefault() is { } idle)
            throw new ArgumentException($"Station '{idle.Name}' cannot be reached: no route leads to it.", nameof(routes));

        Chains = new(merged, VisitedStations.Select(station =>
        {
            double[] counts = [.. chains.Select(chain => chain.Sum(r => station.Visits[r]))];
            return station.WithTimes(
                [.. chains.Zip(counts, (chain, count) => count > 0 ? chain.Sum(r => station.Demands[r]) / count : 0)], counts);
        }));
    }

    /// <summary>The classes, in the order given.</summary>
    public ImmutableArray<JobClass> Classes { get; }

    /// <summary>The stations, as given.</summary>
    public ImmutableArray<Station> Stations { get; }

    /// <summary>The routes, as given.</summary>
    public ImmutableArray<Route> Routes { get; }

    /// <summary>The reference station, as given.</summary>
    public string? ReferenceStation { get; }

    /// <summary>
    /// The equivalent network, with visits and one class per chain, named like "a+b". Ask it for sweeps, bounds, capacity and derivatives.
    /// </summary>
    public QueueingNetwork Chains { get; }

    internal NameIndex ClassNames { get; }

    internal ImmutableArray<int> ChainOfClass { get; }

    /// <summary>The stations with each class's visits per job of its chain.</summary>
    internal ImmutableArray<Station> VisitedStations { get; }

    /// <inheritdoc cref="QueueingNetwork.Solve(MvaOptions, CancellationToken)"/>
    public RoutedSolution Solve(MvaOptions? options = null, CancellationToken cancellationToken = default) =>
        new(this, Chains.Solve(options, cancellationToken));

    /// <inheritdoc cref="QueueingNetwork.Solve(MvaMethod, CancellationToken)"/>
    public RoutedSolution Solve(MvaMethod method, CancellationToken cancellationToken = default) =>
        Solve(MvaOptions.For(method), cancellationToken);

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            "Visits per job",
            [new("Station"), .. Classes.Select(jobClass => new TableColumn(jobClass.Name))],
            VisitedStations.Select(TableCell[] (station) => [station.Name, .. station.Visits.Select(count => (TableCell)count)])),
        .. Chains.ToTables(),
    ];

    private JobClass Merge(int[] chain, int reference, double[][] visits)
    {
        string name = string.Join('+', chain.Select(r => Classes[r].Name));
        double load = chain.Sum(r => Classes[r].Load);
        if (Classes[chain[0]].IsOpen) return JobClass.Open(name, load);
        if (chain.Where(r => visits[reference][r] == 0).Select(r => Classes[r])
            .FirstOrDefault(jobClass => jobClass.ThinkTime > 0) is { } thinker)
        {
            throw new ArgumentException(
                $"Class '{thinker.Name}' has a think time, but never visits the reference station '{Stations[reference].Name}'. "
                + "Route it through a delay.");
        }
        return JobClass.Closed(name, Populations.WithoutRoundingError(load), chain.Sum(r => visits[reference][r] * Classes[r].ThinkTime));
    }
}
