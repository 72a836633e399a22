using PerfModels.Bfo;

namespace PerfModels.Formats;

/// <summary>An <see cref="InterferenceMatrix"/> as CSV: a list of pairs, or a square table of slowdowns.</summary>
/// <remarks>
/// A list has the columns job and beside, and either slowdown, or solo_time and corun_time, or solo_throughput and corun_throughput.
/// A square table has a row for each job and a column for each neighbour, as <see cref="TabularResult.ToCsv"/> writes it.
/// An empty slowdown is a missing pair, and "never" one that cannot co-run.
/// </remarks>
public static class InterferenceCsv
{
    private const string Measured = "measured", Estimated = "estimated";

    /// <summary>Reads a file in either layout.</summary>
    /// <exception cref="InputFormatException">A name is unknown, a pair conflicts with another, or a value is not above 0.</exception>
    public static InterferenceMatrix Read(string path, CoRunCsvOptions? options = null) =>
        Read(DelimitedTable.Read(path, options?.Read), options ?? new());

    /// <summary>Reads a stream to its end, and leaves it open.</summary>
    /// <inheritdoc cref="Read(string, CoRunCsvOptions?)" path="/exception"/>
    public static InterferenceMatrix Read(Stream stream, CoRunCsvOptions? options = null) =>
        Read(DelimitedTable.Read(stream, options?.Read), options ?? new());

    /// <summary>Reads a string.</summary>
    /// <inheritdoc cref="Read(string, CoRunCsvOptions?)" path="/exception"/>
    public static InterferenceMatrix Parse(string text, CoRunCsvOptions? options = null) =>
        Read(DelimitedTable.Parse(text, options?.Read), options ?? new());

    /// <summary>The matrix as a list of pairs, with estimates marked. <see cref="InterferenceFile"/> keeps its correction too.</summary>
    public static string Format(InterferenceMatrix matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);

        // The diagonal is written even where it is missing, so that every job type keeps its place.
        var rows =
            from job in matrix.JobTypes
            from beside in matrix.JobTypes
            let status = matrix.StatusOf(job, beside)
            where status != PairStatus.Missing || job == beside
            select new[]
            {
                job,
                beside,
                status == PairStatus.CannotCoRun ? PairCollector.Never : (TableCell)matrix[job, beside],
                status == PairStatus.Missing ? null : status == PairStatus.Estimated ? Estimated : Measured,
            };
        return new ResultTable("Pairs", [new("job"), new("beside"), new("slowdown"), new("status")], rows).ToCsv();
    }

    /// <summary>Writes <see cref="Format"/> to a file.</summary>
    public static void Write(string path, InterferenceMatrix matrix) => OutputText.Write(path, Format(matrix));

    /// <summary>Writes <see cref="Format"/> to a stream, and leaves it open.</summary>
    public static void Write(Stream stream, InterferenceMatrix matrix) => OutputText.Write(stream, Format(matrix));

    private static InterferenceMatrix Read(DelimitedTable table, CoRunCsvOptions options) =>
        options.Machine is null && table.FindColumn("slowdown", "beside", "aggressor", "neighbour", "neighbor", "aggressor1") is null
            ? ReadSquare(table, options)
            : ReadList(new(table, options), options);

    private static InterferenceMatrix ReadList(CoRunColumns columns, CoRunCsvOptions options)
    {
        const string OtherReader = "CoRunMeasurementCsv reads a table with a row for each run, alone or beside several jobs.";
        var table = columns.Table;
        var (given, run, status) = (table.FindColumn("slowdown"), table.FindColumn("run", "repeat"), table.FindColumn("status"));
        if (given is null && (columns.Alone is null || columns.Together is null))
        {
            throw table.Input.Error(table.HeaderLine,
                "A list of pairs needs 'slowdown', or 'solo_time' and 'corun_time', or 'solo_throughput' and 'corun_throughput'. "
                + OtherReader);
        }

        var pairs = new PairCollector(table);
        foreach (int row in columns.Rows)
        {
            if (columns.Beside(row) is not [string beside]) throw table.Error(row, $"A pair has exactly one job beside it. {OtherReader}");
            double? ratio = Ratio(columns, row);
            bool isEstimate = Estimated.Equals(status?.TextOrNull(row), StringComparison.OrdinalIgnoreCase);
            if (((given is null ? null : PairCollector.Slowdown(given, row)) ?? ratio) is double slowdown)
                pairs.Add(row, columns.Job(row), beside, slowdown, run?.TextOrNull(row), isEstimate);
        }
        return pairs.ToMatrix(columns.Names.All, options.MaxJobTypes);
    }

    private static double? Ratio(CoRunColumns columns, int row)
    {
        double? alone = columns.Value(columns.Alone, row, isShared: false), together = columns.Value(columns.Together, row, isShared: true);
        if (alone is null && together > 0 && columns.Alone is not null) throw columns.Alone.Error(row, "The job's solo run is missing.");
        return together == 0 ? double.PositiveInfinity : columns.IsThroughput ? alone / together : together / alone;
    }

    private static InterferenceMatrix ReadSquare(DelimitedTable table, CoRunCsvOptions options)
    {
        const string Layouts = "A square table has a row and a column for each job; a list of pairs has columns 'job' and 'beside'.";
        if (table.Columns.Length < 2) throw table.Input.Error(table.HeaderLine, $"The table has one column. {Layouts}");
        var jobs = table.Columns.FirstOrDefault(column => column.Name.ToUpperInvariant() is "JOB" or "VICTIM" && !column.IsNumeric)
            ?? table.Columns[0];
        var names = new JobNames(table.Input, options);
        var neighbors = table.Columns.Remove(jobs)
            .Select(column => (Column: column, Name: names.Admit(column.Name, table.HeaderLine))).ToList();
        string[] header = [.. neighbors.Select(neighbor => neighbor.Name).Distinct()];
        var alike = header.ToLookup(name => names.Key(name, table.HeaderLine), StringComparer.OrdinalIgnoreCase);
        HashSet<string> withoutRow = [.. header];
        var pairs = new PairCollector(table);
        for (int row = 0; row < table.RowCount; row++)
        {
            string written = jobs.Text(row);
            string job = alike[names.Key(written, table.LineOf(row))].OrderBy(name => name != written).FirstOrDefault()
                ?? throw jobs.Error(row, $"{NameIndex.DescribeUnknown("column for", written, header)} {Layouts}");
            withoutRow.Remove(job);
            foreach (var (column, beside) in neighbors)
            {
                if (PairCollector.Slowdown(column, row) is double slowdown) pairs.Add(row, job, beside, slowdown);
            }
        }
        return header.FirstOrDefault(withoutRow.Contains) is string absent
            ? throw table.Input.Error(table.HeaderLine, $"'{absent}' has no row. {Layouts}")
            : pairs.ToMatrix(names.All, options.MaxJobTypes);
    }
}
