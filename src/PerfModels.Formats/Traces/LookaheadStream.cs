namespace PerfModels.Formats;

/// <summary>
/// A buffered stream whose coming bytes can be looked at. Its reads are short only at the end. It leaves its source open.
/// </summary>
internal sealed class LookaheadStream(Stream source, CancellationToken cancellationToken = default) : ForwardStream
{
    private byte[] held = new byte[1 << 16];
    private int start, end;
    private bool sourceEnded;

    /// <summary>
    /// The coming bytes: at least <paramref name="count"/> of them, or else all that are left. Valid until the next peek or read.
    /// </summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        if (end - start < count && !sourceEnded) Fill(count);
        return held.AsSpan(start, end - start);
    }

    /// <summary>Passes over bytes that have been peeked at.</summary>
    public void Skip(int count)
    {
        start += count;
        Consumed += count;
    }

    public override int ReadByte()
    {
        if (start == end && Peek(1).IsEmpty) return -1;
        Consumed++;
        return held[start++];
    }

    public override int Read(Span<byte> buffer)
    {
        ReadOnlySpan<byte> coming = Peek(buffer.Length);
        int count = Math.Min(coming.Length, buffer.Length);
        coming[..count].CopyTo(buffer);
        Skip(count);
        return count;
    }

    private void Fill(int count)
    {
        cancellationToken.ThrowIfCancellationRequested();
        byte[] room = count <= held.Length ? held : new byte[count];
        held.AsSpan(start, end - start).CopyTo(room);
        (held, start, end) = (room, 0, end - start);
        end += source.ReadAtLeast(held.AsSpan(end), count - end, throwOnEndOfStream: false);
        sourceEnded = end < count;
    }
}
