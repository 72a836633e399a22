namespace PerfModels.Formats;

/// <summary>
/// The contents of a compressed file. It ends only where the file ends properly; anything else is an error with its position.
/// </summary>
internal abstract class PackedStream(LookaheadStream file, ReadOptions options, string format) : ForwardStream
{
    protected LookaheadStream File => file;

    protected ReadOptions Options => options;

    public static bool IsGzip(ReadOnlySpan<byte> head) => head is [0x1F, 0x8B, 8, < 0x20, ..];

    public static bool IsXz(ReadOnlySpan<byte> head) => head is [0xFD, 0x37, 0x7A, 0x58, 0x5A, 0, ..];

    /// <summary>Null where the file is not compressed.</summary>
    public static PackedStream? Open(LookaheadStream file, ReadOptions options) =>
        IsGzip(file.Peek(4)) ? new GzipContents(file, options) : IsXz(file.Peek(6)) ? new XzContents(file, options) : null;

    public sealed override int Read(Span<byte> buffer)
    {
        try
        {
            return Unpack(buffer);
        }
        catch (Exception error) when (error is NotImplementedException or NotSupportedException)
        {
            throw Fault($"The {format} data is damaged, or uses a filter that is not read, such as --delta. Pack it without.", error);
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw Fault($"The {format} data is cut short, damaged, or followed by something else.", error);
        }
    }

    protected abstract int Unpack(Span<byte> buffer);

    protected InputFormatException Fault(string problem, Exception? cause = null) =>
        new(problem, options.SourceName, field: Invariant($"by byte {file.Position}"), innerException: cause);

    // The xz decoder meets damage with exceptions of many types, so the test is for what is not damage.
    private static bool IsDamage(Exception error) =>
        error is EndOfStreamException
            or not (IOException or InputFormatException or OperationCanceledException or ObjectDisposedException or OutOfMemoryException);
}
