namespace PerfModels.Mva;

/// <summary>A family of bounds on a network's solution.</summary>
public enum BoundKind
{
    /// <summary>A job waits for no other, or for every other at the slowest station; and no station works above its capacity.</summary>
    Asymptotic,

    /// <summary>
    /// Tighter. For one closed class at stations of constant speed, the balanced-job bounds of Zahorjan, Sevcik, Eager and Galler (1982),
    /// doi:10.1145/358396.358447. For several, each class gets at most the capacity that the others' lower bounds leave (Kerola, 1986).
    /// </summary>
    BalancedJob,
}

/// <summary>The limits of one class's results.</summary>
/// <param name="Name">The class's name.</param>
/// <param name="Throughput">The least and the most jobs a second.</param>
/// <param name="ResponseTime">The least and the most mean seconds of response.</param>
public sealed record ClassBounds(string Name, ValueRange Throughput, ValueRange ResponseTime);

/// <summary>Limits that enclose a network's exact solution. Immutable and thread-safe.</summary>
public sealed class NetworkBounds : TabularResult
{
    private readonly NameIndex names;

    internal NetworkBounds(QueueingNetwork network, BoundKind kind)
    {
        (names, Kind) = (network.ClassNames, kind);
        var spans = network.SpansFor(network.Loads, MvaMethod.Automatic);
        var closed = new ClosedNetwork(spans, SolverContext.Fresh(null, default));
        var queues = new Queue[closed.Stations];
        for (int k = 0; k < queues.Length; k++) queues[k] = Queue.Of(network.Stations[closed.StationIndices[k]], closed.Rates(k));
        double[] delayShares = [.. closed.DelayShares];
        double Delays(int r) => network.Stations.Select((station, k) => delayShares[k] * station.Demands[r]).Sum();

        double jobs = closed.Jobs;
        bool isBalanced = kind == BoundKind.BalancedJob && closed.Classes == 1 && closed.HasConstantRates && jobs >= 1;
        var times = network.Classes.Select((jobClass, r) => isBalanced && jobClass.Population > 0
            ? Balanced(queues, r, jobs, jobClass.ThinkTime, Delays(r))
            : Asymptotic(queues, r, jobs - Math.Min(jobClass.Population, 1), Delays(r))).ToArray();

        double[] slowest = [.. network.Classes.Select((jobClass, r) => jobClass.Population / (jobClass.ThinkTime + times[r].Upper))];
        double[] leastWork = [.. queues.Select(queue => queue.Demands.Zip(slowest, (demand, throughput) => demand * throughput).Sum())];
        double Capacity(int r) => queues.Index().Where(queue => queue.Item.Demands[r] > 0)
            .Select(queue => kind == BoundKind.BalancedJob
                ? slowest[r] + Math.Max(queue.Item.Capacity * (1 + 1e-15) - leastWork[queue.Index], 0) / queue.Item.Demands[r]
                : queue.Item.Capacity / queue.Item.Demands[r])
            .DefaultIfEmpty(double.PositiveInfinity).Min();
        Classes = [.. network.Classes.Select((jobClass, r) => Combine(jobClass, times[r], Capacity(r)))];
    }

    /// <summary>Which bounds these are.</summary>
    public BoundKind Kind { get; }

    /// <summary>The bounds of each class, in the network's order.</summary>
    public ImmutableArray<ClassBounds> Classes { get; }

    /// <summary>The bounds of the class with this name. Null will do if there is only one.</summary>
    public ClassBounds Class(string? name = null) => Classes[names.IndexOfOrOnly(name)];

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            Kind == BoundKind.Asymptotic ? "Asymptotic bounds" : "Balanced-job bounds",
            [new("Class"), new("Least throughput", "jobs/s"), new("Most throughput", "jobs/s"), new("Least response", "s"),
                new("Most response", "s")],
            Classes.Select(TableCell[] (c) =>
                [c.Name, c.Throughput.Lower, c.Throughput.Upper, c.ResponseTime.Lower, c.ResponseTime.Upper])),
    ];

    private static ValueRange Asymptotic(Queue[] queues, int r, double others, double delays) =>
        new(
            delays + queues.Sum(queue => queue.Demands[r] * queue.Least),
            delays + queues.Sum(queue => queue.Demands[r] * queue.Alone)
                + others * queues.Select(queue => queue.Demands[r] * queue.PerJob).DefaultIfEmpty().Max());

    // Lazowska, Zahorjan, Graham and Sevcik (1984), Quantitative System Performance, Table 5.2.
    private static ValueRange Balanced(Queue[] queues, int r, double jobs, double thinkTime, double delays)
    {
        double[] demands = [.. queues.Select(queue => queue.Demands[r] * queue.Alone).Where(demand => demand > 0)];
        if (demands.Length == 0) return new(delays, delays);
        double total = demands.Sum(), away = thinkTime + delays;
        return new(
            delays + total + (jobs - 1) * demands.Average() / (1 + away / total),
            delays + total + (jobs - 1) * demands.Max() / (1 + away / (jobs * total)));
    }

    private static ClassBounds Combine(JobClass jobClass, ValueRange time, double capacity)
    {
        if (jobClass.IsOpen) return new(jobClass.Name, new(jobClass.Load, jobClass.Load), time);
        if (jobClass.Population == 0) return new(jobClass.Name, default, default);
        double least = Math.Min(Math.Max(time.Lower, jobClass.Population / capacity - jobClass.ThinkTime), time.Upper);
        return new(
            jobClass.Name,
            new(jobClass.Population / (jobClass.ThinkTime + time.Upper), jobClass.Population / (jobClass.ThinkTime + least)),
            new(least, time.Upper));
    }

    /// <summary>A station where an arrival that finds j jobs has a stretch between Least and Alone + j · PerJob.</summary>
    private sealed record Queue(ImmutableArray<double> Demands, double Capacity, double Least, double Alone, double PerJob)
    {
        public static Queue Of(Station station, StationRates rates)
        {
            double perJob = 1 / rates.Final;
            for (int found = 1; found < rates.Levels; found++) perJob = Math.Max(perJob, (rates.Stretch(found) - rates.Stretch(0)) / found);
            return new(station.Demands, rates.Highest, rates.LeastStretch(), rates.Stretch(0), perJob);
        }
    }
}
