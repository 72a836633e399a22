using System.Numerics;

namespace PerfModels.Caches;

/// <summary>
/// The exact misses of fully associative LRU caches of every size, from one pass over a trace. Immutable and thread-safe.
/// </summary>
/// <remarks>The stack algorithm of Mattson, Gecsei, Slutz and Traiger (1970), IBM Systems Journal 9(2). Writes allocate.</remarks>
public sealed class MissRatioCurve : TabularResult
{
    // The misses with 0, 1, 2... lines, up to the size from which only first accesses miss.
    private readonly long[] missesByLines;

    private MissRatioCurve(int lineBytes, long[] missesByLines) => (LineBytes, this.missesByLines) = (lineBytes, missesByLines);

    /// <summary>The size of a line in bytes.</summary>
    public int LineBytes { get; }

    /// <summary>The accesses, counted as in <see cref="CacheCounts"/>.</summary>
    public long Accesses => missesByLines[0];

    /// <summary>The distinct lines that the trace touches: the misses that no size avoids.</summary>
    public long DistinctLines => missesByLines[^1];

    /// <summary>Finds the curve in O(n log d) time and O(d) memory, for n accesses to d distinct lines.</summary>
    /// <param name="trace">The accesses. Copy-backs change nothing here, and an invalidation is refused.</param>
    /// <param name="contents">Which accesses the cache serves.</param>
    /// <param name="lineBytes">The size of a line: a power of two from 2 to 4096.</param>
    /// <param name="maxLines">The most distinct lines to follow. Each takes about 80 bytes.</param>
    /// <param name="progress">Receives the number of records done.</param>
    /// <param name="cancellationToken">Stops the pass.</param>
    /// <exception cref="LimitExceededException">The trace touches more than <paramref name="maxLines"/> lines.</exception>
    public static MissRatioCurve Measure(
        MemoryTrace trace,
        CacheContents contents = CacheContents.Data,
        int lineBytes = 64,
        int maxLines = 1 << 24,
        IProgress<long>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(trace);
        Require.Defined(contents);
        int lineBits = BitOperations.Log2((uint)CacheLevel.CheckLineBytes(lineBytes, owner: null));
        var stack = new LruStack(Require.InRange(maxLines, 1, 1 << 28));
        using var feed = new TraceFeed(progress, cancellationToken);
        for (TraceCursor cursor = feed.Open(trace); cursor.NextChunk();)
        {
            foreach (TraceRecord record in cursor.Rest)
            {
                if (record.Kind == AccessKind.Invalidate)
                    throw new ArgumentException(
                        $"Trace '{trace.Name}' invalidates lines, so it has no single curve. Simulate each size.", nameof(trace));
                for (int pass = Passes(record.Kind, contents); pass > 0; pass--)
                {
                    for (ulong line = record.Address >> lineBits; line <= record.LastAddress >> lineBits; line++) stack.Access(line);
                }
            }
        }
        return new(lineBytes, stack.MissesByLines());
    }

    /// <summary>The misses of a cache of <paramref name="sizeBytes"/>, rounded down to whole lines.</summary>
    public long Misses(long sizeBytes) => missesByLines[Math.Min(Require.AtLeast(sizeBytes, 0) / LineBytes, missesByLines.Length - 1)];

    /// <summary>The fraction of accesses that miss in a cache of <paramref name="sizeBytes"/>; 0 where there are none.</summary>
    public double MissRatio(long sizeBytes) => (double)Misses(sizeBytes) / Math.Max(Accesses, 1);

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables()
    {
        int doublings = BitOperations.Log2(BitOperations.RoundUpToPowerOf2((uint)missesByLines.Length - 1));
        var sizes = Enumerable.Range(0, doublings + 1).Select(power => (long)LineBytes << power);
        return
        [
            new(
                Invariant($"Fully associative LRU misses of {Accesses} accesses to {DistinctLines} lines"),
                [new("Size", "B"), new("Misses"), new("Miss ratio", "%", "F2")],
                sizes.Select(size => new TableCell[] { size, Misses(size), 100 * MissRatio(size) })),
        ];
    }

    private static int Passes(AccessKind kind, CacheContents contents) => kind switch
    {
        AccessKind.Fetch => contents == CacheContents.Data ? 0 : 1,
        _ when contents == CacheContents.Instructions => 0,
        AccessKind.CopyBack => 0,
        AccessKind.Modify => 2,
        _ => 1,
    };
}
