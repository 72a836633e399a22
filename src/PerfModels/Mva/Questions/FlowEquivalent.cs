namespace PerfModels.Mva;

/// <summary>
/// Norton's theorem: to the rest of a network, a subnetwork is one station whose speed is its throughput with the rest shorted out.
/// </summary>
internal static class FlowEquivalent
{
    private const double SameProportion = 1e-12;

    public static QueueingNetwork Replace(
        QueueingNetwork network, string name, ImmutableArray<string> stations, int? maxJobs, MvaOptions? options,
        CancellationToken cancellation)
    {
        NetworkChecks.RequireExactMethod(options ?? MvaOptions.Default, "Aggregation is always exact.");
        var replaced = new NameIndex(stations, "station", nameof(stations));
        Station[] inner = [.. stations.Select(station => network.Stations[network.StationNames.IndexOf(station, nameof(stations))])];
        double[] totals = [.. network.Classes.Select((_, r) => inner.Sum(station => station.Demands[r]))];
        int[] visitors = [.. Enumerable.Range(0, totals.Length).Where(r => totals[r] > 0)];
        if (visitors.Length == 0) throw new ArgumentException("No class visits these stations.", nameof(stations));
        double Share(Station station, int r) => station.Demands[r] / totals[r];
        foreach (int r in visitors)
        {
            if (network.Classes[r].IsOpen)
                throw new ArgumentException(
                    $"Open class '{network.Classes[r].Name}' visits these stations, and its queue has no bound.", nameof(stations));
            if (inner.FirstOrDefault(station => Math.Abs(Share(station, r) - Share(station, visitors[0])) > SameProportion) is { } unequal)
            {
                throw new ArgumentException(
                    $"Classes '{network.Classes[visitors[0]].Name}' and '{network.Classes[r].Name}' spend different shares "
                    + $"of their demand at '{unequal.Name}', so no one station can stand for these exactly.", nameof(stations));
            }
        }

        double jobs = maxJobs is int most
            ? Require.AtLeast(most, 1, name: nameof(maxJobs))
            : Math.Max(Math.Ceiling(visitors.Sum(r => network.Loads[r])), 1);
        var shorted = new QueueingNetwork(
            [JobClass.Closed("jobs", jobs)], inner.Select(station => station.WithTimes([Share(station, visitors[0])], [])));
        var rates = shorted.Curve(options, cancellation).Throughputs;
        var equivalent = Station.LoadDependent(name, rates.AsSpan(), totals, lastRateHolds: false);
        var first = network.Stations.First(station => replaced.TryIndexOf(station.Name, out _));
        return new(
            network.Classes,
            network.Stations.Select(station => station == first ? equivalent : station)
                .Where(station => station == equivalent || !replaced.TryIndexOf(station.Name, out _)));
    }
}
