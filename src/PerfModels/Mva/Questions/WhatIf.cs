namespace PerfModels.Mva;

/// <summary>The quantity that a <see cref="WhatIf"/> varies.</summary>
public enum WhatIfKind
{
    /// <summary>The population of one closed class, or a factor on those of all.</summary>
    Population,

    /// <summary>The arrival rate of one open class, or a factor on those of all.</summary>
    ArrivalRate,

    /// <summary>One closed class's share of all closed jobs.</summary>
    Mix,

    /// <summary>One class's demand at a station, or a factor on the demands of all classes there.</summary>
    Demand,

    /// <summary>The servers of a station.</summary>
    Servers,
}

/// <summary>
/// One quantity of a network and the values to try for it, for <see cref="QueueingNetwork.Sweep"/>. Immutable and thread-safe.
/// </summary>
/// <remarks>A population that comes out as a fraction stays one, and is solved approximately.</remarks>
public sealed class WhatIf
{
    private WhatIf(WhatIfKind kind, string? station, string? jobClass, IEnumerable<double> values)
    {
        (Kind, StationName, ClassName, Values) = (kind, station, jobClass, Require.Items(values));
        Require.AllNonNegative(Values.AsSpan(), name: nameof(values));
    }

    /// <summary>The quantity.</summary>
    public WhatIfKind Kind { get; }

    /// <summary>The station that it belongs to, or null.</summary>
    public string? StationName { get; }

    /// <summary>The class that it belongs to. Null for servers, and where the values are factors on all classes.</summary>
    public string? ClassName { get; }

    /// <summary>The values, in order.</summary>
    public ImmutableArray<double> Values { get; }

    /// <summary>Varies the jobs of one closed class.</summary>
    /// <param name="jobClass">The class's name.</param>
    /// <param name="populations">Numbers of jobs.</param>
    public static WhatIf Population(string jobClass, IEnumerable<double> populations) =>
        new(WhatIfKind.Population, null, Require.Name(jobClass), populations);

    /// <summary>Multiplies the populations of all closed classes.</summary>
    /// <param name="factors">The factors; 1 leaves the network as it is.</param>
    public static WhatIf ScalePopulations(IEnumerable<double> factors) => new(WhatIfKind.Population, null, null, factors);

    /// <summary>Varies the arrival rate of one open class.</summary>
    /// <param name="jobClass">The class's name.</param>
    /// <param name="rates">Jobs a second.</param>
    public static WhatIf ArrivalRate(string jobClass, IEnumerable<double> rates) =>
        new(WhatIfKind.ArrivalRate, null, Require.Name(jobClass), rates);

    /// <summary>Multiplies the arrival rates of all open classes.</summary>
    /// <inheritdoc cref="ScalePopulations" path="/param"/>
    public static WhatIf ScaleArrivalRates(IEnumerable<double> factors) => new(WhatIfKind.ArrivalRate, null, null, factors);

    /// <summary>
    /// Varies one closed class's share of all closed jobs. The total stays, and the other classes keep their proportions.
    /// </summary>
    /// <param name="jobClass">The class's name.</param>
    /// <param name="shares">Fractions from 0 to 1.</param>
    public static WhatIf Mix(string jobClass, IEnumerable<double> shares) =>
        new(
            WhatIfKind.Mix, null, Require.Name(jobClass),
            Require.Items(shares).Select(share => Require.Fraction(share, name: nameof(shares))));

    /// <summary>Varies one class's demand at one station.</summary>
    /// <param name="station">The station's name.</param>
    /// <param name="jobClass">The class's name.</param>
    /// <param name="demands">Seconds of service over all the visits of one job.</param>
    public static WhatIf Demand(string station, string jobClass, IEnumerable<double> demands) =>
        new(WhatIfKind.Demand, Require.Name(station), Require.Name(jobClass), demands);

