using System.Text.Json;
using PerfModels.ForkJoin;
using PerfModels.Numerics;

namespace PerfModels.Testing;

/// <summary>A case of the fork/join reference files, as a model with one node for each station.</summary>
internal sealed class ForkJoinReference(string family, JsonElement data)
{
    public static ForkJoinReference[] All { get; } =
    [
        .. from path in Directory.GetFiles(Repository.QueueingReference, "fork-join-*.json").Order(StringComparer.Ordinal)
           let file = JsonElement.Parse(File.ReadAllText(path))
           from data in file.GetProperty("cases").EnumerateArray()
           select new ForkJoinReference(Text(file, "family"), data),
    ];

    public string Family => family;

    public string Id => Text(data, "id");

    public (double Relative, double Absolute) Tolerance =>
        (Number(data.GetProperty("tolerance"), "relative"), Number(data.GetProperty("tolerance"), "absolute"));

    public ForkJoinModel Model => field ??= new(Stations.Select(Node), data.GetProperty("classes").EnumerateArray().Select(Class));

    private JsonElement[] Stations => [.. data.GetProperty("stations").EnumerateArray()];

    /// <summary>Every expected value of the case, beside the result's value and margin for it.</summary>
    public IEnumerable<(string What, double Expected, double Actual, double Margin)> Compare(ForkJoinResult result)
    {
        var expected = data.GetProperty("expected");
        foreach (var (r, found) in result.Classes.Index())
        {
            yield return ("throughput", Number(expected, "throughput", r), found.Throughput, found.ThroughputMargin);
            if (expected.GetProperty("responseTime")[r].ValueKind != JsonValueKind.Null)
                yield return ("responseTime", Number(expected, "responseTime", r), found.ResponseTime, found.ResponseTimeMargin);
            foreach (var (k, station) in Stations.Index())
            {
                var use = result.Resource(
                    result.Resources.First(part => part.Resource.Node.Name == Text(station, "name")).Resource.Name, found.Name);
                yield return ("queueLength", expected.GetProperty("queueLength")[k][r].GetDouble(), use.QueueLength, use.QueueLengthMargin);
                yield return ("utilization", expected.GetProperty("utilization")[k][r].GetDouble(), use.Utilization, use.UtilizationMargin);
                if (Text(station, "kind") == "fork-join-pool" && expected.TryGetProperty("runnableThreads", out var threads))
                    yield return ("runnableThreads", threads[r].GetDouble(), use.Threads, use.ThreadsMargin);
            }
        }
        if (!expected.TryGetProperty("branchQueueLength", out var lengths)) yield break;
        foreach (var (length, branch) in lengths.EnumerateArray()
            .Zip(result.Resources.Where(part => part.Resource.Kind == ForkJoinResourceKind.Branch)))
            yield return ("branchQueueLength", length.GetDouble(), branch.QueueLength, branch.QueueLengthMargin);
    }

    /// <summary>The error of each class's analytic response time, in percent.</summary>
    public IEnumerable<double> AnalyticErrors() =>
        Compare(Model.Solve()).Where(value => value.What == "responseTime")
            .Select(value => Math.Abs(ErrorMeasures.PercentageError(value.Expected, value.Actual)));

    private static ComputeNode Node(JsonElement station) => Text(station, "kind") switch
    {
        "fcfs-queue" => new(Text(station, "name"), cores: 0),
        "queue" => new(Text(station, "name"), cores: 1),
        "fork-join-pool" or "multi-server" => new(Text(station, "name"), station.GetProperty("servers").GetInt32()),
        "fork-join-queues" =>
            new ComputeNode(Text(station, "name"), 0, ioSpeed: 0).WithParallelQueues(station.GetProperty("branchDemands").GetArrayLength()),
        var kind => throw new InvalidDataException($"A fork/join case has a station of kind '{kind}'."),
    };

    private static Workload Steps(JsonElement station, int r) => Text(station, "kind") switch
    {
        "fcfs-queue" => new Workload().Io(Number(station, "demands", r)),
        "fork-join-pool" => new Workload().Serial(Number(station, "serialDemands", r))
            .Parallel(Number(station, "threadDemands", r), station.GetProperty("threads")[r].GetInt32()),
        "fork-join-queues" =>
            new Workload().Branches([.. station.GetProperty("branchDemands").EnumerateArray().Select(demand => demand.GetDouble())]),
        _ => new Workload().Serial(Number(station, "demands", r)),
    };

    private static string Text(JsonElement owner, string name) => owner.GetProperty(name).ToString();

    private static double Number(JsonElement owner, string name) => owner.GetProperty(name).GetDouble();

    private static double Number(JsonElement owner, string name, int index) => owner.GetProperty(name)[index].GetDouble();

    private TaskClass Class(JsonElement entry, int r) =>
        Stations.Select(station => (Node: Text(station, "name"), Workload: Steps(station, r)))
            .Where(visit => visit.Workload.Steps.Any(step => step.Demand > 0))
            .Aggregate(
                entry.TryGetProperty("arrivalRate", out var rate)
                    ? TaskClass.Open(Text(entry, "name"), rate.GetDouble())
                    : TaskClass.Closed(Text(entry, "name"), (int)Number(entry, "population"), Number(entry, "thinkTime")),
                (owner, visit) => owner.Run(visit.Node, visit.Workload));
}
