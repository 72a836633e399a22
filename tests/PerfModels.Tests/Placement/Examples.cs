using PerfModels.Bfo;
using PerfModels.Numa;
using PerfModels.Placement;

namespace PerfModels.Tests.Placement;

internal static class Examples
{
    /// <summary>A "hog" harms much and feels little, a "frail" job is the reverse, and a "calm" one does neither.</summary>
    public static InterferenceMatrix Matrix { get; } = new(["hog", "frail", "calm"], new double?[,]
    {
        { 1.30, 1.05, 1.00 },
        { 1.90, 1.20, 1.02 },
        { 1.10, 1.01, 1.00 },
    });

    public static ContentionModel Contention { get; } = new(
        MachineTopology.Symmetric(domains: 2, coresPerDomain: 2),
        [new("hog", new(core: 1, memory: 1)), new("calm", new(core: 9, memory: 1))]);

    /// <summary>A job whose type is its name without the digits.</summary>
    public static PlacementJob Job(string name) => new(name, string.Concat(name.Where(char.IsLetter)));

    public static PlacementJob[] Jobs(string names) => [.. names.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Job)];

    /// <summary>Nodes "n-1" onwards, each with the jobs of one string.</summary>
    public static PlacementCluster Cluster(NodeType type, PlacementObjective objective, params string[] nodes)
    {
        var cluster = new PlacementCluster(type, nodes.Length, new() { Objective = objective });
        foreach (var (index, names) in nodes.Index())
        {
            foreach (var job in Jobs(names)) cluster.AddResident(job, $"n-{index + 1}");
        }
        return cluster;
    }

    public static PlacementCluster OfCores(int cores, params string[] nodes) => Cluster(new("n", cores, Matrix), default, nodes);
}
