using System.Text;
using PerfModels.Caches;

namespace PerfModels.Formats;

/// <summary>Lackey, din and extended din, as UTF-8. The first record decides which, and every other must be of the same format.</summary>
internal sealed class TextTraceDecoder(LookaheadStream input, ReadOptions options) : TraceDecoder
{
    private TextTraceFormat? format;
    private long lineNumber;
    private bool afterCarriageReturn;

    protected override int Decode(Span<TraceRecord> records)
    {
        int count = 0;
        while (count < records.Length && TryReadLine(out ReadOnlySpan<byte> line))
        {
            line = TraceLine.TrimStart(line);
            if (HoldsNoRecord(line)) continue;
            format ??= TraceLine.Recognize(line);
            if (TraceLine.Parse(format.Value, line, out records[count++]) is string problem) throw BadRecord(line, problem);
        }
        return format is not null
            ? count
            : throw new InputFormatException(
                "There are no trace records. Valgrind's Lackey writes them with --trace-mem=yes.", options.SourceName, 1);
    }

    // Blank lines, comments, Valgrind's own messages ("==12==", "--12--", "**12**"), Lackey's superblocks, and the Ctrl-Z of DOS.
    private static bool HoldsNoRecord(ReadOnlySpan<byte> line) =>
        line is [] or [(byte)'#', ..] or [(byte)'=', (byte)'=', ..] or [(byte)'-', (byte)'-', ..] or [(byte)'*', (byte)'*', ..]
            or [(byte)'S', (byte)'B', (byte)' ', ..] or [0x1A];

    private bool TryReadLine(out ReadOnlySpan<byte> line)
    {
        if (afterCarriageReturn && input.Peek(1) is [(byte)'\n', ..]) input.Skip(1);
        lineNumber++;
        ReadOnlySpan<byte> coming = input.Peek(1);
        int end = coming.IndexOfAny((byte)'\n', (byte)'\r');
        for (int seen = 0; end < 0 && seen < coming.Length && coming.Length <= options.MaxLineLength;)
        {
            seen = coming.Length;
            coming = input.Peek((int)Math.Min(2L * seen, Array.MaxLength));
            end = coming.IndexOfAny((byte)'\n', (byte)'\r');
        }
        line = end < 0 ? coming : coming[..end];
        if (line.Length > options.MaxLineLength)
            throw Fault(
                Invariant($"The line is longer than the limit of {options.MaxLineLength:N0}. ReadOptions.MaxLineLength raises it."));
        afterCarriageReturn = end >= 0 && coming[end] == '\r';
        input.Skip(end < 0 ? coming.Length : end + 1);
        return !coming.IsEmpty;
    }

    private InputFormatException BadRecord(ReadOnlySpan<byte> line, string problem) =>
        line.IndexOf("\e["u8) >= 0
            ? Fault("The line holds a terminal's colour codes. Write the trace straight to a file.")
            : Fault($"{InputFormatException.Quote(Encoding.UTF8.GetString(line).TrimEnd())} {problem}");

    private InputFormatException Fault(string problem) => new(problem, options.SourceName, lineNumber);
}
