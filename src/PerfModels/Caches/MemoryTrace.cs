namespace PerfModels.Caches;

/// <summary>A named sequence of memory accesses, held in memory or produced a chunk at a time. No result depends on the chunks.</summary>
public sealed class MemoryTrace
{
    // Simulations look for cancellation between chunks, so none is left longer than about a millisecond of work.
    private const int LongestChunk = 1 << 16;

    private readonly IEnumerable<ReadOnlyMemory<TraceRecord>> chunks;

    /// <summary>A trace in memory. The records are not copied, so leave them unchanged while the trace is in use.</summary>
    /// <param name="name">What results call it.</param>
    /// <param name="records">The accesses, in program order.</param>
    public MemoryTrace(string name, ReadOnlyMemory<TraceRecord> records)
        : this(name, chunks: [records])
    {
    }

    private MemoryTrace(string name, IEnumerable<ReadOnlyMemory<TraceRecord>> chunks) => (Name, this.chunks) = (Require.Name(name), chunks);

    /// <summary>What results call the trace.</summary>
    public string Name { get; }

    /// <summary>A trace of any length, produced as it is needed.</summary>
    /// <param name="name">What results call it.</param>
    /// <param name="chunks">
    /// Enumerated once for each core that runs the trace, perhaps side by side. An enumerator may reuse its buffer for its next chunk.
    /// </param>
    public static MemoryTrace FromChunks(string name, IEnumerable<ReadOnlyMemory<TraceRecord>> chunks)
    {
        ArgumentNullException.ThrowIfNull(chunks);
        return new(name, chunks);
    }

    /// <summary>Goes through the trace from its start. No chunk is empty, and each is valid until the next is asked for.</summary>
    public IEnumerable<ReadOnlyMemory<TraceRecord>> ReadChunks()
    {
        foreach (var chunk in chunks)
        {
            for (var rest = chunk; !rest.IsEmpty; rest = rest[Math.Min(LongestChunk, rest.Length)..])
                yield return rest[..Math.Min(LongestChunk, rest.Length)];
        }
    }

    /// <summary>Copies the records into an array, at 16 bytes each.</summary>
    /// <param name="maxRecords">The most records to accept. The default allows 1 GiB.</param>
    /// <exception cref="LimitExceededException">The trace is longer.</exception>
    public TraceRecord[] ToArray(int maxRecords = 1 << 26)
    {
        Require.AtLeast(maxRecords, 0);
        List<TraceRecord> records = [];
        foreach (var chunk in ReadChunks())
        {
            long count = (long)records.Count + chunk.Length;
            if (count > maxRecords)
                throw new LimitExceededException("or more records in memory", count, maxRecords, "Stream the trace, or raise maxRecords.");
            records.AddRange(chunk.Span);
        }
        return [.. records];
    }

    /// <summary>The same trace in memory, so that many runs decode it only once.</summary>
    /// <inheritdoc cref="ToArray" path="/param|/exception"/>
    public MemoryTrace Load(int maxRecords = 1 << 26) => new(Name, ToArray(maxRecords));

    /// <summary>The trace's name.</summary>
    public override string ToString() => Name;
}
