namespace PerfModels.Mva;

/// <summary>The steady state of a <see cref="QueueingNetwork"/>. Immutable and thread-safe.</summary>
public sealed class NetworkSolution : TabularResult
{
    internal NetworkSolution(
        QueueingNetwork network, MvaStatus status, double[] throughputs, double[] residenceTimes, double[] utilizations)
    {
        (Network, Status) = (network, status);
        int classes = throughputs.Length;
        Stations = [.. network.Stations.Select((station, k) => new StationSolution(
            station, network.ClassNames, throughputs, residenceTimes.AsSpan(k * classes, classes),
            utilizations.AsSpan(k * classes, classes)))];

        var queues = network.Stations.Select((station, k) => (Model: station, station.Capacity, Solution: Stations[k]))
            .Where(queue => queue.Model.Kind != StationKind.Delay).ToArray();
        StationSolution? Busiest(Func<Station, double> work) =>
            queues.Where(queue => work(queue.Model) > 0).Select(queue => (queue.Solution, Share: work(queue.Model) / queue.Capacity))
                .DefaultIfEmpty().MaxBy(queue => queue.Share).Solution;

        Bottleneck = Busiest(station => station.Demands.Zip(throughputs, (demand, throughput) => demand * throughput).Sum());
        Classes = [.. network.Classes.Select((jobClass, r) => new ClassSolution(
            jobClass.Name, throughputs[r], Stations.Sum(station => station.Classes[r].ResidenceTime),
            Busiest(station => station.Demands[r])?.Name))];
    }

    /// <summary>The network that was solved.</summary>
    public QueueingNetwork Network { get; }

    /// <inheritdoc cref="MvaStatus.Method"/>
    public MvaMethod Method => Status.Method;

    /// <inheritdoc cref="MvaStatus.IsExact"/>
    public bool IsExact => Status.IsExact;

    /// <inheritdoc cref="MvaStatus.Converged"/>
    public bool Converged => Status.Converged;

    /// <summary>The results of each class, in the network's order.</summary>
    public ImmutableArray<ClassSolution> Classes { get; }

    /// <summary>The results of each station, in the network's order.</summary>
    public ImmutableArray<StationSolution> Stations { get; }

    /// <summary>The station that uses the largest share of its capacity; null if only delays have work.</summary>
    public StationSolution? Bottleneck { get; }

    internal MvaStatus Status { get; }

    /// <summary>The results of the class with this name. Null will do if there is only one.</summary>
    public ClassSolution Class(string? name = null) => Classes[Network.ClassNames.IndexOfOrOnly(name)];

    /// <summary>The results of the station with this name.</summary>
    public StationSolution Station(string name) => Stations[Network.StationNames.IndexOf(name)];

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            "Classes",
            [new("Class"), new("Throughput", "jobs/s"), new("Response time", "s"), new("Jobs at stations"), new("Bottleneck")],
            Classes.Select(TableCell[] (c) => [c.Name, c.Throughput, c.ResponseCell, c.QueueLength, c.Bottleneck]),
            [Status.Describe()]),
        StationSolution.ToTable(Stations),
    ];
}
