using System.Text.Json.Nodes;
using PerfModels.Mva;

namespace PerfModels.Tests.Mva;

/// <summary>Every case with an independently computed answer, other than fork/join, at the tolerance that it states.</summary>
public class QueueingReferenceTests
{
    private static readonly Dictionary<string, JsonNode> All = Directory.GetFiles(Repository.QueueingReference, "*.json")
        .Where(file => !Path.GetFileName(file).StartsWith("fork-join", StringComparison.Ordinal))
        .SelectMany(file =>
            Items(JsonNode.Parse(File.ReadAllText(file))?["cases"]).Select(c => (Id: $"{Path.GetFileName(file)}/{c["id"]}", Case: c)))
        .ToDictionary(c => c.Id, c => c.Case);

    public static TheoryData<string> Cases => [.. All.Keys.Order(StringComparer.Ordinal)];

    [Theory]
    [MemberData(nameof(Cases))]
    public void MatchesTheReference(string id)
    {
        var reference = All[id];
        MvaMethod[] methods = (string?)reference["method"] switch
        {
            "exact" => [MvaMethod.Automatic, MvaMethod.Exact, MvaMethod.Convolution],
            "bard-schweitzer" => [MvaMethod.BardSchweitzer],
            "seidmann-bard-schweitzer" => [MvaMethod.Seidmann],
            var other => throw new InvalidDataException($"Unknown method {other}."),
        };
        foreach (var method in methods)
            Check(reference, method, Number(reference["tolerance"]?["relative"]), Number(reference["tolerance"]?["absolute"]));
    }

    [Fact]
    public void ConvolutionMatchesEveryExactCaseTo11Digits()
    {
        JsonNode[] exact = [.. All.Values.Where(reference => (string?)reference["method"] == "exact")];
        Assert.NotEmpty(exact);
        foreach (var reference in exact) Check(reference, MvaMethod.Convolution, relative: 1e-11, absolute: 1e-300);
    }

    private static void Check(JsonNode reference, MvaMethod method, double relative, double absolute)
    {
        JobClass[] classes = [.. Items(reference["classes"]).Select(ClassOf)];
        Station[] stations = [.. Items(reference["stations"]).Select(StationOf)];
        var routed = reference["routing"] is { } routing
            ? new RoutedNetwork(classes, stations, Items(routing).Select(RouteOf)).Solve(method)
            : null;
        var solution = routed?.Chains ?? new QueueingNetwork(classes, stations).Solve(method);
        Assert.True(solution.Converged);
        Assert.True(solution.IsExact || (string?)reference["method"] != "exact");

        double[] ByStation(Func<StationClassSolution, double> value) =>
            [.. (routed?.Stations ?? solution.Stations).SelectMany(s => s.Classes.Select(value))];
        foreach (var (quantity, expected) in reference["expected"]?.AsObject() ?? throw new InvalidDataException("No expected values."))
        {
            double[] actual = quantity switch
            {
                "throughput" => [.. solution.Classes.Select(c => c.Throughput)],
                "responseTime" => [.. solution.Classes.Select(c => c.ResponseTime)],
                "stationThroughput" => ByStation(part => part.Throughput),
                "queueLength" => ByStation(part => part.QueueLength),
                "utilization" => ByStation(part => part.Utilization),
                _ => throw new InvalidDataException($"Unknown quantity {quantity}."),
            };
            Expect.Close(Numbers(expected), actual, relative, absolute, $"{reference["id"]}, {method}, {quantity}");
        }
    }

    private static JobClass ClassOf(JsonNode node) =>
        node["arrivalRate"] is { } rate
            ? JobClass.Open($"{node["name"]}", Number(rate))
            : JobClass.Closed($"{node["name"]}", Number(node["population"]), Number(node["thinkTime"]));

    private static Station StationOf(JsonNode node)
    {
        var (name, times) = ($"{node["name"]}", Numbers(node["demands"] ?? node["serviceTimes"]));
        return (string?)node["kind"] switch
        {
            "delay" => Station.Delay(name, times),
            "queue" => Station.Queue(name, times),
            "multi-server" => Station.MultiServer(name, (int)Number(node["servers"]), times),
            "load-dependent" => Station.LoadDependent(name, Numbers(node["rates"]), times),
            var other => throw new InvalidDataException($"Unknown kind {other}."),
        };
    }

    private static Route RouteOf(JsonNode step) => Route.Between($"{step[0]}", $"{step[2]}", Number(step[4]), $"{step[1]}", $"{step[3]}");

    private static IEnumerable<JsonNode> Items(JsonNode? array) =>
        array?.AsArray().OfType<JsonNode>() ?? throw new InvalidDataException("No list.");

    // A class without jobs has a null response time there, and 0 here.
    private static double Number(JsonNode? node) => (double?)node ?? 0;

    private static double[] Numbers(JsonNode? node) => node is JsonArray array ? [.. array.SelectMany(Numbers)] : [Number(node)];
}
