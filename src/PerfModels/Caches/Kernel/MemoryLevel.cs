namespace PerfModels.Caches;

/// <summary>Whatever lies below a cache: another cache, memory, or a core's way out to them. Times are in cycles.</summary>
internal abstract class MemoryLevel
{
    /// <summary>Fetches, reads or writes the bytes from <paramref name="first"/> to <paramref name="last"/>.</summary>
    /// <returns>When the data arrives, or when the write has been taken in.</returns>
    public abstract long Access(AccessKind kind, ulong first, ulong last, int core, long time);

    /// <summary>A fetch or read for the prefetcher of the level above. To most levels it is like any other.</summary>
    public virtual long Prefetch(AccessKind kind, ulong first, ulong last, int core, long time) => Access(kind, first, last, core, time);
}
