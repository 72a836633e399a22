namespace PerfModels.Mva;

/// <summary>The steady state of one station, over all classes and for each. Immutable and thread-safe.</summary>
public sealed class StationSolution : TabularResult
{
    private readonly NameIndex classNames;

    internal StationSolution(
        Station station, NameIndex classNames, ReadOnlySpan<double> throughputs, ReadOnlySpan<double> residenceTimes,
        ReadOnlySpan<double> utilizations)
    {
        (Name, this.classNames) = (station.Name, classNames);
        foreach (double utilization in utilizations) Utilization += utilization;

        // Rounding, or an approximate distribution at a load-dependent station, can carry the sum just past 1.
        double excess = station.Kind == StationKind.Delay ? 1 : Math.Max(Utilization, 1);
        Utilization /= excess;
        var classes = ImmutableArray.CreateBuilder<StationClassSolution>(throughputs.Length);
        for (int r = 0; r < throughputs.Length; r++)
            classes.Add(new(classNames.Names[r], throughputs[r], station.Visits[r], residenceTimes[r], utilizations[r] / excess));
        Classes = classes.MoveToImmutable();
        Throughput = Classes.Sum(part => part.Throughput);
        QueueLength = Classes.Sum(part => part.QueueLength);
    }

    /// <summary>The station's name.</summary>
    public string Name { get; }

    /// <summary>Visits completed a second.</summary>
    public double Throughput { get; }

    /// <summary>Q: the mean number of jobs present, waiting or in service.</summary>
    public double QueueLength { get; }

    /// <summary>The mean seconds of one visit, waiting included; 0 if there are no visits.</summary>
    public double ResponseTime => Throughput > 0 ? QueueLength / Throughput : 0;

    /// <summary>
    /// U: the fraction of time that each server is busy, or that a load-dependent station is not empty.
    /// For a delay, which has no servers to fill, it is the mean number of jobs present.
    /// </summary>
    public double Utilization { get; }

    /// <summary>Each class's part, in the network's order.</summary>
    public ImmutableArray<StationClassSolution> Classes { get; }

    /// <summary>The part of the class with this name. Null will do if there is only one.</summary>
    public StationClassSolution Class(string? name = null) => Classes[classNames.IndexOfOrOnly(name)];

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() => [ToTable([this])];

    internal static ResultTable ToTable(IEnumerable<StationSolution> stations) =>
        new(
            "Stations",
            [new("Station"), new("Class"), new("Throughput", "visits/s"), new("Residence time", "s"), new("Queue length"),
                new("Utilisation")],
            stations.SelectMany(station => station.Rows()));

    private IEnumerable<TableCell[]> Rows()
    {
        if (Classes.Length > 1) yield return [Name, "(all)", Throughput, default, QueueLength, Utilization];
        foreach (var part in Classes)
            yield return [Name, part.Name, part.Throughput, part.ResidenceTime, part.QueueLength, part.Utilization];
    }
}
