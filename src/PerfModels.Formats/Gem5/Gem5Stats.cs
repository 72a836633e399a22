namespace PerfModels.Formats;

/// <summary>A <c>stats.txt</c> from the gem5 simulator, old or new. Immutable and thread-safe.</summary>
/// <remarks>Time and memory are linear in the size of the file.</remarks>
public sealed class Gem5Stats : TabularResult
{
    private Gem5Stats(InputText input) => (Dumps, Warnings) = new Gem5Parser(input).Parse();

    /// <summary>The dumps, in order; at least one. Their counts start from the last reset of the statistics, if there was one.</summary>
    /// <remarks>simInsts, simOps and finalTick can run on through a reset, so do not map them from a later dump.</remarks>
    public ImmutableArray<Gem5Dump> Dumps { get; }

    /// <summary>What was left out, as sentences.</summary>
    public ImmutableArray<string> Warnings { get; }

    /// <summary>Reads a file.</summary>
    /// <exception cref="InputFormatException">It has no whole dump or a line that is no statistic, or is past a limit.</exception>
    public static Gem5Stats Read(string path, ReadOptions? options = null) => new(InputText.FromFile(path, options));

    /// <summary>Reads a stream to its end, and leaves it open.</summary>
    /// <inheritdoc cref="Read(string, ReadOptions?)" path="/exception"/>
    public static Gem5Stats Read(Stream stream, ReadOptions? options = null) => new(InputText.FromStream(stream, options));

    /// <summary>Reads a string.</summary>
    /// <inheritdoc cref="Read(string, ReadOptions?)" path="/exception"/>
    public static Gem5Stats Parse(string text, ReadOptions? options = null) => new(InputText.FromString(text, options));

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            "gem5 statistics",
            [new("Dump"), new("Statistics"), new("Simulated time", "s")],
            Dumps.Select(TableCell[] (dump, index) => [index, dump.Values.Count, dump.Time]),
            Warnings),
    ];
}
