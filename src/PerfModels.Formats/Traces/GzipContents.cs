using System.IO.Compression;

namespace PerfModels.Formats;

/// <summary>Every member of a gzip file.</summary>
/// <remarks>
/// <see cref="GZipStream"/> ends quietly at a truncation, or at bytes that are no member. So we append a member of our own to the file:
/// its contents come out only if everything before it was whole.
/// </remarks>
internal sealed class GzipContents : PackedStream
{
    private static readonly byte[] SealMember = Compress(Seal);

    private readonly GZipStream inflater;
    private readonly LookaheadStream inflated;

    public GzipContents(LookaheadStream file, ReadOptions options)
        : base(file, options, "gzip")
    {
        inflater = new(new Sealed(file), CompressionMode.Decompress);
        inflated = new(inflater);
    }

    private static ReadOnlySpan<byte> Seal => "\0The file was whole up to here.\0"u8;

    protected override int Unpack(Span<byte> buffer)
    {
        int wanted = buffer.Length + Seal.Length;
        ReadOnlySpan<byte> coming = inflated.Peek(wanted);
        if (coming.Length < wanted && !coming.EndsWith(Seal)) throw new EndOfStreamException();
        return inflated.Read(buffer[..Math.Min(buffer.Length, coming.Length - Seal.Length)]);
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing) inflater.Dispose();
        base.Dispose(disposing);
    }

    private static byte[] Compress(ReadOnlySpan<byte> contents)
    {
        var member = new MemoryStream();
        using (var deflater = new GZipStream(member, CompressionLevel.NoCompression)) deflater.Write(contents);
        return member.ToArray();
    }

    private sealed class Sealed(Stream file) : ForwardStream
    {
        private ReadOnlyMemory<byte> rest = SealMember;

        public override int Read(Span<byte> buffer)
        {
            int fromFile = file.Read(buffer), fromSeal = Math.Min(buffer.Length - fromFile, rest.Length);
            rest.Span[..fromSeal].CopyTo(buffer[fromFile..]);
            rest = rest[fromSeal..];
            return fromFile + fromSeal;
        }
    }
}
