using System.Text.RegularExpressions;

namespace PerfModels.Formats;

/// <summary>
/// The decoded text of a file, stream or string, within its limits. Every text reader starts here:
/// <c>Read(path, options) => Read(InputText.FromFile(path, options))</c>, and likewise for a stream and a string.
/// </summary>
internal sealed partial class InputText
{
    private const int FirstBuffer = 1 << 12;

    private InputText(string text, ReadOptions options)
    {
        Options = options;
        // Byte-order marks also turn up inside files that were joined, and Ctrl-Z at the end of those that DOS tools joined.
        text = text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n').Replace("\uFEFF", "", StringComparison.Ordinal);
        Text = TerminalCodes().Replace(text.TrimEnd('\u001A'), "");
        CheckLines();
    }

    /// <summary>The text, with '\n' for every line end, and no byte-order marks or terminal colours.</summary>
    public string Text { get; }

    public ReadOptions Options { get; }

    public static InputText FromFile(string path, ReadOptions? options)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        if (Directory.Exists(path)) throw new IOException($"'{path}' is a folder, not a file.");
        // A tool may still be writing the file, or a spreadsheet have it open.
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        return FromStream(stream, (options ?? ReadOptions.Default) with { SourceName = options?.SourceName ?? path });
    }

    /// <summary>Reads to the end of the stream, and leaves it open.</summary>
    public static InputText FromStream(Stream stream, ReadOptions? options)
    {
        ArgumentNullException.ThrowIfNull(stream);
        options ??= ReadOptions.Default;
        return new(TextDecoder.Decode(ReadAll(stream, options), options), options);
    }

    public static InputText FromString(string text, ReadOptions? options)
    {
        ArgumentNullException.ThrowIfNull(text);
        options ??= ReadOptions.Default;
        return text.Length <= options.MaxBytes ? new(text, options) : throw TooLarge(options);
    }

    /// <summary>The lines that are not blank, trimmed, with their true numbers.</summary>
    public IEnumerable<InputLine> Lines()
    {
        for (int start = 0, number = 1; start < Text.Length; number++)
        {
            int end = EndOfLine(start);
            var line = Text.AsSpan(start..end).Trim();
            if (!line.IsEmpty) yield return new(number, line.ToString());
            start = end + 1;
        }
    }

    public int EndOfLine(int offset) => Text.IndexOf('\n', offset) is >= 0 and int end ? end : Text.Length;

    /// <summary>An error to throw. <paramref name="field"/> is a phrase: "column 'time'". A fault of the whole file is on line 1.</summary>
    public InputFormatException Error(long line, string problem, string? field = null, Exception? cause = null) =>
        new(problem, Options.SourceName, line, field, cause);

    /// <summary>Builds a model from what was read, and blames a line for a value that the model refuses.</summary>
    public T Build<T>(long line, Func<T> build, string? field = null)
    {
        try
        {
            return build();
        }
        catch (ArgumentException refusal)
        {
            throw Error(line, Reason(refusal), field, refusal);
        }
    }

    /// <summary>The message without the name of a parameter, which means nothing to the file's author.</summary>
    public static string Reason(ArgumentException refusal) =>
        refusal.Message.Replace($" (Parameter '{refusal.ParamName}')", "", StringComparison.Ordinal);

    private static ReadOnlySpan<byte> ReadAll(Stream stream, ReadOptions options)
    {
        long expected = stream.CanSeek ? stream.Length - stream.Position : 0;
        if (expected > options.MaxBytes) throw TooLarge(options);
        var buffer = new byte[Math.Max(expected + 1, FirstBuffer)];
        int length = 0;
        while (stream.Read(buffer.AsSpan(length)) is > 0 and int read)
        {
            length += read;
            if (length > options.MaxBytes) throw TooLarge(options);
            if (length == buffer.Length) Array.Resize(ref buffer, Math.Min(2 * length, options.MaxBytes + 1));
        }
        return buffer.AsSpan(0, length);
    }

    private static InputFormatException TooLarge(ReadOptions options) =>
        new(Invariant($"The input is over the limit of {options.MaxBytes:N0} bytes. ReadOptions.MaxBytes raises it."), options.SourceName);

    private void CheckLines()
    {
        if (BinaryCharacter().Match(Text) is { Success: true } junk)
        {
            throw Error(
                Text.AsSpan(0, junk.Index).Count('\n') + 1,
                Invariant($"This is not text: it holds the control character U+{(int)junk.Value[0]:X4}."));
        }
        if (Text.Length <= Options.MaxLineLength) return;
        for (int start = 0, number = 1; start < Text.Length; number++)
        {
            int length = EndOfLine(start) - start;
            if (length > Options.MaxLineLength)
            {
                throw Error(number, Invariant(
                    $"The line is over the limit of {Options.MaxLineLength:N0} characters. ReadOptions.MaxLineLength raises it."));
            }
            start += length + 1;
        }
    }

    [GeneratedRegex(@"\e\[[0-9;?]{0,32}[A-Za-z]")]
    private static partial Regex TerminalCodes();

    // Bell, backspace and escape are let through: they turn up in captured terminal sessions.
    [GeneratedRegex(@"[\x00-\x06\x0E-\x1A\x1C-\x1F]")]
    private static partial Regex BinaryCharacter();
}

/// <summary>A line of input and its number, counted from 1.</summary>
internal readonly record struct InputLine(int Number, string Text)
{
    /// <summary>The parts between spaces and tabs.</summary>
    public string[] Words() => Text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
}
