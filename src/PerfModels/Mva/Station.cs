namespace PerfModels.Mva;

/// <summary>
/// A resource of a <see cref="QueueingNetwork"/>, with the time that each class needs from it. Immutable and thread-safe.
/// </summary>
/// <remarks>
/// Solutions assume product form (Baskett, Chandy, Muntz and Palacios, 1975): processor sharing with any service times, or first come,
/// first served with one exponential service time for all classes.
/// </remarks>
public sealed class Station
{
    private Station(
        string name, StationKind kind, int servers, ReadOnlySpan<double> rates, ReadOnlySpan<double> serviceTimes,
        ReadOnlySpan<double> visits, bool lastRateHolds = true)
    {
        Name = Require.Name(name);
        (Kind, LastRateHolds) = (kind, lastRateHolds);
        string owner = $"station '{name}'";
        Servers = Require.AtLeast(servers, 1, owner);
        Rates = [.. Require.AllPositive(rates, owner)];
        if (kind == StationKind.LoadDependent && rates.IsEmpty)
            throw new ArgumentException($"Station '{name}' needs at least one rate.", nameof(rates));
        if (serviceTimes.IsEmpty) throw new ArgumentException($"Station '{name}' needs one service time per class.", nameof(serviceTimes));
        ServiceTimes = [.. Require.AllNonNegative(serviceTimes, owner)];
        Visits = visits.IsEmpty ? [.. ServiceTimes.Select(_ => 1.0)] : [.. Require.AllNonNegative(visits, owner)];
        Require.Length(Visits.AsSpan(), serviceTimes.Length, $"one per service time of {owner}", nameof(visits));
        Demands = [.. ServiceTimes.Zip(Visits, (time, count) => time * count)];
        Require.AllFinite(Demands.AsSpan(), owner, "demands");
    }

    /// <summary>The station's name, unique in its network.</summary>
    public string Name { get; }

    /// <summary>How it serves its jobs.</summary>
    public StationKind Kind { get; }

    /// <summary>The servers of a <see cref="StationKind.MultiServer"/> station; 1 for the other kinds.</summary>
    public int Servers { get; }

    /// <summary>
    /// The total speed of a <see cref="StationKind.LoadDependent"/> station with 1, 2, … jobs; empty for the other kinds.
    /// </summary>
    public ImmutableArray<double> Rates { get; }

    /// <summary>False if the speed is unknown beyond <see cref="Rates"/>, so that more jobs than those are refused.</summary>
    public bool LastRateHolds { get; }

    /// <summary>S: seconds of service in one visit at speed 1, per class.</summary>
    public ImmutableArray<double> ServiceTimes { get; }

    /// <summary>V: the mean visits of one job, per class.</summary>
    public ImmutableArray<double> Visits { get; }

    /// <summary>D = V · S: seconds of service over all the visits of one job, per class.</summary>
    public ImmutableArray<double> Demands { get; }

    /// <summary>The most seconds of demand that it can serve in a second.</summary>
    internal double Capacity => Kind switch
    {
        StationKind.Delay => double.PositiveInfinity,
        StationKind.LoadDependent => Rates.Max(),
        _ => Servers,
    };

    /// <summary>The speed with a long queue, which decides whether open classes are stable.</summary>
    internal double FinalRate => Kind == StationKind.LoadDependent ? Rates[^1] : Capacity;

    /// <summary>A station with one server.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="serviceTimes">Seconds of service per visit, for each class in order. Without visits, these are the demands.</param>
    /// <param name="visits">The mean visits of one job, for each class. Empty means one each.</param>
    public static Station Queue(string name, ReadOnlySpan<double> serviceTimes, ReadOnlySpan<double> visits = default) =>
        new(name, StationKind.Queue, 1, [], serviceTimes, visits);

    /// <summary>A station where no job waits.</summary>
    /// <inheritdoc cref="Queue" path="/param"/>
    public static Station Delay(string name, ReadOnlySpan<double> serviceTimes, ReadOnlySpan<double> visits = default) =>
        new(name, StationKind.Delay, 1, [], serviceTimes, visits);

    /// <summary>A station that works at a total speed of min(jobs, <paramref name="servers"/>).</summary>
    /// <param name="name">Its name.</param>
    /// <param name="servers">How many equal servers, 1 or more.</param>
    /// <param name="serviceTimes">
    /// Seconds of one server's time per visit, for each class in order. Without visits, these are the demands.
    /// </param>
    /// <param name="visits">The mean visits of one job, for each class. Empty means one each.</param>
    public static Station MultiServer(string name, int servers, ReadOnlySpan<double> serviceTimes, ReadOnlySpan<double> visits = default) =>
        new(name, StationKind.MultiServer, servers, [], serviceTimes, visits);

    /// <summary>A station that works at a total speed of <c>rates[n − 1]</c> with n jobs present.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="rates">Speeds above 0, with 1, 2, … jobs.</param>
    /// <param name="serviceTimes">
    /// Seconds of service per visit at speed 1, for each class in order. Without visits, these are the demands.
    /// </param>
    /// <param name="visits">The mean visits of one job, for each class. Empty means one each.</param>
    /// <param name="lastRateHolds">
    /// Whether the last rate holds for any longer queue. If not, loads that could make the queue longer are refused.
    /// </param>
    public static Station LoadDependent(
        string name, ReadOnlySpan<double> rates, ReadOnlySpan<double> serviceTimes, ReadOnlySpan<double> visits = default,
        bool lastRateHolds = true) =>
        new(name, StationKind.LoadDependent, 1, rates, serviceTimes, visits, lastRateHolds);

    /// <summary>The name and the kind.</summary>
    public override string ToString() => $"{Name} ({Describe()})";

    internal string Describe() => Kind switch
    {
        StationKind.Queue => "queue",
        StationKind.Delay => "delay",
        StationKind.MultiServer => Servers == 1 ? "1 server" : Invariant($"{Servers} servers"),
        _ => "load-dependent",
    };

    internal void RequireClasses(int classes, string argument)
    {
        if (Demands.Length != classes)
            throw new ArgumentException(
                Invariant($"Station '{Name}' has {Demands.Length} service times; it must have {classes}, one per class."), argument);
    }

    internal Station WithTimes(ReadOnlySpan<double> serviceTimes, ReadOnlySpan<double> visits) =>
        new(Name, Kind, Servers, Rates.AsSpan(), serviceTimes, visits, LastRateHolds);
}
