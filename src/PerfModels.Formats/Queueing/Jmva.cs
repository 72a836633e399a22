namespace PerfModels.Formats;

/// <summary>
/// Reads and writes the <c>.jmva</c> files of JMVA, the analytic solver in Java Modelling Tools. Time is linear in their size.
/// </summary>
/// <remarks>
/// JMVA has no think time, so think times are saved as a delay station named "(think time)", which reads back as think times.
/// A document type definition is refused, so no entity is expanded and no other file is opened.
/// </remarks>
public static class Jmva
{
    internal const string ThinkStation = "(think time)";

    /// <summary>Reads a file.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">Limits, and the encoding if it cannot be detected.</param>
    /// <exception cref="InputFormatException">The input is no JMVA model, or its model has no product form.</exception>
    public static JmvaModel Read(string path, ReadOptions? options = null) => new JmvaReader(InputText.FromFile(path, options)).Read();

    /// <summary>Reads a stream to its end, and leaves it open.</summary>
    /// <param name="stream">The stream.</param>
    /// <param name="options">Limits, and the encoding if it cannot be detected.</param>
    /// <inheritdoc cref="Read(string, ReadOptions)" path="/exception"/>
    public static JmvaModel Read(Stream stream, ReadOptions? options = null) =>
        new JmvaReader(InputText.FromStream(stream, options)).Read();

    /// <summary>Reads a string.</summary>
    /// <param name="text">The XML.</param>
    /// <param name="options">Limits.</param>
    /// <inheritdoc cref="Read(string, ReadOptions)" path="/exception"/>
    public static JmvaModel Parse(string text, ReadOptions? options = null) => new JmvaReader(InputText.FromString(text, options)).Read();

    /// <summary>Writes a file, replacing any old one only once the new one is whole.</summary>
    /// <param name="path">The file.</param>
    /// <param name="model">The model.</param>
    /// <inheritdoc cref="Format" path="/exception"/>
    public static void Write(string path, JmvaModel model) => OutputText.Write(path, Format(model));

    /// <summary>Writes to a stream as UTF-8, and leaves it open.</summary>
    /// <param name="stream">The stream.</param>
    /// <param name="model">The model.</param>
    /// <inheritdoc cref="Format" path="/exception"/>
    public static void Write(Stream stream, JmvaModel model) => OutputText.Write(stream, Format(model));

    /// <summary>The model as XML.</summary>
    /// <param name="model">The model.</param>
    /// <exception cref="ArgumentException">
    /// JMVA cannot express the model: it has a fractional population, or varies the servers.
    /// </exception>
    public static string Format(JmvaModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return JmvaWriter.Write(model);
    }
}
