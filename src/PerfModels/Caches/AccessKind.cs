namespace PerfModels.Caches;

/// <summary>What a <see cref="TraceRecord"/> does to memory.</summary>
public enum AccessKind
{
    /// <summary>Fetches an instruction. The data records that follow belong to it.</summary>
    Fetch,

    /// <summary>Loads data.</summary>
    Read,

    /// <summary>Stores data.</summary>
    Write,

    /// <summary>Loads all its bytes, then stores them: Lackey's <c>M</c>.</summary>
    Modify,

    /// <summary>Loads data and starts no prefetch: Dinero's "miscellaneous" access.</summary>
    ReadWithoutPrefetch,

    /// <summary>Writes dirty lines back at every level, and keeps them.</summary>
    CopyBack,

    /// <summary>Drops lines at every level, without writing them back.</summary>
    Invalidate,
}
