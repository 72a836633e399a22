using PerfModels.Bfo;

namespace PerfModels.Formats;

/// <summary>Solo and shared runs from CSV, one a row and with repeats, for <see cref="CoRunCalibration"/>.</summary>
/// <remarks>
/// The columns are job, beside, and time or throughput. Beside is empty for a solo run; beside2, beside3 and so on, or a count in
/// copies, give further neighbours. A column solo_time or solo_throughput can stand in for the rows of solo runs.
/// </remarks>
public static class CoRunMeasurementCsv
{
    /// <summary>Reads a file.</summary>
    /// <exception cref="InputFormatException">A job has no solo run, or a value is missing or not above 0.</exception>
    public static ImmutableArray<CoRunMeasurement> Read(string path, CoRunCsvOptions? options = null) =>
        Read(DelimitedTable.Read(path, options?.Read), options ?? new());

    /// <summary>Reads a stream to its end, and leaves it open.</summary>
    /// <inheritdoc cref="Read(string, CoRunCsvOptions?)" path="/exception"/>
    public static ImmutableArray<CoRunMeasurement> Read(Stream stream, CoRunCsvOptions? options = null) =>
        Read(DelimitedTable.Read(stream, options?.Read), options ?? new());

    /// <summary>Reads a string.</summary>
    /// <inheritdoc cref="Read(string, CoRunCsvOptions?)" path="/exception"/>
    public static ImmutableArray<CoRunMeasurement> Parse(string text, CoRunCsvOptions? options = null) =>
        Read(DelimitedTable.Parse(text, options?.Read), options ?? new());

    private static ImmutableArray<CoRunMeasurement> Read(DelimitedTable table, CoRunCsvOptions options)
    {
        var columns = new CoRunColumns(table, options);
        var values = columns.Together ?? table.Column("time", "throughput");
        List<(int Row, CoRunMeasurement Run)> runs = columns.Alone is null ? [] : [.. SoloRuns(columns, columns.Alone)];
        runs.AddRange(columns.Rows.Select(row => (row, Measurement(columns, values, row, columns.Beside(row)))));

        // Where solo runs are rows, a neighbour without one is more likely a slip than a job that was only ever in the background.
        HashSet<string> measuredAlone = [.. runs.Where(entry => entry.Run.Beside.IsEmpty).Select(entry => entry.Run.Job)];
        bool checkNeighbors = columns.Alone is null && options.JobTypes is null;
        foreach (var (row, run) in runs)
        {
            if ((checkNeighbors ? run.Beside : []).Prepend(run.Job).FirstOrDefault(name => !measuredAlone.Contains(name)) is string unknown)
                throw table.Error(
                    row, NameIndex.DescribeUnknown("solo run of", unknown, measuredAlone) + " A solo run has no job beside it.");
        }
        return [.. runs.Select(entry => entry.Run)];
    }

    private static IEnumerable<(int Row, CoRunMeasurement Run)> SoloRuns(CoRunColumns columns, DelimitedColumn alone)
    {
        foreach (var rows in columns.Rows.GroupBy(columns.Job))
        {
            int first = rows.First();
            foreach (int row in rows)
            {
                if (alone.Number(row) == alone.Number(first)) continue;
                throw alone.Error(row, Invariant(
                    $"'{rows.Key}' alone is {alone.Number(row)} here, and {alone.Number(first)} on line {columns.Table.LineOf(first)}. ")
                    + "Give repeats as rows with no job beside them, and different jobs different names.");
            }
            yield return (first, Measurement(columns, alone, first, []));
        }
    }

    private static CoRunMeasurement Measurement(CoRunColumns columns, DelimitedColumn values, int row, string[] beside)
    {
        double value = columns.Value(values, row, isShared: beside.Length > 0) ?? values.Number(row);
        string job = columns.Job(row);
        return columns.IsThroughput ? CoRunMeasurement.FromThroughput(job, value, beside) : CoRunMeasurement.FromTime(job, value, beside);
    }
}
