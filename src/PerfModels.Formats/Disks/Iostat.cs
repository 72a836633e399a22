namespace PerfModels.Formats;

/// <summary>Reads what <c>iostat -x</c> prints, as text or JSON, by the names of its columns. Time and memory are linear.</summary>
public static class Iostat
{
    /// <summary>Reads a file.</summary>
    /// <exception cref="InputFormatException">It holds no extended device report or a damaged row, or is past a limit.</exception>
    public static IostatLog Read(string path, ReadOptions? options = null) => IostatScanner.Scan(InputText.FromFile(path, options));

    /// <summary>Reads a stream to its end, and leaves it open.</summary>
    /// <inheritdoc cref="Read(string, ReadOptions?)" path="/exception"/>
    public static IostatLog Read(Stream stream, ReadOptions? options = null) => IostatScanner.Scan(InputText.FromStream(stream, options));

    /// <summary>Reads a string.</summary>
    /// <inheritdoc cref="Read(string, ReadOptions?)" path="/exception"/>
    public static IostatLog Parse(string text, ReadOptions? options = null) => IostatScanner.Scan(InputText.FromString(text, options));
}
