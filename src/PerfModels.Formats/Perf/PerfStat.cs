namespace PerfModels.Formats;

/// <summary>Reads what <c>perf stat</c> prints: text, CSV (<c>-x</c>) or JSON (<c>-j</c>), in any locale.</summary>
/// <remarks>The form is recognised line by line, and other output around a report is skipped. Time and memory are linear.</remarks>
public static class PerfStat
{
    /// <summary>Reads a file.</summary>
    /// <returns>Its reports, in order: at least one.</returns>
    /// <exception cref="InputFormatException">It holds no report or a damaged count, or is past a limit.</exception>
    public static ImmutableArray<PerfReport> Read(string path, ReadOptions? options = null) => Read(InputText.FromFile(path, options));

    /// <summary>Reads a stream to its end, and leaves it open.</summary>
    /// <inheritdoc cref="Read(string, ReadOptions?)" path="/returns|/exception"/>
    public static ImmutableArray<PerfReport> Read(Stream stream, ReadOptions? options = null) =>
        Read(InputText.FromStream(stream, options));

    /// <summary>Reads a string.</summary>
    /// <inheritdoc cref="Read(string, ReadOptions?)" path="/returns|/exception"/>
    public static ImmutableArray<PerfReport> Parse(string text, ReadOptions? options = null) => Read(InputText.FromString(text, options));

    private static ImmutableArray<PerfReport> Read(InputText input) => PerfReportBuilder.Build(input, PerfScanner.Scan(input));
}
