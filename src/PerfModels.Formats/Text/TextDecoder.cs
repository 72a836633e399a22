using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace PerfModels.Formats;

/// <summary>Turns bytes into text. Unlike StreamReader, it finds encodings that have no mark, and never replaces a bad byte.</summary>
internal static class TextDecoder
{
    private const int Sample = 1024;

    // Western words have an accent or two in a row; Cyrillic, Greek and East Asian ones are high bytes throughout.
    private const int LongestWesternRun = 3;

    // UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
    private static readonly Encoding[] Marked =
    [
        Encoding.UTF32, new UTF32Encoding(bigEndian: true, byteOrderMark: true), Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF8,
    ];

    public static string Decode(ReadOnlySpan<byte> bytes, ReadOptions options)
    {
        if (Container(bytes) is string advice) throw new InputFormatException($"This is not text but {advice}", options.SourceName, 1);
        foreach (var marked in Marked)
        {
            if (bytes.StartsWith(marked.Preamble)) return Strictly(bytes[marked.Preamble.Length..], marked, options);
        }
        var encoding = options.Encoding ?? Wide(bytes) ?? (Utf8.IsValid(bytes) ? null : Western(bytes)) ?? Encoding.UTF8;
        try
        {
            return Strictly(bytes, encoding, options);
        }
        catch (InputFormatException undecoded) when (options.Encoding is null && bytes.Contains((byte)0))
        {
            throw new InputFormatException("This is not text but binary data.", options.SourceName, 1, innerException: undecoded);
        }
    }

    /// <summary>The encoding that the first bytes show, for input too long to decode whole. Null where ASCII reads as itself.</summary>
    public static Encoding? Detect(ReadOnlySpan<byte> head, ReadOptions options)
    {
        foreach (var marked in Marked)
        {
            if (head.StartsWith(marked.Preamble)) return marked;
        }
        return options.Encoding ?? Wide(head);
    }

    private static string? Container(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0x1F, 0x8B, ..] => "a gzip file. Unpack it first.",
        [0xFD, 0x37, 0x7A, 0x58, 0x5A, ..] => "an xz file. Unpack it first.",
        [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] => "a workbook or a zip archive. Save the sheet as CSV, or unpack it.",
        _ => bytes.StartsWith("PERFILE2"u8) ? "a perf.data file. Use the output of perf stat, or of perf stat report." : null,
    };

    // Our formats are mostly ASCII, so wide text shows as zeros at fixed places.
    private static Encoding? Wide(ReadOnlySpan<byte> bytes)
    {
        Span<int> zeros = [0, 0, 0, 0];
        int quads = Math.Min(bytes.Length, Sample) / 4;
        for (int i = 0; i < 4 * quads; i++) zeros[i % 4] += bytes[i] == 0 ? 1 : 0;
        int half = quads / 2;
        return (zeros[0] > half, zeros[1] > half, zeros[2] > half, zeros[3] > half) switch
        {
            (false, _, true, true) => Marked[0],
            (true, true, _, false) => Marked[1],
            (false, true, false, true) => Encoding.Unicode,
            (true, false, true, false) => Encoding.BigEndianUnicode,
            _ => null,
        };
    }

    // Null where the high bytes look like another script, or like UTF-8 with damage in it.
    private static Encoding? Western(ReadOnlySpan<byte> bytes)
    {
        for (int i = 0, run = 0; i < bytes.Length; i++)
        {
            run = bytes[i] < 0x80 ? 0 : run + 1;
            if (run > LongestWesternRun || (run > 0 && Rune.DecodeFromUtf8(bytes[i..], out _, out _) == OperationStatus.Done)) return null;
        }
        return CodePagesEncodingProvider.Instance.GetEncoding(1252);
    }

    private static string Strictly(ReadOnlySpan<byte> bytes, Encoding encoding, ReadOptions options)
    {
        var strict = (Encoding)encoding.Clone();
        strict.DecoderFallback = DecoderFallback.ExceptionFallback;
        try
        {
            return strict.GetString(bytes);
        }
        catch (DecoderFallbackException bad)
        {
            string before = encoding.GetString(bytes[..Math.Clamp(bad.Index, 0, bytes.Length)]);
            throw new InputFormatException(
                $"The bytes {Convert.ToHexString(bad.BytesUnknown ?? [])} are not {encoding.WebName} text. "
                + "Save the file as UTF-8, or name its code page in ReadOptions.Encoding.",
                options.SourceName,
                before.AsSpan().Count('\n') + 1,
                innerException: bad);
        }
    }
}
