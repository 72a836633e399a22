namespace PerfModels.Mva;

/// <summary>How a station serves its jobs, without its name.</summary>
/// <param name="Kind">Its kind.</param>
/// <param name="Levels">Its servers, or the number of its load-dependent rates.</param>
/// <param name="FirstRate">Where those rates start in <see cref="NetworkSpans.Rates"/>.</param>
internal readonly record struct ServiceRule(StationKind Kind, int Levels = 1, int FirstRate = 0)
{
    public static ServiceRule Queue => new(StationKind.Queue);

    public static ServiceRule Delay => new(StationKind.Delay);
}

/// <summary>A checked, stable network as bare numbers, which other models can set up without allocating.</summary>
internal readonly ref struct NetworkSpans
{
    /// <summary>Each class's population, or its arrival rate if it is open.</summary>
    public required ReadOnlySpan<double> Loads { get; init; }

    public required ReadOnlySpan<double> ThinkTimes { get; init; }

    public required ReadOnlySpan<ServiceRule> Rules { get; init; }

    /// <summary>Indexed by station · classes + class.</summary>
    public required ReadOnlySpan<double> Demands { get; init; }

    /// <summary>Which classes are open; empty if none is.</summary>
    public ReadOnlySpan<bool> Open { get; init; }

    /// <summary>The rates of all load-dependent stations, end to end.</summary>
    public ReadOnlySpan<double> Rates { get; init; }

    public int Classes => Loads.Length;

    public int Stations => Rules.Length;

    public bool IsOpen(int jobClass) => !Open.IsEmpty && Open[jobClass];

    public double Demand(int station, int jobClass) => Demands[station * Classes + jobClass];

    /// <summary>The station's total speed with <paramref name="jobs"/> ≥ 1 present.</summary>
    public double Rate(ServiceRule rule, int jobs) => rule.Kind switch
    {
        StationKind.Delay => jobs,
        StationKind.LoadDependent => Rates[rule.FirstRate + Math.Min(jobs, rule.Levels) - 1],
        _ => Math.Min(jobs, rule.Levels),
    };

    /// <summary>Seconds of demand that the open classes bring the station in a second.</summary>
    public double OpenLoad(int station)
    {
        double load = 0;
        for (int r = 0; r < Open.Length; r++) load += Open[r] ? Loads[r] * Demand(station, r) : 0;
        return load;
    }
}

/// <summary>Receives a solution. Tables are indexed like <see cref="NetworkSpans.Demands"/>.</summary>
internal readonly ref struct NetworkMeans
{
    public required Span<double> Throughputs { get; init; }

    /// <summary>Residence time over demand. Unlike the residence time, it still says something where the demand is 0.</summary>
    public required Span<double> Stretches { get; init; }

    /// <summary>Each class's share of the station's utilisation; may be left empty.</summary>
    public Span<double> Utilizations { get; init; }
}
