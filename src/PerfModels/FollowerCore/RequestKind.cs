namespace PerfModels.FollowerCore;

/// <summary>Why a first-level cache turns to the second level.</summary>
public enum RequestKind
{
    /// <summary>A load or a store missed.</summary>
    Data,

    /// <summary>An instruction fetch missed.</summary>
    Instruction,

    /// <summary>A prefetcher wants a line.</summary>
    Prefetch,

    /// <summary>A dirty line was evicted, or a store is written through.</summary>
    Write,
}
