using PerfModels.Caches;

namespace PerfModels.Formats;

/// <summary>Turns the bytes of one trace format into records, a chunk at a time.</summary>
internal abstract class TraceDecoder
{
    private readonly TraceRecord[] chunk = new TraceRecord[4096];

    /// <summary>The next records, valid until the next call; empty at the end.</summary>
    public ReadOnlyMemory<TraceRecord> ReadChunk() => chunk.AsMemory(0, Decode(chunk));

    /// <summary>Fills some of <paramref name="records"/>, and returns how many; 0 only at the end.</summary>
    protected abstract int Decode(Span<TraceRecord> records);
}
