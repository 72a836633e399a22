namespace PerfModels.Mva;

/// <summary>How every class's throughput and response time change with every demand. Immutable and thread-safe.</summary>
/// <remarks>
/// The derivative of log G, the normalising constant, by a demand is the queue length there over that demand (Kobayashi and Gerla, 1983).
/// A closed class's throughput is G(N − 1 job) / G(N), and an open class's response time is G(N + 1 such job) / G(N), so both follow from
/// queue lengths at neighbouring populations. That holds for every kind of station, and where a demand is 0. An approximate method gives
/// approximate queue lengths to the same formula; use <see cref="MvaMethod.Linearizer"/> for that.
/// </remarks>
public sealed class NetworkSensitivity : TabularResult
{
    private readonly QueueingNetwork network;
    private readonly MvaStatus status;

    // By class, and then indexed like the demands.
    private readonly double[][] throughputs, responseTimes;

    internal NetworkSensitivity(QueueingNetwork network, in SolverContext context)
    {
        this.network = network;
        int classes = network.Classes.Length;
        context.Require(new(0, 2.0 * sizeof(double) * classes * classes * network.Stations.Length), "Merge classes or stations");
        (throughputs, responseTimes) = (new double[classes][], new double[classes][]);
        var (rates, gradient, first) = LogGradient(network, context);
        status = first;

        // The difference of two solutions is only as good as their errors are alike, so an approximation is used for all or none.
        var sameMethod = status.IsExact ? context : context with { Options = context.Options with { Method = status.Method } };
        foreach (var (r, jobClass) in network.Classes.Index())
        {
            throughputs[r] = responseTimes[r] = new double[gradient.Length];
            if (jobClass.IsOpen)
            {
                var (withTag, tagged, next) = LogGradient(WithTaggedJob(network, r), sameMethod);
                responseTimes[r] = [.. gradient.Select((own, at) => (Tagged(at / classes, at % classes) - own) / withTag[classes])];

                // The tagged job's demands are those of class r, and change with them.
                double Tagged(int k, int of) => tagged[k * (classes + 1) + of] + (of == r ? tagged[k * (classes + 1) + classes] : 0);

                status = status.And(next);
            }
            else if (jobClass.Population > 0)
            {
                double removed = Math.Min(jobClass.Population, 1), throughput = rates[r];
                var (_, fewer, next) = LogGradient(network.WithLoad(jobClass.Name, jobClass.Population - removed), sameMethod);
                throughputs[r] = [.. fewer.Zip(gradient, (without, with) => throughput * (without - with) / removed)];
                responseTimes[r] = [.. throughputs[r].Select(change => 0 - jobClass.Population / throughput * (change / throughput))];
                status = status.And(next);
            }
        }
    }

    /// <summary>The least accurate method among the solutions used.</summary>
    public MvaMethod Method => status.Method;

    /// <summary>Whether the derivatives are exact, to about 1e-16 times the population.</summary>
    public bool IsExact => status.IsExact;

    /// <inheritdoc cref="MvaStatus.Converged"/>
    public bool Converged => status.Converged;

    /// <summary>∂X/∂D: the change in a class's jobs a second for each further second of a demand. It is 0 for an open class.</summary>
    /// <param name="jobClass">The class whose result changes.</param>
    /// <param name="station">The station of the demand.</param>
    /// <param name="demandClass">The class of the demand. Null means <paramref name="jobClass"/> itself.</param>
    public double Throughput(string jobClass, string station, string? demandClass = null) =>
        Look(throughputs, jobClass, station, demandClass);

    /// <summary>∂R/∂D: the change in a class's seconds of response for each further second of a demand.</summary>
    /// <inheritdoc cref="Throughput" path="/param"/>
    public double ResponseTime(string jobClass, string station, string? demandClass = null) =>
        Look(responseTimes, jobClass, station, demandClass);

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            "Change for each further second of demand",
            [new("Class"), new("Demand at"), new("Demand of"), new("Throughput", "jobs/s"), new("Response time", "s")],
            from c in network.Classes
            from station in network.Stations
            from of in network.Classes
            let throughput = Throughput(c.Name, station.Name, of.Name)
            select new TableCell[] { c.Name, station.Name, of.Name, throughput, ResponseTime(c.Name, station.Name, of.Name) },
            [status.Describe()]),
    ];

    // ∂ log G / ∂D = X · stretch.
    private static (double[] Throughputs, double[] Gradient, MvaStatus Status) LogGradient(
        QueueingNetwork network, in SolverContext context)
    {
        double[] throughputs = new double[network.Classes.Length], gradient = new double[throughputs.Length * network.Stations.Length];
        var status = NetworkSolver.Solve(
            network.SpansFor(network.Loads, context.Options.Method), new() { Throughputs = throughputs, Stretches = gradient }, context);
        for (int at = 0; at < gradient.Length; at++) gradient[at] *= throughputs[at % throughputs.Length];
        return (throughputs, gradient, status);
    }

    // One closed job with the demands of open class r, as a last class. Its name is longer than any other, and so new.
    private static QueueingNetwork WithTaggedJob(QueueingNetwork network, int r) =>
        new(
            [.. network.Classes, JobClass.Closed(new string('*', network.Classes.Max(jobClass => jobClass.Name.Length) + 1), 1)],
            network.Stations.Select(station => station.WithTimes([.. station.Demands, station.Demands[r]], [])));

    private double Look(double[][] table, string jobClass, string station, string? demandClass)
    {
        int r = network.ClassNames.IndexOf(jobClass), of = demandClass is null ? r : network.ClassNames.IndexOf(demandClass);
        return table[r][network.StationNames.IndexOf(station) * network.Classes.Length + of];
    }
}
