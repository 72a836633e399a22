namespace PerfModels.Formats;

/// <summary>A file, stream or string could not be read. The message is one line: "runs.csv, line 7, column 'time': …".</summary>
public sealed class InputFormatException : FormatException
{
    private const int LongestQuoted = 60, LongestMessage = 2000;

    /// <summary>Describes a fault in the input.</summary>
    /// <param name="problem">Sentences that say what is wrong and, where it is not plain, how to mend it.</param>
    /// <param name="sourceName">The file's path or <see cref="ReadOptions.SourceName"/>, or null.</param>
    /// <param name="line">The line, counted from 1, or null for input that has no lines.</param>
    /// <param name="field">The part at fault, as a phrase such as "column 'time'" or "record 12", or null.</param>
    /// <param name="innerException">The cause, or null.</param>
    public InputFormatException(
        string problem, string? sourceName = null, long? line = null, string? field = null, Exception? innerException = null)
        : base(Compose(Require.Name(problem), sourceName, line, field), innerException)
    {
        SourceName = sourceName;
        Line = line;
        Field = field;
    }

    /// <summary>The file's path or <see cref="ReadOptions.SourceName"/>, or null.</summary>
    public string? SourceName { get; }

    /// <summary>The line, counted from 1, or null for input that has no lines.</summary>
    public long? Line { get; }

    /// <summary>The part at fault, as a phrase such as "column 'time'", or null.</summary>
    public string? Field { get; }

    /// <summary>A piece of the input in quotes, cut to a length that suits a message.</summary>
    internal static string Quote(ReadOnlySpan<char> text) => text.Length <= LongestQuoted ? $"'{text}'" : $"'{text[..LongestQuoted]}…'";

    private static string Compose(string problem, string? sourceName, long? line, string? field)
    {
        string place = string.Join(", ", new[] { sourceName, line is null ? null : Invariant($"line {line}"), field }.OfType<string>());
        string message = place.Length == 0 ? problem : $"{place}: {problem}";
        if (message.Length > LongestMessage) message = message[..LongestMessage] + "…";
        return string.Concat(message.Select(c => char.IsControl(c) || c is '\u2028' or '\u2029' ? ' ' : c));
    }
}
