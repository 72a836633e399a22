using System.Text.RegularExpressions;
using PerfModels.Numa;

namespace PerfModels.Formats;

/// <summary>Reads the "name: value" summary of plain <c>lscpu</c> and <c>lscpu -J</c>, flat or nested.</summary>
internal sealed partial class LscpuSummary(InputText input, List<LscpuSummary.Entry> entries)
{
    /// <summary>The machine, or null where there is no summary in English.</summary>
    public static MachineTopology? Read(InputText input, List<InputLine> lines)
    {
        var summary = new LscpuSummary(input, JsonEntries(input, lines) is [_, ..] json ? json : TextEntries(lines));
        return summary.Find("cpu(s)") is { } total && summary.Find("thread(s) per core") is not null ? summary.Build(total) : null;
    }

    private static Entry NewEntry(InputLine line, string name, string value) =>
        new(line.Number, name.TrimEnd(':', ' ').ToLowerInvariant(), value.Trim());

    private static List<Entry> TextEntries(List<InputLine> lines)
    {
        List<Entry> entries = [];
        for (int i = 0; i < lines.Count; i++)
        {
            if (lines[i].Text.Split(':', 2) is not [var name, var value]) continue;
            // A terminal wraps long lists of CPUs, anywhere.
            var wrapped = lines.Skip(i + 1).TakeWhile(line => CpuList.IsList(line.Text)).Select(line => line.Text);
            entries.Add(NewEntry(lines[i], name, value + string.Concat(wrapped)));
        }
        return entries;
    }

    private static List<Entry> JsonEntries(InputText input, List<InputLine> lines)
    {
        List<Entry> entries = [];
        string name = "";
        foreach (var line in lines)
        {
            foreach (var (key, value) in LooseJson.Members(line.Text))
            {
                if (key == "field") name = value;
                else if (key == "data") entries.Add(NewEntry(line, name, value));
            }
        }
        if (entries.Count > 0) LscpuMachine.RequireWholeJson(input);
        return entries;
    }

    private Entry? Find(string name) => entries.Find(entry => entry.Name == name);

    private int Number(Entry entry) => CpuList.Id(input, entry.Line, entry.Value, entry.Field);

    private MachineTopology Build(Entry total)
    {
        HashSet<int> online = [], placed = [];
        if (Find("on-line cpu(s) list") is { } list) CpuList.Parse(input, list.Line, list.Value, list.Field, online);
        else online.UnionWith(Enumerable.Range(0, Number(total)));
        if (online.Count == 0) throw input.Error(total.Line, "No CPU is online.");

        List<(int? Node, List<int> Cpus)> nodes =
        [
            .. from entry in entries
               let node = NodeName().Match(entry.Name)
               where node.Success
               select (
                   (int?)CpuList.Id(input, entry.Line, node.Groups[1].Value, entry.Field),
                   CpuList.Parse(input, entry.Line, entry.Value, entry.Field, placed).FindAll(online.Contains)),
        ];
        if (Find("numa node(s)") is { } count && Number(count) > Math.Max(nodes.Count, 1))
        {
            throw input.Error(
                count.Line, Invariant($"There are {count.Value} nodes, but the file lists the CPUs of {nodes.Count}. Is it cut short?"));
        }
        if (online.Except(placed).ToList() is [_, ..] strays) nodes.Add((null, strays));

        bool allOnline = online.Count == Number(total);
        var (cores, threads) = Cores(online.Count, allOnline);
        bool uneven = cores * threads != online.Count && (nodes.Count > 1 || !allOnline);
        return LscpuMachine.Build(
            input,
            total.Line,
            [.. nodes.Select(node => (node.Node, (int)Math.Ceiling((double)cores * node.Cpus.Count / online.Count), node.Cpus))],
            uneven ? ["The cores differ in their online threads, so their number in each domain is an estimate. 'lscpu -p' tells."] : []);
    }

    // The stated product is right for hybrid CPUs, whose cores differ in their threads, but wrong for partitions and offline CPUs.
    private (long Cores, int Threads) Cores(int online, bool allOnline)
    {
        List<double> models = [];
        int threads = 1;
        foreach (var entry in entries)
        {
            if (entry.Name == "thread(s) per core") threads = Math.Max(threads, Number(entry));
            else if (entry.Name.StartsWith("core(s) per ", StringComparison.Ordinal) && entry.Value != "-") models.Add(Number(entry));
            else if (models.Count > 0 && Multiplier().IsMatch(entry.Name) && entry.Value != "-") models[^1] *= Number(entry);
        }
        double stated = models.Sum();
        int fewest = (online + threads - 1) / threads;
        // Older versions round the threads of a hybrid Intel core down to 1.
        bool roundedDown = allOnline && threads == 1 && 2 * stated > online && Find("vendor id")?.Value == "GenuineIntel";
        return (stated <= online && (stated >= fewest || roundedDown) ? (long)stated : fewest, threads);
    }

    [GeneratedRegex(@"^numa node([0-9]+) cpu\(s\)$")]
    private static partial Regex NodeName();

    [GeneratedRegex(@"^(cpu )?(socket|cluster|book|drawer)\(s\)( per \w+)?$")]
    private static partial Regex Multiplier();

    internal sealed record Entry(int Line, string Name, string Value)
    {
        public string Field => InputFormatException.Quote(Name);
    }
}
