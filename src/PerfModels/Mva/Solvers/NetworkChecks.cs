namespace PerfModels.Mva;

/// <summary>The checks that depend on the loads or the method, and so must wait until a network is solved.</summary>
internal static class NetworkChecks
{
    // A load this close to capacity may be at it but for rounding, as 0.1 · 10 or 3 · (1/3) is.
    private const double Saturation = 1 - 1e-15;

    public static bool IsSaturated(double utilization) => utilization >= Saturation;

    public static void RequireStable(QueueingNetwork network, in NetworkSpans spans)
    {
        if (spans.Open.IsEmpty) return;
        var (busiest, utilization) = (0, 0.0);
        for (int k = 0; k < spans.Stations; k++)
        {
            double share = spans.OpenLoad(k) / network.Stations[k].FinalRate;
            if (share > utilization) (busiest, utilization) = (k, share);
        }
        if (!IsSaturated(utilization)) return;
        double arrivalRate = 0;
        for (int r = 0; r < spans.Classes; r++) arrivalRate += spans.IsOpen(r) ? spans.Loads[r] : 0;
        throw new SaturatedNetworkException(network.Stations[busiest].Name, utilization, arrivalRate);
    }

    public static void RequireKnownRates(QueueingNetwork network, ReadOnlySpan<double> loads)
    {
        foreach (var station in network.BoundedStations)
        {
            double jobs = MostJobsAt(station, network, loads);
            if (Populations.WithoutRoundingError(jobs) <= station.Rates.Length) continue;
            throw new ArgumentException(
                Invariant($"The speed of station '{station.Name}' is known for up to {station.Rates.Length} jobs, and ")
                + (double.IsFinite(jobs) ? Invariant($"{jobs} can be there. ") : "an open class visits it. ")
                + "Aggregate with a larger maxJobs, or give more rates.");
        }
    }

    public static double MostJobsAt(Station station, QueueingNetwork network, ReadOnlySpan<double> loads)
    {
        double jobs = 0;
        for (int r = 0; r < loads.Length; r++)
        {
            if (station.Demands[r] > 0 && loads[r] > 0) jobs += network.Classes[r].IsOpen ? double.PositiveInfinity : loads[r];
        }
        return jobs;
    }

    /// <summary>Refuses a named approximation for a question that has only an exact answer.</summary>
    public static void RequireExactMethod(MvaOptions options, string reason)
    {
        if (options.Method != MvaMethod.Automatic && !options.Method.IsExact)
            throw new ArgumentException($"MvaMethod.{options.Method} cannot be used here. {reason}", nameof(options));
    }

    public static void RequireSolvable(QueueingNetwork network, ReadOnlySpan<double> loads, MvaMethod method)
    {
        for (int r = 0; r < loads.Length && method.VisitsLattice; r++)
        {
            if (network.Classes[r].IsOpen || double.IsInteger(loads[r])) continue;
            throw new ArgumentException(
                Invariant($"Class '{network.Classes[r].Name}' has {loads[r]} jobs, and MvaMethod.{method} needs a whole number. ")
                + "Round it yourself, or call Solve with MvaMethod.Linearizer.");
        }
        if (method != MvaMethod.MeanValueAnalysis && !method.SplitsServers) return;
        foreach (var station in network.Stations)
        {
            if (method == MvaMethod.MeanValueAnalysis && (station.Servers > 1 || station.Rates.Length > 1))
                throw new ArgumentException($"Mean value analysis is numerically unstable for station '{station}'. Use MvaMethod.Exact.");
            if (method.SplitsServers && station.Kind == StationKind.LoadDependent)
                throw new ArgumentException($"Seidmann's approximation does not cover station '{station}'. Use MvaMethod.Linearizer.");
        }
    }
}
