using PerfModels.Mva;

namespace PerfModels.Formats;

/// <summary>
/// Saves and loads a <see cref="QueueingNetwork"/> as versioned JSON, with every number exact. Time is linear in its size.
/// </summary>
public static class NetworkFile
{
    private static readonly SavedFormat<QueueingNetwork, NetworkDocument> Saved =
        new("perfmodels.network", NetworkJsonContext.Default, NetworkDocument.Of, document => document.Build());

    /// <summary>Reads a file.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">Limits, and the encoding if it cannot be detected.</param>
    /// <exception cref="InputFormatException">The input is not such a network, or comes from a newer release.</exception>
    public static QueueingNetwork Read(string path, ReadOptions? options = null) => Saved.Read(InputText.FromFile(path, options));

    /// <summary>Reads a stream to its end, and leaves it open.</summary>
    /// <param name="stream">The stream.</param>
    /// <param name="options">Limits, and the encoding if it cannot be detected.</param>
    /// <inheritdoc cref="Read(string, ReadOptions)" path="/exception"/>
    public static QueueingNetwork Read(Stream stream, ReadOptions? options = null) => Saved.Read(InputText.FromStream(stream, options));

    /// <summary>Reads a string.</summary>
    /// <param name="text">The JSON.</param>
    /// <param name="options">Limits.</param>
    /// <inheritdoc cref="Read(string, ReadOptions)" path="/exception"/>
    public static QueueingNetwork Parse(string text, ReadOptions? options = null) => Saved.Read(InputText.FromString(text, options));

    /// <summary>Writes a file, replacing any old one only once the new one is whole.</summary>
    /// <param name="path">The file.</param>
    /// <param name="network">The network.</param>
    public static void Write(string path, QueueingNetwork network) => OutputText.Write(path, Format(network));

    /// <summary>Writes to a stream as UTF-8, and leaves it open.</summary>
    /// <param name="stream">The stream.</param>
    /// <param name="network">The network.</param>
    public static void Write(Stream stream, QueueingNetwork network) => OutputText.Write(stream, Format(network));

    /// <summary>The network as JSON.</summary>
    /// <param name="network">The network.</param>
    public static string Format(QueueingNetwork network) => Saved.Format(network);
}
