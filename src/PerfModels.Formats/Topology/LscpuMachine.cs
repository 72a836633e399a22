using PerfModels.Numa;

namespace PerfModels.Formats;

/// <summary>What lscpu's tables and its summary have in common: CPUs that may lack a node, and no distances.</summary>
internal static class LscpuMachine
{
    /// <summary>Builds the machine. A null node stands for the CPUs that lscpu puts in none.</summary>
    public static MachineTopology Build(
        InputText input, int line, List<(int? Node, int Cores, List<int> Cpus)> nodes, List<string> warnings)
    {
        var ids = nodes.Select(node => node.Node).ToHashSet();
        int spare = Enumerable.Range(0, nodes.Count + 1).First(id => !ids.Contains(id));
        if (nodes.Count > 1 && nodes.Find(node => node.Node is null).Cpus is { } strays)
            warnings.Add(Invariant($"{strays.Count} online CPUs are in no node, and were put in a domain {spare} of their own."));
        if (nodes.Count > 1) warnings.Add(TopologyFile.NoDistances);
        var domains = nodes.Select(node => new NumaDomain(node.Node ?? spare, node.Cores, null, node.Cpus)).OrderBy(domain => domain.Id);
        return input.Build(line, () => new MachineTopology(domains, null, warnings));
    }

    /// <summary>JSON is read member by member, which would not notice that the end is missing.</summary>
    public static void RequireWholeJson(InputText input)
    {
        var text = input.Text.AsSpan();
        if (text.Count('[') > text.Count(']')) throw input.Error(text.TrimEnd().Count('\n') + 1, "The JSON is cut short.");
    }
}
