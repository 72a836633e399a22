namespace PerfModels.Caches;

/// <summary>What a cache fetches ahead, once a read or an instruction fetch has finished. Writes start no prefetch.</summary>
public enum PrefetchPolicy
{
    /// <summary>Nothing.</summary>
    None,

    /// <summary>The following line, after a miss.</summary>
    NextLineOnMiss,

    /// <summary>The following line, after a miss or the first use of a prefetched line.</summary>
    NextLineTagged,

    /// <summary>
    /// The next line of a stream whose last two steps were equal. Each core has 16 streams, with steps of up to 64 lines either way.
    /// They learn from the addresses of misses and of first uses of prefetched lines, so the trace needs no instructions.
    /// </summary>
    Stride,
}
