using System.Text.RegularExpressions;

namespace PerfModels.Formats;

/// <summary>The columns and rows of a table with one measurement of one job in each row.</summary>
internal sealed partial class CoRunColumns
{
    private const int MostNeighborColumns = 64, MostCopies = 1024;

    private static readonly string[] TimeNames = ["time", "runtime", "elapsed", "duration", "seconds", "s", "ms", "cycles", "mean_cycles"];
    private static readonly string[] ThroughputNames = ["throughput", "ipc", "rate", "mips"];
    private static readonly string[] NoNeighborMarks = ["alone", "solo"];

    private readonly DelimitedColumn job;
    private readonly DelimitedColumn[] neighbors;
    private readonly DelimitedColumn? copies, input;
    private readonly HashSet<string> knownJobs, jobsOfSeveralInputs = [];

    public CoRunColumns(DelimitedTable table, CoRunCsvOptions options)
    {
        (Table, Names) = (table, new(table.Input, options));
        job = table.Column("job", "victim");
        neighbors =
        [
            table.Column("beside", "aggressor", "neighbour", "neighbor", "beside1", "aggressor1"),
            .. Enumerable.Range(2, MostNeighborColumns - 1)
                .Select(number => table.FindColumn(Invariant($"beside{number}"), Invariant($"aggressor{number}")))
                .OfType<DelimitedColumn>(),
        ];
        copies = table.FindColumn("copies", "aggressor_count");
        input = table.FindColumn("input", "input_size");
        var (time, throughput) = (FindQuantity(TimeNames), FindQuantity(ThroughputNames));
        IsThroughput = time.Together is null || (time.Alone is null && throughput is { Alone: not null, Together: not null });
        (Alone, Together) = IsThroughput ? throughput : time;
        Rows = RowsOf(options.Machine);
        var byJob = Rows.ToLookup(job.Text);
        knownJobs = [.. byJob.Select(rows => rows.Key), .. options.JobTypes ?? []];
        if (input is not null)
            jobsOfSeveralInputs = [.. byJob.Where(rows => rows.DistinctBy(input.TextOrNull).Count() > 1).Select(rows => rows.Key)];

        // The jobs come before their neighbours, so that a matrix has the order of the file's first column.
        foreach (int row in Rows) _ = Job(row);
    }

    public DelimitedTable Table { get; }

    public JobNames Names { get; }

    /// <summary>The rows of the chosen machine; at least one.</summary>
    public int[] Rows { get; }

    /// <summary>The job's time or throughput alone, where each row repeats it.</summary>
    public DelimitedColumn? Alone { get; }

    /// <summary>The job's time or throughput in the run.</summary>
    public DelimitedColumn? Together { get; }

    public bool IsThroughput { get; }

    /// <summary>The measured job. One that was run on several inputs is a job type for each.</summary>
    public string Job(int row)
    {
        string name = job.Text(row);
        return Names.Admit(input is not null && jobsOfSeveralInputs.Contains(name) ? $"{name} {input.Text(row)}" : name, Table.LineOf(row));
    }

    public string[] Beside(int row)
    {
        string[] names = [.. neighbors.Select(column => Neighbor(column, row)).OfType<string>()];
        if (copies?.NumberOrNull(row) is not double count || count == 1 || names.Length == 0) return names;
        return double.IsInteger(count) && count is >= 0 and <= MostCopies && names.Length == 1
            ? [.. Enumerable.Repeat(names[0], (int)count)]
            : throw copies.Error(
                row, Invariant($"{count} is not a whole number, from 0 to {MostCopies}, of copies of a single neighbour."));
    }

    /// <summary>A time or throughput, or null where it is missing. Only the throughput of a shared run may be 0.</summary>
    public double? Value(DelimitedColumn? column, int row, bool isShared)
    {
        if (column?.NumberOrNull(row) is not double value) return null;
        return value > 0 || (value == 0 && IsThroughput && isShared)
            ? value
            : throw column.Error(row, Invariant($"The {(IsThroughput ? "throughput" : "time")} is {value}; it must be above 0."));
    }

    // R writes an empty cell as NA, and people as a dash or a word. A job that really has such a name keeps it.
    private string? Neighbor(DelimitedColumn column, int row)
    {
        if (column.TextOrNull(row) is not string name) return null;
        if (jobsOfSeveralInputs.Contains(name))
            throw column.Error(row, $"'{name}' was run on several inputs, so a neighbour needs its input after its name and a space.");
        bool meansNone = column.IsMissing(row) || NoNeighborMarks.Contains(name, StringComparer.OrdinalIgnoreCase);
        return meansNone && !knownJobs.Contains(name) ? null : Names.Admit(name, Table.LineOf(row));
    }

    private (DelimitedColumn? Alone, DelimitedColumn? Together) FindQuantity(string[] names)
    {
        string[] units = ["", .. Table.Columns.Select(column => Unit().Match(column.Name).Value).Where(unit => unit != "").Distinct()];
        var found = names.SelectMany(name => units.Select(unit => name + unit)).Select(name => (
            Alone: Table.FindColumn($"solo_{name}", $"alone_{name}"),
            Together: Table.FindColumn($"corun_{name}", $"together_{name}", $"paired_{name}", name))).ToList();

        // The two must be in one unit, so they are only ever taken under one name.
        return found.OrderBy(columns => columns.Together is null).ThenBy(columns => columns.Alone is null).First();
    }

    private int[] RowsOf(string? machine)
    {
        int[] all = [.. Enumerable.Range(0, Table.RowCount)];
        if (all.Length == 0) throw Table.Input.Error(Table.HeaderLine, "The table has no measurements.");
        var column = machine is null ? Table.FindColumn("machine") : Table.Column("machine");
        if (column is null) return all;
        string wanted = machine ?? column.Text(0);
        int[] rows = Array.FindAll(all, row => column.Text(row) == wanted);
        if (rows.Length == 0)
            throw Table.Input.Error(Table.HeaderLine, NameIndex.DescribeUnknown("machine", wanted, [.. column.Texts().Distinct()]));
        if (machine is not null || rows.Length == all.Length) return rows;
        int other = Array.Find(all, row => column.Text(row) != wanted);
        throw column.Error(
            other, $"The file has both '{wanted}' and '{column.Text(other)}'. Choose a machine with CoRunCsvOptions.Machine.");
    }

    // Only ratios are taken, so any unit will do. A word such as "(sd)" is not one.
    [GeneratedRegex(
        @"[(\[](?:[mµun]?s|sec|seconds|min|[\w ]{1,20}/s)[)\]]$|[ _](?:[mµun]?s|sec|seconds)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Unit();
}
