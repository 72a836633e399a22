namespace PerfModels.Caches;

/// <summary>The open traces of one simulation. It reports their progress, watches for cancellation, and closes them.</summary>
internal sealed class TraceFeed(IProgress<long>? progress, CancellationToken cancellationToken) : IDisposable
{
    private readonly List<IDisposable> open = [];
    private long records;

    public TraceCursor Open(MemoryTrace trace)
    {
        var chunks = Watch(trace).GetEnumerator();
        open.Add(chunks);
        return new(chunks);
    }

    public void Dispose() => open.ForEach(chunks => chunks.Dispose());

    private IEnumerable<ReadOnlyMemory<TraceRecord>> Watch(MemoryTrace trace)
    {
        foreach (var chunk in trace.ReadChunks())
        {
            cancellationToken.ThrowIfCancellationRequested();
            yield return chunk;
            records += chunk.Length;
            progress?.Report(records);
        }
    }
}

/// <summary>A position in a trace.</summary>
internal sealed class TraceCursor(IEnumerator<ReadOnlyMemory<TraceRecord>> chunks)
{
    private ReadOnlyMemory<TraceRecord> rest;

    /// <summary>What is left of the current chunk.</summary>
    public ReadOnlySpan<TraceRecord> Rest => rest.Span;

    public void Skip(int count) => rest = rest[count..];

    /// <summary>Moves to the next chunk; false at the end of the trace.</summary>
    public bool NextChunk()
    {
        rest = chunks.MoveNext() ? chunks.Current : default;
        return !rest.IsEmpty;
    }
}
