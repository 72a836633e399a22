using System.Text.RegularExpressions;
using PerfModels.Numa;

namespace PerfModels.Formats;

/// <summary>Reads <c>numactl --hardware</c>, with or without <c>--cpu-compress</c>.</summary>
internal sealed partial class NumactlReader(InputText input)
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private readonly SortedDictionary<int, (int Line, List<int> Cpus)> nodes = [];
    private readonly Dictionary<int, long?> sizes = [];
    private readonly Dictionary<int, double[]> rows = [];
    private readonly HashSet<int> seenCpus = [];
    private (int Line, int Count)? available;
    private (int Line, int[] Ids)? heading;
    private List<int>? wrappedCpus;

    /// <summary>The machine, or null where numactl printed none of the lines.</summary>
    public static MachineTopology? Read(InputText input, out List<InputLine> otherLines)
    {
        var reader = new NumactlReader(input);
        otherLines = [.. input.Lines().Where(line => !reader.Take(line))];
        return reader.nodes.Count > 0 ? reader.Build() : null;
    }

    private bool Take(InputLine line)
    {
        if (wrappedCpus is not null && CpuList.IsList(line.Text))
        {
            wrappedCpus.AddRange(CpuList.Parse(input, line.Number, line.Text, "cpus", seenCpus));
            return true;
        }
        wrappedCpus = null;
        if (Available().Match(line.Text) is { Success: true } count) available = (line.Number, Id(line, count.Groups[1].Value));
        else if (NodeLine().Match(line.Text) is { Success: true } node)
            TakeNode(line, Id(line, node.Groups[1].Value), node.Groups[2].Value, node.Groups[3].Value);
        else if (heading is null && Heading().IsMatch(line.Text))
            heading = (line.Number, [.. line.Words()[1..].Select(id => Id(line, id))]);
        else if (heading is var (_, ids) && rows.Count < ids.Length && DistanceRow().IsMatch(line.Text)) TakeDistances(line, ids.Length);
        else return false;
        return true;
    }

    private int Id(InputLine line, string text) => CpuList.Id(input, line.Number, text, "node");

    private void TakeNode(InputLine line, int id, string key, string value)
    {
        string field = Invariant($"node {id}");
        bool isNew = key.ToUpperInvariant() switch
        {
            // --cpu-compress ends the list with its length in brackets.
            "CPUS" => nodes.TryAdd(
                id, (line.Number, wrappedCpus = CpuList.Parse(input, line.Number, value.Split('(')[0], field, seenCpus))),
            "SIZE" => sizes.TryAdd(id, Bytes(line, value, field)),
            _ => true,
        };
        if (!isNew) throw input.Error(line.Number, "It is described twice. A file holds one machine.", field);
    }

    private long? Bytes(InputLine line, string size, string field)
    {
        if (size.Contains("not available", StringComparison.OrdinalIgnoreCase)) return null;
        return size.EndsWith("MB", StringComparison.OrdinalIgnoreCase)
            && NumberParser.TryParse(size.AsSpan()[..^2], '.', out double megabytes)
            && megabytes is >= 0 and < 1e12 && double.IsInteger(megabytes)
            ? (long)megabytes << 20
            : throw input.Error(line.Number, $"{InputFormatException.Quote(size)} is not a size in whole MB.", field);
    }

    private void TakeDistances(InputLine line, int count)
    {
        string[] words = line.Words();
        double[] row = [.. words[1..].Select(word => CpuList.Id(input, line.Number, word, "distance"))];
        if (row.Length != count)
            throw input.Error(line.Number, Invariant($"The row has {row.Length} distances, and its heading has {count} nodes."));
        if (!rows.TryAdd(Id(line, words[0].TrimEnd(':')), row)) throw input.Error(line.Number, "This node's distances are given twice.");
    }

    private MachineTopology Build()
    {
        int firstLine = nodes.Values.Min(node => node.Line);
        if (available is var (line, count) && count != nodes.Count)
            throw input.Error(line, Invariant($"There are {count} nodes, but the file lists the CPUs of {nodes.Count}. Is it cut short?"));
        foreach (var (id, node) in nodes)
        {
            if (sizes.Count > 0 && !sizes.ContainsKey(id))
                throw input.Error(node.Line, "Its size is missing. Is the file cut short?", Invariant($"node {id}"));
        }

        var distances = Distances();
        List<string> warnings = [TopologyFile.NoCores];
        if (distances is null && nodes.Count > 1) warnings.Add(TopologyFile.NoDistances);
        var domains =
            nodes.Select(node => new NumaDomain(node.Key, node.Value.Cpus.Count, sizes.GetValueOrDefault(node.Key), node.Value.Cpus));
        return input.Build(firstLine, () => new MachineTopology(domains, distances, warnings));
    }

    private double[,]? Distances()
    {
        if (heading is not var (line, ids)) return null;
        if (!ids.Order().SequenceEqual(nodes.Keys) || !rows.Keys.Order().SequenceEqual(nodes.Keys))
            throw input.Error(line, Invariant($"The distances need a row and a column for each of the {nodes.Count} nodes."));
        // libnuma gives 0 for a distance that it could not find.
        if (rows.Values.Any(row => row.Contains(0))) return null;

        int[] columns = [.. Enumerable.Range(0, ids.Length).OrderBy(column => ids[column])];
        var distances = new double[ids.Length, ids.Length];
        for (int from = 0; from < ids.Length; from++)
        {
            for (int to = 0; to < ids.Length; to++) distances[from, to] = rows[ids[columns[from]]][columns[to]];
        }
        return distances;
    }

    [GeneratedRegex(@"^available:\s+([0-9]+) nodes", AnyCase)]
    private static partial Regex Available();

    [GeneratedRegex(@"^node\s+([0-9]+)\s+(cpus|size|free):\s*(.*)$", AnyCase)]
    private static partial Regex NodeLine();

    [GeneratedRegex(@"^node\s[\s0-9]+$", AnyCase)]
    private static partial Regex Heading();

    [GeneratedRegex(@"^[0-9]+:\s")]
    private static partial Regex DistanceRow();
}
