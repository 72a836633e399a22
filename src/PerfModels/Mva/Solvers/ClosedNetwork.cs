namespace PerfModels.Mva;

/// <summary>
/// What the solvers see of a network: the closed classes that have jobs, and the stations where jobs can wait, at their
/// <see cref="EffectiveRates"/>. Delays are part of the think times. It lives in the workspace.
/// </summary>
internal readonly ref struct ClosedNetwork
{
    private readonly Span<int> firstRates;
    private readonly Span<double> rates, slowness;

    /// <param name="network">The whole network.</param>
    /// <param name="context">Limits and memory.</param>
    /// <param name="splitServers">Whether to apply Seidmann's approximation.</param>
    /// <param name="without">A station to leave out.</param>
    public ClosedNetwork(scoped in NetworkSpans network, scoped in SolverContext context, bool splitServers = false, int without = -1)
    {
        var workspace = context.Workspace;
        Span<int> classes = workspace.Take<int>(network.Classes), stations = workspace.Take<int>(network.Stations);
        int classCount = 0, stationCount = 0;
        for (int r = 0; r < network.Classes; r++)
        {
            if (network.IsOpen(r) || network.Loads[r] == 0) continue;
            classes[classCount++] = r;
            Jobs += network.Loads[r];
        }
        ClassIndices = classes[..classCount];

        Span<double> delayShares = workspace.Take<double>(network.Stations);
        firstRates = workspace.Take<int>(network.Stations + 1);
        long rateCount = firstRates[0] = 0;
        for (int k = 0; k < network.Stations; k++)
        {
            var rule = network.Rules[k];
            bool split = splitServers && rule.Kind == StationKind.MultiServer;
            delayShares[k] = k == without ? 0 : split ? 1 - 1.0 / rule.Levels : NeverWaits(network, k, Jobs) ? 1 : 0;
            if (k == without || delayShares[k] == 1) continue;
            rateCount += split || rule.Levels == 1 ? 1 : EffectiveRates.Count(network, rule, network.OpenLoad(k), Jobs);
            stations[stationCount++] = k;
            firstRates[stationCount] = (int)Math.Min(rateCount, int.MaxValue);
        }
        StationIndices = stations[..stationCount];
        DelayShares = delayShares;
        HasConstantRates = rateCount == stationCount;

        if (!HasConstantRates)
            context.Require(
                new(rateCount, 2.0 * sizeof(double) * rateCount),
                "Model a station with so many servers as a delay, or use MvaMethod.Seidmann");
        rates = workspace.Take<double>(rateCount);
        slowness = workspace.Take<double>(rateCount);
        Span<double> populations = workspace.Take<double>(classCount), thinkTimes = workspace.Take<double>(classCount);
        Span<double> demands = workspace.Take<double>((long)classCount * stationCount);
        for (int r = 0; r < classCount; r++)
        {
            populations[r] = network.Loads[classes[r]];
            double thinkTime = network.ThinkTimes[classes[r]];
            for (int k = 0; k < network.Stations; k++) thinkTime += delayShares[k] * network.Demand(k, classes[r]);
            thinkTimes[r] = thinkTime;
            for (int k = 0; k < stationCount; k++) demands[r * stationCount + k] = network.Demand(stations[k], classes[r]);
        }
        Populations = populations;
        ThinkTimes = thinkTimes;
        Demands = demands;
        for (int k = 0; k < stationCount; k++) FillRates(network, k, context);
    }

    /// <summary>Each class's index in the whole network.</summary>
    public ReadOnlySpan<int> ClassIndices { get; }

    /// <summary>Each station's index in the whole network.</summary>
    public ReadOnlySpan<int> StationIndices { get; }

    /// <summary>For each station of the whole network, the share of its demand that became think time.</summary>
    public ReadOnlySpan<double> DelayShares { get; }

    public ReadOnlySpan<double> Populations { get; }

    public ReadOnlySpan<double> ThinkTimes { get; }

    /// <summary>Indexed by class · stations + station.</summary>
    public ReadOnlySpan<double> Demands { get; }

    /// <summary>The sum of the populations.</summary>
    public double Jobs { get; }

    /// <summary>Whether every station has one speed for any queue.</summary>
    public bool HasConstantRates { get; }

    public int Classes => ClassIndices.Length;

    public int Stations => StationIndices.Length;

    /// <summary>The number of population vectors from empty to full.</summary>
    public double LatticeSize
    {
        get
        {
            double size = 1;
            foreach (double population in Populations) size *= population + 1;
            return size;
        }
    }

    public double Demand(int jobClass, int station) => Demands[jobClass * Stations + station];

    public StationRates Rates(int station) => new(rates[RangeOf(station)], slowness[RangeOf(station)]);

    /// <summary>The class with the most jobs, other than <paramref name="except"/>.</summary>
    public int LargestClass(int except = -1)
    {
        int largest = -1;
        for (int r = 0; r < Classes; r++)
        {
            if (r != except && (largest < 0 || Populations[r] > Populations[largest])) largest = r;
        }
        return largest;
    }

    private static bool NeverWaits(in NetworkSpans network, int station, double jobs)
    {
        var rule = network.Rules[station];
        if (rule.Kind != StationKind.MultiServer) return rule.Kind == StationKind.Delay;
        if (network.Open.Contains(true)) return false;
        double visitors = 0;
        for (int r = 0; r < network.Classes; r++) visitors += network.Demand(station, r) > 0 ? network.Loads[r] : 0;
        return rule.Levels >= Math.Min(jobs, visitors + 1);
    }

    private Range RangeOf(int station) => firstRates[station]..firstRates[station + 1];

    private void FillRates(scoped in NetworkSpans network, int station, scoped in SolverContext context)
    {
        int k = StationIndices[station];
        var rule = network.Rules[k];
        double openLoad = network.OpenLoad(k);
        Span<double> speeds = rates[RangeOf(station)], slow = slowness[RangeOf(station)];
        if (rule.Kind == StationKind.LoadDependent)
        {
            EffectiveRates.Fill(network, rule, openLoad, Jobs, speeds, slow, context);
            return;
        }

        // Utilisation is per server here, whatever an arrival finds.
        slow.Fill(1.0 / rule.Levels);
        if (rule.Levels == 1 || DelayShares[k] > 0) speeds[0] = rule.Levels - openLoad;
        else EffectiveRates.Fill(network, rule, openLoad, Jobs, speeds, [], context);
    }
}
