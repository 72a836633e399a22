using SharpCompress.Compressors.Xz;

namespace PerfModels.Formats;

/// <summary>Every block of every stream of an xz file.</summary>
/// <remarks>
/// SharpCompress decodes and checks the blocks. Its own XZStream stops after one stream, and allocates any dictionary that is asked for.
/// </remarks>
internal sealed class XzContents(LookaheadStream file, ReadOptions options) : PackedStream(file, options, "xz")
{
    private const int LongestBlockHeader = 1024;
    private const byte IndexMarker = 0, Lzma2 = 0x21;

    private readonly byte[] unpacked = new byte[1 << 16];
    private XZHeader? streamHeader;
    private XZBlock? block;

    protected override int Unpack(Span<byte> buffer)
    {
        int wanted = Math.Min(buffer.Length, unpacked.Length), count = 0;
        while (count == 0 && wanted > 0 && (block ??= OpenBlock()) is XZBlock open)
        {
            count = open.Read(unpacked, 0, wanted);
            if (count < wanted) CloseBlock();
        }
        unpacked.AsSpan(0, count).CopyTo(buffer);
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing) CloseBlock();
        base.Dispose(disposing);
    }

    private void CloseBlock()
    {
        block?.Dispose();
        block = null;
    }

    // Null at the end of the file.
    private XZBlock? OpenBlock()
    {
        while (streamHeader is not null || SkipPadding())
        {
            streamHeader ??= XZHeader.FromStream(File);
            if (File.Peek(1) is not [IndexMarker, ..])
            {
                CheckDictionary(File.Peek(LongestBlockHeader));
                return new(File, streamHeader.BlockCheckType, streamHeader.BlockCheckSize);
            }
            File.Skip(1);
            XZIndex.FromStream(File, indexMarkerAlreadyVerified: true);
            XZFooter.FromStream(File);
            streamHeader = null;
        }
        return null;
    }

    // Zeros may follow a stream. Returns whether anything follows them.
    private bool SkipPadding()
    {
        while (File.Peek(1) is [0, ..]) File.Skip(1);
        return !File.Peek(1).IsEmpty;
    }

    // A block's header ends with its LZMA2 filter, padding and a CRC. Sections 3.1 and 5.3.1 of the .xz file format, version 1.2.
    private void CheckDictionary(ReadOnlySpan<byte> coming)
    {
        if (coming.IsEmpty || coming.Length < 4 * (coming[0] + 1)) throw new EndOfStreamException();
        if (coming[..(4 * coming[0])].TrimEnd((byte)0) is not [.., Lzma2, 1, <= 40 and byte code]) return;
        long bytes = (2L | (code & 1L)) << ((code / 2) + 11);
        if (bytes <= Options.MaxBytes) return;
        throw Fault(
            Invariant($"The xz data needs a dictionary of {bytes:N0} bytes, and the limit is {Options.MaxBytes:N0}. ")
            + "ReadOptions.MaxBytes raises it.");
    }
}
