namespace PerfModels.Mva;

/// <summary>The steady state of a <see cref="RoutedNetwork"/>. Immutable and thread-safe.</summary>
public sealed class RoutedSolution : TabularResult
{
    internal RoutedSolution(RoutedNetwork network, NetworkSolution chains)
    {
        Chains = chains;
        double[] throughputs = [.. network.ChainOfClass.Select(chain => chains.Classes[chain].Throughput)];
        Stations = [.. network.VisitedStations.Select((station, k) =>
        {
            // Within a chain, time at a station goes to the classes in proportion to their demands.
            double[] Share(Func<StationClassSolution, double> quantity) => [.. network.ChainOfClass.Select((chain, r) =>
                station.Demands[r] > 0
                    ? quantity(chains.Stations[k].Classes[chain]) * (station.Demands[r] / chains.Network.Stations[k].Demands[chain])
                    : 0)];
            return new StationSolution(
                station, network.ClassNames, throughputs, Share(part => part.ResidenceTime), Share(part => part.Utilization));
        })];
    }

    /// <summary>The solution by chain: throughputs, response times and the bottleneck.</summary>
    public NetworkSolution Chains { get; }

    /// <inheritdoc cref="MvaStatus.Method"/>
    public MvaMethod Method => Chains.Method;

    /// <inheritdoc cref="MvaStatus.IsExact"/>
    public bool IsExact => Chains.IsExact;

    /// <inheritdoc cref="MvaStatus.Converged"/>
    public bool Converged => Chains.Converged;

    /// <summary>The results of each station, by class. A residence time is per job of the class's chain.</summary>
    public ImmutableArray<StationSolution> Stations { get; }

    /// <summary>The results of the station with this name.</summary>
    public StationSolution Station(string name) => Stations[Chains.Network.StationNames.IndexOf(name)];

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() => [Chains.ToTables()[0], StationSolution.ToTable(Stations)];
}
