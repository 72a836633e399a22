namespace PerfModels.Formats;

/// <summary>Runs of workloads, from a table with one in each row: for power models and for validation. Immutable and thread-safe.</summary>
/// <remarks>Printing it shows how each column was understood. Time and memory are linear in the size of the table.</remarks>
public sealed class RunTable : TabularResult
{
    private RunTable(InputText input, RunTableOptions? options)
    {
        var reader = new RunTableReader(new(input), options ?? new());
        Runs = reader.Read();
        (Sources, Ignored, Warnings) = ([.. reader.Sources], [.. reader.Ignored], [.. reader.Warnings]);
    }

    /// <summary>The runs, in order; at least one.</summary>
    public ImmutableArray<WorkloadRun> Runs { get; }

    /// <summary>Each quantity that was found, and the column or expression that gave it.</summary>
    public ImmutableArray<(string Quantity, string Source)> Sources { get; }

    /// <summary>The columns that were not used.</summary>
    public ImmutableArray<string> Ignored { get; }

    /// <summary>What had to be assumed or left out, as sentences.</summary>
    public ImmutableArray<string> Warnings { get; }

    /// <summary>Reads a file.</summary>
    /// <exception cref="InputFormatException">
    /// A column is absent or in doubt, or a cell is bad. The message names the option that helps.
    /// </exception>
    public static RunTable Read(string path, RunTableOptions? options = null) => new(InputText.FromFile(path, options?.Read), options);

    /// <summary>Reads a stream to its end, and leaves it open.</summary>
    /// <inheritdoc cref="Read(string, RunTableOptions?)" path="/exception"/>
    public static RunTable Read(Stream stream, RunTableOptions? options = null) =>
        new(InputText.FromStream(stream, options?.Read), options);

    /// <summary>Reads a string.</summary>
    /// <inheritdoc cref="Read(string, RunTableOptions?)" path="/exception"/>
    public static RunTable Parse(string text, RunTableOptions? options = null) => new(InputText.FromString(text, options?.Read), options);

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            Invariant($"{Runs.Length} runs of {Runs.DistinctBy(run => run.Workload).Count()} workloads"),
            [new("Quantity"), new("From")],
            Sources.Select(TableCell[] (one) => [one.Quantity, one.Source]),
            Ignored.IsEmpty ? Warnings : Warnings.Add($"Not used: {Wording.Names(Ignored)}.")),
    ];
}
