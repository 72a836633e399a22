using FsCheck;
using FsCheck.Fluent;
using PerfModels.Mva;

namespace PerfModels.Properties.Mva;

/// <summary>Random networks, awkward ones included: empty classes, unvisited stations, ties, and demands far apart.</summary>
internal sealed record Networks
{
    public int MostClasses { get; init; } = 3;

    public int MostStations { get; init; } = 5;

    public int MostJobs { get; init; } = 12;

    public bool Fractional { get; init; }

    public bool Open { get; init; }

    public StationKind[] Kinds { get; init; } = Enum.GetValues<StationKind>();

    /// <summary>Whether load-dependent speeds may jump about. Otherwise they rise ever more slowly.</summary>
    public bool Erratic { get; init; } = true;

    /// <summary>How many powers of ten the times may span.</summary>
    public int Decades { get; init; } = 8;

    public Property ForAll(Action<QueueingNetwork> law) => Prop.ForAll(Generator().ToArbitrary(), law);

    public Property ForAll<T>(Gen<T> other, Action<QueueingNetwork, T> law) =>
        Prop.ForAll(Generator().ToArbitrary(), other.ToArbitrary(), law);

    public static Station Copy(Station station, double[] demands) => station.Kind switch
    {
        StationKind.Queue => Station.Queue(station.Name, demands),
        StationKind.Delay => Station.Delay(station.Name, demands),
        StationKind.MultiServer => Station.MultiServer(station.Name, station.Servers, demands),
        _ => Station.LoadDependent(station.Name, station.Rates.AsSpan(), demands),
    };

    private Gen<QueueingNetwork> Generator() =>
        from classes in Gen.Choose(1, MostClasses)
        from count in Gen.Choose(1, MostStations)
        from decades in Gen.Elements(0, 1, 1, 2, Decades)
        let time = Gen.Choose(-500, 500).Select(i => Math.Pow(10, i * Math.Min(decades, Decades) / 1000.0))
        from stations in Gen.CollectToArray(Enumerable.Range(0, count), k => StationOf(k, count, classes, time))
        from jobClasses in Gen.CollectToArray(Enumerable.Range(0, classes), r => ClassOf(r, classes, stations, time))
        select new QueueingNetwork(jobClasses, stations);

    private Gen<Station> StationOf(int k, int count, int classes, Gen<double> time) =>
        from kind in Gen.Elements(Kinds)
        from times in Gen.CollectToArray(
            Enumerable.Range(0, classes), r => r % count == k ? time : Gen.Frequency((3, time), (1, Gen.Constant(0.0))))
        from visits in Gen.Elements(1, 1, 0.5, 3).ArrayOf(classes)
        from servers in Gen.Elements(1, 2, 3, 8, 40)
        from steps in Gen.Choose(1, 30).Select(i => i / 10.0).ArrayOf(Math.Min(servers, 9))
        let rates = Erratic ? steps : [.. steps.Select((_, n) => steps.OrderDescending().Take(n + 1).Sum())]
        select kind switch
        {
            StationKind.Queue => Station.Queue($"s{k}", times, visits),
            StationKind.Delay => Station.Delay($"s{k}", times, visits),
            StationKind.MultiServer => Station.MultiServer($"s{k}", servers, times, visits),
            _ => Station.LoadDependent($"s{k}", rates, times, visits),
        };

    private Gen<JobClass> ClassOf(int r, int classes, Station[] stations, Gen<double> time) =>
        from isOpen in Gen.Elements(false, Open)
        from jobs in Gen.Frequency((1, Gen.Choose(0, 2)), (3, Gen.Choose(1, MostJobs)))
        from fraction in Gen.Elements(0, 0, 0.01, 0.5)
        from thinkTime in Gen.OneOf(time, Gen.Constant(0.0))
        from load in Gen.Elements(0, 0.2, 0.6, 0.95)
        let slowest = stations.Max(station => station.Demands[r] / (station.Rates.IsEmpty ? station.Servers : station.Rates[^1]))
        select isOpen
            ? JobClass.Open($"c{r}", load / classes / slowest)
            : JobClass.Closed($"c{r}", jobs + (Fractional ? fraction : 0), thinkTime);
}