    /// <summary>Multiplies the demands of all classes at one station: 0.5 is a station twice as fast.</summary>
    /// <param name="station">The station's name.</param>
    /// <param name="factors">The factors; 1 leaves the network as it is.</param>
    public static WhatIf ScaleDemands(string station, IEnumerable<double> factors) =>
        new(WhatIfKind.Demand, Require.Name(station), null, factors);

    /// <summary>Varies the servers of a queue or a multi-server station.</summary>
    /// <param name="station">The station's name.</param>
    /// <param name="servers">Numbers of servers, each 1 or more.</param>
    public static WhatIf Servers(string station, IEnumerable<int> servers) =>
        new(
            WhatIfKind.Servers, Require.Name(station), null,
            Require.Items(servers).Select(count => (double)Require.AtLeast(count, 1, name: nameof(servers))));

    /// <summary>A copy of a network with the quantity at one of the values. O(classes · stations).</summary>
    /// <param name="network">A network that has the class and the station named.</param>
    /// <param name="index">The position of the value in <see cref="Values"/>.</param>
    public QueueingNetwork Apply(QueueingNetwork network, int index)
    {
        ArgumentNullException.ThrowIfNull(network);
        double value = Values[Require.InRange(index, 0, Values.Length - 1)];
        if (StationName is null) return ApplyToLoads(network, value);
        if (Kind == WhatIfKind.Servers) return network.WithServers(StationName, (int)value);
        if (ClassName is not null) return network.WithDemand(StationName, ClassName, value);
        int k = network.StationNames.IndexOf(StationName);
        var station = network.Stations[k];
        return network.WithStation(k, station.WithTimes([.. station.ServiceTimes.Select(time => time * value)], station.Visits.AsSpan()));
    }

    /// <summary>The quantity in a few words, with its unit.</summary>
    public override string ToString() => (Kind, ClassName) switch
    {
        (WhatIfKind.Population, null) => "Factor on populations",
        (WhatIfKind.Population, _) => $"Population of {ClassName}",
        (WhatIfKind.ArrivalRate, null) => "Factor on arrival rates",
        (WhatIfKind.ArrivalRate, _) => $"Arrival rate of {ClassName} (jobs/s)",
        (WhatIfKind.Mix, _) => $"Share of {ClassName}",
        (WhatIfKind.Demand, null) => $"Factor on demands at {StationName}",
        (WhatIfKind.Demand, _) => $"Demand of {ClassName} at {StationName} (s)",
        _ => $"Servers at {StationName}",
    };

    private QueueingNetwork ApplyToLoads(QueueingNetwork network, double value)
    {
        bool open = Kind == WhatIfKind.ArrivalRate;
        var varied = ClassName is null
            ? network.Classes.FirstOrDefault(c => c.IsOpen == open)
            : network.Classes[network.ClassNames.IndexOf(ClassName)];
        if (varied is null || varied.IsOpen != open)
            throw new ArgumentException(
                $"'{this}' needs {(open ? "an open" : "a closed")} class, and the network has none to match.", nameof(network));
        double Scale(double load) => open ? load * value : Populations.WithoutRoundingError(load * value);
        if (ClassName is null) return network.WithLoads(c => c.IsOpen == open ? Scale(c.Load) : c.Load);
        if (Kind != WhatIfKind.Mix) return network.WithLoad(ClassName, value);

        JobClass[] others = [.. network.Classes.Where(c => !c.IsOpen && c != varied)];
        if (others.Length == 0) throw new ArgumentException("A population mix needs at least two closed classes.", nameof(network));
        double rest = others.Sum(c => c.Load), total = rest + varied.Load, own = Populations.WithoutRoundingError(total * value);
        double PartOfRest(JobClass c) => Populations.WithoutRoundingError((total - own) * (rest > 0 ? c.Load / rest : 1.0 / others.Length));
        return network.WithLoads(c => c.IsOpen ? c.Load : c == varied ? own : PartOfRest(c));
    }
}
