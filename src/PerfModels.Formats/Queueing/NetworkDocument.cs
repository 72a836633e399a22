using System.Text.Json.Serialization;
using PerfModels.Mva;

namespace PerfModels.Formats;

internal sealed record NetworkDocument(ClassDocument[] Classes, StationDocument[] Stations) : SavedDocument
{
    public static NetworkDocument Of(QueueingNetwork network) =>
        new([.. network.Classes.Select(ClassDocument.Of)], [.. network.Stations.Select(StationDocument.Of)]);

    public QueueingNetwork Build() => new(SavedList.Build(Classes, c => c.Build()), SavedList.Build(Stations, station => station.Build()));
}

internal sealed record RoutedNetworkDocument(
    ClassDocument[] Classes, StationDocument[] Stations, RouteDocument[] Routes, string? ReferenceStation = null)
    : SavedDocument
{
    public static RoutedNetworkDocument Of(RoutedNetwork network) => new(
        [.. network.Classes.Select(ClassDocument.Of)], [.. network.Stations.Select(StationDocument.Of)],
        [.. network.Routes.Select(RouteDocument.Of)],
        network.ReferenceStation);

    public RoutedNetwork Build() => new(
        SavedList.Build(Classes, c => c.Build()), SavedList.Build(Stations, station => station.Build()),
        SavedList.Build(Routes, route => route.Build()), ReferenceStation);
}

internal sealed record ClassDocument(string Name, double? Population = null, double? ThinkTime = null, double? ArrivalRate = null)
{
    public static ClassDocument Of(JobClass c) =>
        c.IsOpen ? new(c.Name, ArrivalRate: c.ArrivalRate) : new(c.Name, c.Population, c.ThinkTime);

    public JobClass Build() => (Population, ThinkTime, ArrivalRate) switch
    {
        (double population, _, null) => JobClass.Closed(Name, population, ThinkTime ?? 0),
        (null, null, double rate) => JobClass.Open(Name, rate),
        _ => throw new ArgumentException($"Class '{Name}' needs either a population, with any think time, or an arrival rate."),
    };
}

internal sealed record StationDocument(
    string Name, string Kind, double[] ServiceTimes, double[]? Visits = null, int? Servers = null, double[]? Rates = null,
    bool? LastRateHolds = null)
{
    private const string Queue = "queue", Delay = "delay", MultiServer = "multi-server", LoadDependent = "load-dependent";

    public static StationDocument Of(Station station) => new(
        station.Name,
        station.Kind switch
        {
            StationKind.Queue => Queue,
            StationKind.Delay => Delay,
            StationKind.MultiServer => MultiServer,
            _ => LoadDependent,
        },
        [.. station.ServiceTimes],
        station.Visits.All(count => count == 1) ? null : [.. station.Visits],
        station.Kind == StationKind.MultiServer ? station.Servers : null,
        station.Rates.IsEmpty ? null : [.. station.Rates],
        station.LastRateHolds ? null : false);

    public Station Build() => (Kind.ToLowerInvariant(), Servers, Rates, LastRateHolds) switch
    {
        (Queue, null, null, null) => Station.Queue(Name, ServiceTimes, Visits),
        (Delay, null, null, null) => Station.Delay(Name, ServiceTimes, Visits),
        (MultiServer, int servers, null, null) => Station.MultiServer(Name, servers, ServiceTimes, Visits),
        (LoadDependent, null, double[] rates, _) => Station.LoadDependent(Name, rates, ServiceTimes, Visits, LastRateHolds ?? true),
        _ => throw new ArgumentException(
            $"Station '{Name}' of kind '{Kind}' must be a '{Queue}', a '{Delay}', "
            + $"a '{MultiServer}' with servers, or a '{LoadDependent}' with rates."),
    };
}

internal sealed record RouteDocument(
    string? From = null, string? To = null, double Probability = 1, string? Class = null, string? NextClass = null)
{
    public static RouteDocument Of(Route route) => new(route.From, route.To, route.Probability, route.ClassName, route.NextClassName);

    public Route Build() => (From, To, NextClass) switch
    {
        (string from, string to, _) => Route.Between(from, to, Probability, Class, NextClass),
        (null, string to, null) => Route.Enter(to, Probability, Class),
        (string from, null, null) => Route.Leave(from, Probability, Class),
        _ => throw new ArgumentException("A route needs 'from', 'to' or both, and can switch class only between two stations."),
    };
}

[JsonSerializable(typeof(NetworkDocument))]
[JsonSerializable(typeof(RoutedNetworkDocument))]
internal sealed partial class NetworkJsonContext : JsonSerializerContext;
