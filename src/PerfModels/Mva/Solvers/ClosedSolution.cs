namespace PerfModels.Mva;

/// <summary>
/// Receives the solution of a <see cref="ClosedNetwork"/>. Its tables are indexed by class · stations + station, and have one row more
/// than there are classes: an arrival from outside, which finds the whole closed population in place.
/// </summary>
internal readonly ref struct ClosedSolution
{
    /// <summary>Starts as the solution in which every arrival finds its station empty.</summary>
    public ClosedSolution(scoped in ClosedNetwork network, MvaWorkspace workspace)
    {
        int stations = network.Stations;
        Throughputs = workspace.Take<double>(network.Classes);
        Stretches = workspace.Take<double>((network.Classes + 1L) * stations);
        Slowness = workspace.Take<double>(Stretches.Length);
        for (int k = 0; k < stations; k++)
        {
            var rates = network.Rates(k);
            double stretch = rates.Stretch(0), slowness = rates.Slowness(0);
            for (int at = k; at < Stretches.Length; at += stations) (Stretches[at], Slowness[at]) = (stretch, slowness);
        }
    }

    public Span<double> Throughputs { get; }

    /// <summary>The mean of <see cref="StationRates.Stretch"/> over what arrivals find.</summary>
    public Span<double> Stretches { get; }

    /// <summary>The mean of <see cref="StationRates.Slowness"/> over what arrivals find.</summary>
    public Span<double> Slowness { get; }

    /// <summary>Sets the throughputs from the stretches, by Little's law.</summary>
    public void DeriveThroughputs(scoped in ClosedNetwork network)
    {
        for (int r = 0; r < network.Classes; r++)
        {
            double cycle = network.ThinkTimes[r];
            for (int at = r * network.Stations; at < (r + 1) * network.Stations; at++) cycle += network.Demands[at] * Stretches[at];
            Throughputs[r] = network.Populations[r] / cycle;
        }
    }
}
