using PerfModels.Mva;

namespace PerfModels.Formats;

/// <summary>Saves and loads a <see cref="RoutedNetwork"/> as versioned JSON, with its routes as they were given.</summary>
public static class RoutedNetworkFile
{
    private static readonly SavedFormat<RoutedNetwork, RoutedNetworkDocument> Saved =
        new("perfmodels.routed-network", NetworkJsonContext.Default, RoutedNetworkDocument.Of, document => document.Build());

    /// <inheritdoc cref="NetworkFile.Read(string, ReadOptions)"/>
    public static RoutedNetwork Read(string path, ReadOptions? options = null) => Saved.Read(InputText.FromFile(path, options));

    /// <inheritdoc cref="NetworkFile.Read(Stream, ReadOptions)"/>
    public static RoutedNetwork Read(Stream stream, ReadOptions? options = null) => Saved.Read(InputText.FromStream(stream, options));

    /// <inheritdoc cref="NetworkFile.Parse"/>
    public static RoutedNetwork Parse(string text, ReadOptions? options = null) => Saved.Read(InputText.FromString(text, options));

    /// <inheritdoc cref="NetworkFile.Write(string, QueueingNetwork)"/>
    public static void Write(string path, RoutedNetwork network) => OutputText.Write(path, Format(network));

    /// <inheritdoc cref="NetworkFile.Write(Stream, QueueingNetwork)"/>
    public static void Write(Stream stream, RoutedNetwork network) => OutputText.Write(stream, Format(network));

    /// <inheritdoc cref="NetworkFile.Format"/>
    public static string Format(RoutedNetwork network) => Saved.Format(network);
}
