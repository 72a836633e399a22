using System.Text;

namespace PerfModels.Formats;

/// <summary>Limits on what a reader accepts, and answers for files that are ambiguous. Immutable and thread-safe.</summary>
public sealed record ReadOptions
{
    /// <summary>What errors call the input. Null gives the path of a file, and no name for a stream or string.</summary>
    public string? SourceName { get; init; }

    /// <summary>The encoding of a file with no byte-order mark. Null detects UTF-8, UTF-16, UTF-32 and Windows-1252.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>The decimal mark, '.' or ','. Null decides it from the file's numbers, and refuses 1,234 where they do not tell.</summary>
    public char? DecimalMark
    {
        get;
        init => field = value is null or '.' or ','
            ? value
            : throw new ArgumentOutOfRangeException(nameof(DecimalMark), $"DecimalMark is '{value}'; it must be '.', ',' or null.");
    }

    /// <summary>
    /// What separates a table's cells: a tab, or ASCII punctuation other than '"'. Null detects comma, semicolon and tab.
    /// </summary>
    public char? Separator
    {
        get;
        init => field = value is not char mark || CanSeparate(mark)
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Separator), $"Separator is '{value}'; it must be a tab, punctuation or null.");
    }

    /// <summary>
    /// The most bytes of text that is read whole (characters, for a string), up to 1,000,000,000. The default is 256 MiB.
    /// </summary>
    public int MaxBytes { get; init => field = Require.InRange(value, 1, 1_000_000_000, name: nameof(MaxBytes)); } = 256 << 20;

    /// <summary>The most characters in a line. The default is 8,388,608.</summary>
    public int MaxLineLength { get; init => field = Require.AtLeast(value, 1, name: nameof(MaxLineLength)); } = 8 << 20;

    /// <summary>The deepest nesting of JSON or XML, up to 1,000. The default is 64.</summary>
    public int MaxDepth { get; init => field = Require.InRange(value, 1, 1000, name: nameof(MaxDepth)); } = 64;

    internal static ReadOptions Default { get; } = new();

    internal static bool CanSeparate(char mark) => mark is '\t' or (> ' ' and <= '~' and not '"') && !char.IsAsciiLetterOrDigit(mark);
}
