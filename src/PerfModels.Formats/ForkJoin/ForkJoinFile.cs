using PerfModels.ForkJoin;

namespace PerfModels.Formats;

/// <summary>
/// Saves and opens a <see cref="ForkJoinModel"/> as versioned JSON. A bad file gives an <see cref="InputFormatException"/>.
/// </summary>
public static class ForkJoinFile
{
    private static readonly SavedFormat<ForkJoinModel, ForkJoinDocument> Saved =
        new("perfmodels.forkjoin", ForkJoinJsonContext.Default, ForkJoinDocument.Save, document => document.Load());

    /// <summary>Reads a file.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">The encoding and limits.</param>
    public static ForkJoinModel Read(string path, ReadOptions? options = null) => Saved.Read(InputText.FromFile(path, options));

    /// <summary>Reads a stream to its end, and leaves it open.</summary>
    /// <param name="stream">The bytes.</param>
    /// <param name="options">The encoding and limits.</param>
    public static ForkJoinModel Read(Stream stream, ReadOptions? options = null) => Saved.Read(InputText.FromStream(stream, options));

    /// <summary>Reads text.</summary>
    /// <param name="text">The JSON.</param>
    /// <param name="options">The limits.</param>
    public static ForkJoinModel Parse(string text, ReadOptions? options = null) => Saved.Read(InputText.FromString(text, options));

    /// <summary>The model as JSON, with every number at full precision.</summary>
    /// <param name="model">The model.</param>
    public static string Format(ForkJoinModel model) => Saved.Format(model);

    /// <summary>Writes a file. A failure leaves an older one whole.</summary>
    /// <param name="path">The file.</param>
    /// <param name="model">The model.</param>
    public static void Write(string path, ForkJoinModel model) => OutputText.Write(path, Format(model));

    /// <summary>Writes UTF-8 to a stream, and leaves it open.</summary>
    /// <param name="stream">Where to write.</param>
    /// <param name="model">The model.</param>
    public static void Write(Stream stream, ForkJoinModel model) => OutputText.Write(stream, Format(model));
}
