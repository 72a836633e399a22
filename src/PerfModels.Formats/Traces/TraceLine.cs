using System.Buffers.Text;
using System.Runtime.CompilerServices;
using PerfModels.Caches;

namespace PerfModels.Formats;

internal enum TextTraceFormat
{
    Lackey,
    Din,
    ExtendedDin,
}

/// <summary>Parses one line of a text trace from left to right.</summary>
/// <remarks>It works on bytes, and reads each only once, because a trace can have billions of lines.</remarks>
internal ref struct TraceLine
{
    private const int DinBytes = 4;
    private const int LowerCase = 0x20;

    private const string NotLackey =
        "is not a whole Lackey record, such as 'I 0401ab70,3' or 'L 1fff000d68,8'. "
        + "Valgrind's --log-file keeps a program's own output apart.";

    private const string NotDin = "is not a whole din record: a label from 0 to 5 and a hexadecimal address, such as '2 408ed4'.";

    private const string NotExtendedDin =
        "is not a whole extended din record, such as 'r 408ed4 4', nor is the file Lackey ('I 0401ab70,3') or din ('2 408ed4').";

    private ReadOnlySpan<byte> rest;

    private TraceLine(ReadOnlySpan<byte> line) => rest = line;

    // In the order of din's labels.
    private static ReadOnlySpan<AccessKind> DinKinds =>
        [AccessKind.Read, AccessKind.Write, AccessKind.Fetch, AccessKind.ReadWithoutPrefetch, AccessKind.CopyBack, AccessKind.Invalidate];

    private readonly bool AtEndOfField => rest.IsEmpty || IsBlank(rest[0]);

    /// <summary>Drops leading blanks, and the byte-order mark that starts a file or each of several that were joined.</summary>
    public static ReadOnlySpan<byte> TrimStart(ReadOnlySpan<byte> line)
    {
        var parser = new TraceLine(line is [0xEF, 0xBB, 0xBF, .. var unmarked] ? unmarked : line);
        parser.SkipBlanks();
        return parser.rest;
    }

    public static TextTraceFormat Recognize(ReadOnlySpan<byte> line)
    {
        if (char.IsAsciiDigit((char)line[0])) return TextTraceFormat.Din;
        var parser = new TraceLine(line[1..]);
        bool hasComma = parser.TryHex(out _) && parser.TryComma();
        return hasComma || (line[0] | LowerCase) is 'l' or 's' ? TextTraceFormat.Lackey : TextTraceFormat.ExtendedDin;
    }

    /// <summary>Returns null, or the rest of a sentence that starts with the line and says what is wrong with it.</summary>
    public static string? Parse(TextTraceFormat format, ReadOnlySpan<byte> line, out TraceRecord record)
    {
        record = default;
        return format switch
        {
            TextTraceFormat.Lackey => ParseLackey(line, ref record),
            TextTraceFormat.Din => ParseDin(line, ref record),
            _ => ParseExtendedDin(line, ref record),
        };
    }

    private static string? ParseLackey(ReadOnlySpan<byte> line, ref TraceRecord record)
    {
        AccessKind? kind = (line[0] | LowerCase) switch
        {
            'i' => AccessKind.Fetch,
            'l' => AccessKind.Read,
            's' => AccessKind.Write,
            'm' => AccessKind.Modify,
            _ => null,
        };
        var parser = new TraceLine(line[1..]);
        if (kind is null || !parser.AtEndOfField) return NotLackey;
        if (!parser.TryHex(out ulong address) || !parser.TryComma() || !parser.TryDecimal(out ulong size)) return NotLackey;
        parser.SkipBlanks();
        return parser.rest.IsEmpty ? Build(kind.Value, address, size, ref record) : NotLackey;
    }

    private static string? ParseDin(ReadOnlySpan<byte> line, ref TraceRecord record)
    {
        var parser = new TraceLine(line);
        return parser.TryHexField(out ulong label) && label < (ulong)DinKinds.Length && parser.TryHexField(out ulong address)
            ? Build(DinKinds[(int)label], address & ~(DinBytes - 1UL), DinBytes, ref record)
            : NotDin;
    }

    private static string? ParseExtendedDin(ReadOnlySpan<byte> line, ref TraceRecord record)
    {
        int label = "rwimcv"u8.IndexOf((byte)(line[0] | LowerCase));
        var parser = new TraceLine(line[1..]);
        return label >= 0 && parser.AtEndOfField && parser.TryHexField(out ulong address) && parser.TryHexField(out ulong size)
            ? Build(DinKinds[label], address, size, ref record)
            : NotExtendedDin;
    }

    private static string? Build(AccessKind kind, ulong address, ulong size, ref TraceRecord record)
    {
        if (size > TraceRecord.MaxSize || (size == 0 && kind < AccessKind.CopyBack)) return "has a size that is not from 1 to 4096 bytes.";
        if (size > 0 && address + (size - 1) < address) return "runs past the end of the 64-bit address space.";
        record = new(kind, address, (int)size);
        return null;
    }

    private static bool IsBlank(byte character) => character is (byte)' ' or (byte)'\t';

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SkipBlanks()
    {
        while (!rest.IsEmpty && IsBlank(rest[0])) rest = rest[1..];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryComma()
    {
        SkipBlanks();
        if (rest is not [(byte)',', ..]) return false;
        rest = rest[1..];
        return true;
    }

    private bool TryHexField(out ulong value) => TryHex(out value) && AtEndOfField;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryHex(out ulong value)
    {
        SkipBlanks();
        if (rest is [(byte)'0', (byte)'x' or (byte)'X', ..]) rest = rest[2..];
        return TryNumber('x', out value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryDecimal(out ulong value)
    {
        SkipBlanks();
        return TryNumber('d', out value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryNumber(char format, out ulong value)
    {
        bool parsed = Utf8Parser.TryParse(rest, out value, out int length, format);
        rest = rest[length..];
        return parsed;
    }
}
