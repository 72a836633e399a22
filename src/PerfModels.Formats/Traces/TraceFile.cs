using System.Text;
using PerfModels.Caches;

namespace PerfModels.Formats;

/// <summary>Reads memory traces: Valgrind Lackey, Dinero din and extended din, and ChampSim; plain, gzip or xz.</summary>
/// <remarks>
/// The format and the compression are recognised by content. A trace is decoded as it is used, in constant memory, so a fault in it
/// is an <see cref="InputFormatException"/> from the call that consumes it. <see cref="MemoryTrace.Load"/> decodes it once and for all.
/// </remarks>
public static class TraceFile
{
    private const int TextSample = 64;

    private static readonly string[] Extensions = [".gz", ".xz", ".txt", ".log", ".trace", ".lackey", ".din", ".champsimtrace"];

    /// <summary>The trace in a file, which is opened anew for each core that runs it. It is named after the file.</summary>
    /// <param name="path">The file. A pipe, such as /dev/stdin, can be gone through only once.</param>
    /// <param name="options">Its name, encoding and longest line. <see cref="ReadOptions.MaxBytes"/> limits only an xz dictionary.</param>
    /// <param name="progress">Receives the fraction of the file that a pass has read.</param>
    /// <param name="cancellationToken">Stops every pass.</param>
    public static MemoryTrace Read(
        string path, ReadOptions? options = null, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        var file = new FileInfo(path);
        if (!file.Exists) throw new FileNotFoundException($"There is no trace file '{path}'.", path);
        ReadOptions named = (options ?? ReadOptions.Default) with { SourceName = options?.SourceName ?? path };
        bool isSpent = false;
        return MemoryTrace.FromChunks(NameOf(options?.SourceName ?? file.Name), Chunks());

        IEnumerable<ReadOnlyMemory<TraceRecord>> Chunks()
        {
            // Two readers of one pipe would each get a part of it, and opening a named pipe again would wait for ever.
            if (Volatile.Read(ref isSpent)) throw OnlyOnce($"the pipe '{path}'");
            using var stream = file.Open(FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            if (!stream.CanSeek && Interlocked.Exchange(ref isSpent, true)) throw OnlyOnce($"the pipe '{path}'");
            foreach (var chunk in Decode(stream, named, progress, cancellationToken)) yield return chunk;
        }
    }

    /// <summary>The trace in a stream, such as a pipe from Valgrind. It can be gone through once, and the stream is left open.</summary>
    /// <param name="stream">The stream, which need not seek.</param>
    /// <param name="options">Its name, encoding and longest line. <see cref="ReadOptions.MaxBytes"/> limits only an xz dictionary.</param>
    /// <param name="progress">Receives the fraction read; only the final 1 where the length is unknown.</param>
    /// <param name="cancellationToken">Stops the pass.</param>
    public static MemoryTrace Read(
        Stream stream, ReadOptions? options = null, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        int passes = 0;
        return MemoryTrace.FromChunks(NameOf(options?.SourceName), Chunks());

        IEnumerable<ReadOnlyMemory<TraceRecord>> Chunks()
        {
            if (Interlocked.Increment(ref passes) > 1) throw OnlyOnce("a stream");
            foreach (var chunk in Decode(stream, options ?? ReadOptions.Default, progress, cancellationToken)) yield return chunk;
        }
    }

    /// <summary>The Lackey or din trace in a string, decoded at once.</summary>
    /// <param name="text">The records, one a line.</param>
    /// <param name="options">Its name and longest line.</param>
    public static MemoryTrace Parse(string text, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        ReadOptions asUtf8 = (options ?? ReadOptions.Default) with { Encoding = Encoding.UTF8 };
        return Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), asUtf8).Load();
    }

    private static InvalidOperationException OnlyOnce(string source) =>
        new($"A trace from {source} can be gone through only once. Call Load on it first, or read a file.");

    private static string NameOf(string? source)
    {
        string name = source ?? "";
        foreach (string extension in Extensions)
        {
            if (name.EndsWith(extension, StringComparison.OrdinalIgnoreCase)) name = name[..^extension.Length];
        }
        return string.IsNullOrWhiteSpace(name) ? "trace" : name;
    }

    private static IEnumerable<ReadOnlyMemory<TraceRecord>> Decode(
        Stream stream, ReadOptions options, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        long length = stream.CanSeek ? stream.Length - stream.Position : 0;
        var file = new LookaheadStream(stream, cancellationToken);
        using Stream? unpacked = PackedStream.Open(file, options);
        TraceDecoder decoder = Recognize(unpacked is null ? file : new(unpacked, cancellationToken), options, cancellationToken);
        for (var chunk = decoder.ReadChunk(); !chunk.IsEmpty; chunk = decoder.ReadChunk())
        {
            cancellationToken.ThrowIfCancellationRequested();
            yield return chunk;
            if (file.Position < length) progress?.Report((double)file.Position / length);
        }
        progress?.Report(1);
    }

    private static TraceDecoder Recognize(LookaheadStream content, ReadOptions options, CancellationToken cancellationToken)
    {
        ReadOnlySpan<byte> head = content.Peek(512);
        if (DescribeContainer(head) is string container)
        {
            string problem = $"This is {container}. Unpack the trace; it may be compressed once, with gzip or xz.";
            throw new InputFormatException(problem, options.SourceName, field: "byte 0");
        }

        Encoding encoding = TextDecoder.Detect(head, options) ?? Encoding.UTF8;
        string start = encoding.GetString(head[..Math.Min(head.Length, TextSample)]);
        if (start.Any(character => character < '\t')) return new ChampSimDecoder(content, options);
        if (encoding.CodePage != Encoding.UTF8.CodePage)
            content = new(Encoding.CreateTranscodingStream(content, encoding, Encoding.UTF8), cancellationToken);
        return new TextTraceDecoder(content, options);
    }

    private static string? DescribeContainer(ReadOnlySpan<byte> head) => head switch
    {
        { Length: > 262 } when head[257..].StartsWith("ustar"u8) && head[..257].Contains((byte)0) => "a tar archive",
        _ when PackedStream.IsGzip(head) || PackedStream.IsXz(head) => "a compressed file within another",
        [0x50, 0x4B, 3, 4, ..] => "a zip archive",
        [0x42, 0x5A, 0x68, _, 0x31 or 0x17, ..] => "a bzip2 file",
        [0x28, 0xB5, 0x2F, 0xFD, ..] => "a Zstandard file",
        [0x37, 0x7A, 0xBC, 0xAF, 0x27, 0x1C, ..] => "a 7z archive",
        _ => null,
    };
}
