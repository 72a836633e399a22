namespace PerfModels.Formats;

/// <summary>The columns and rows of a table with one measurement of one job in each row.</summary>
internal sealed class CoRunColumns
{
    private const int MostNeighborColumns = 64, MostCopies = 1024;

    private static readonly string[] TimeNames = ["time", "runtime", "elapsed", "seconds", "time_s", "s", "ms", "cycles", "mean_cycles"];
    private static readonly string[] ThroughputNames = ["throughput", "ipc", "rate", "mips"];

    private readonly DelimitedColumn job;
    private readonly DelimitedColumn[] neighbors;
    private readonly DelimitedColumn? copies;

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
        var (time, throughput) = (FindQuantity(TimeNames), FindQuantity(ThroughputNames));
        IsThroughput = time.Together is null || (time.Alone is null && throughput is { Alone: not null, Together: not null });
        (Alone, Together) = IsThroughput ? throughput : time;
        Rows = RowsOf(options.Machine);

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

    public string Job(int row) => Names.Admit(job.Text(row), Table.LineOf(row));

    public string[] Beside(int row)
    {
        string[] names =
            [.. neighbors.Select(column => column.TextOrNull(row)).OfType<string>().Select(name => Names.Admit(name, Table.LineOf(row)))];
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

    private (DelimitedColumn? Alone, DelimitedColumn? Together) FindQuantity(string[] names)
    {
        var found = names.Select(name => (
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
}
