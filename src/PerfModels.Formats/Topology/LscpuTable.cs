using PerfModels.Numa;

namespace PerfModels.Formats;

/// <summary>Reads lscpu's tables of one row a CPU: <c>-p</c>, <c>-e</c> and <c>-J -e</c>, with any choice of columns.</summary>
internal static class LscpuTable
{
    private static readonly string[] Layout = ["node", "drawer", "book", "socket", "cluster", "core"];

    /// <summary>The machine, or null where there is no such table.</summary>
    public static MachineTopology? Read(InputText input, List<InputLine> lines)
    {
        var rows = TextRows(input, lines) ?? JsonRows(input, lines);
        if (rows is not [var first, ..]) return null;

        HashSet<int> seen = [];
        List<(int Cpu, int? Node, string Core)> cpus = [];
        foreach (var row in rows)
        {
            int cpu = CpuList.Id(input, row.Line, row["cpu"], "column 'CPU'");
            if (!seen.Add(cpu)) throw input.Error(row.Line, Invariant($"CPU {cpu} is listed twice."));
            if (row["online"] is "no" or "false" or "n" || (row.Cells.ContainsKey("core") && row["core"] is null)) continue;
            cpus.Add((cpu, row["node"] is string node ? CpuList.Id(input, row.Line, node, "column 'NODE'") : null, CoreOf(input, row)));
        }
        if (cpus.Count == 0) throw input.Error(first.Line, "No CPU is online.");
        var nodes = cpus.GroupBy(cpu => cpu.Node)
            .Select(node => (node.Key, node.DistinctBy(cpu => cpu.Core).Count(), node.Select(cpu => cpu.Cpu).ToList()));
        return LscpuMachine.Build(input, first.Line, [.. nodes], first.Cells.ContainsKey("core") ? [] : [TopologyFile.NoCores]);
    }

    // lscpu numbers the cores of each model of a mixed Arm machine from 0. The threads of one core also share its L2 and its top speed.
    private static string CoreOf(InputText input, Row row)
    {
        if (row["core"] is not string core) return row["cpu"] ?? "";
        CpuList.Id(input, row.Line, core, "column 'CORE'");
        var caches = row.Cells.FirstOrDefault(cell => cell.Key.Split(':').Contains("l2"));
        string? l2 = caches.Value?.Split(':').ElementAtOrDefault(Array.IndexOf(caches.Key.Split(':'), "l2"));
        return string.Join('/', [.. Layout.Select(column => row[column]), l2 is null or "" or "-" ? row["maxmhz"] : l2]);
    }

    private static string[] Cells(InputLine line, bool parsable) =>
        parsable ? line.Text.TrimStart('#').Split(',', StringSplitOptions.TrimEntries) : line.Words();

    private static string[]? Columns(InputLine line)
    {
        if (line.Text.Length > 1000) return null;
        string[] names = [.. Cells(line, line.Text[0] == '#').Select(name => name.ToLowerInvariant())];
        bool bare = names.All(name => name.All(c => char.IsAsciiLetterOrDigit(c) || c is ':' or '%' or '-') && !name.EndsWith(':'));
        return bare && names.Contains("cpu") && names.Intersect(Layout).Any() ? names : null;
    }

    private static List<Row>? TextRows(InputText input, List<InputLine> lines)
    {
        int top = lines.FindIndex(line => Columns(line) is not null);
        if (top < 0 || Columns(lines[top]) is not { } columns) return null;
        int cpuColumn = Array.IndexOf(columns, "cpu");
        int needed = 1 + Array.FindLastIndex(columns, name => name == "cpu" || Layout.Contains(name));

        List<Row> rows = [];
        InputLine? stray = null;
        foreach (var line in lines.Skip(top + 1).TakeWhile(line => Columns(line) is null))
        {
            string[] cells = Cells(line, parsable: lines[top].Text[0] == '#');
            if (cells.ElementAtOrDefault(cpuColumn) is not [>= '0' and <= '9', ..])
            {
                stray ??= line;
                continue;
            }
            if (stray is not null || cells.Length < needed)
            {
                var bad = stray ?? line;
                throw input.Error(
                    bad.Number, Invariant($"{InputFormatException.Quote(bad.Text)} is no row of the table on line {lines[top].Number}."));
            }
            rows.Add(new(line.Number));
            foreach (var (column, cell) in columns.Zip(cells)) rows[^1].Cells[column] = cell;
        }
        return rows;
    }

    private static List<Row>? JsonRows(InputText input, List<InputLine> lines)
    {
        List<Row>? rows = null;
        foreach (var line in lines)
        {
            foreach (var (key, value) in LooseJson.Members(line.Text))
            {
                if (key == "cpus") rows ??= [];
                else if (rows is not null && (rows.Count == 0 || !rows[^1].Cells.TryAdd(key, value)))
                    rows.Add(new(line.Number) { Cells = { [key] = value } });
            }
        }
        if (rows is not null) LscpuMachine.RequireWholeJson(input);
        return rows;
    }

    private sealed record Row(int Line)
    {
        public Dictionary<string, string> Cells { get; } = [];

        /// <summary>Null where the column is absent or its value unknown.</summary>
        public string? this[string column] =>
            Cells.GetValueOrDefault(column) is string cell and not ("" or "-") ? cell.ToLowerInvariant() : null;
    }
}
