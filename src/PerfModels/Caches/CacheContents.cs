namespace PerfModels.Caches;

/// <summary>Which accesses a cache serves.</summary>
public enum CacheContents
{
    /// <summary>Instructions and data.</summary>
    Unified,

    /// <summary>Instruction fetches only.</summary>
    Instructions,

    /// <summary>Reads and writes of data only.</summary>
    Data,
}
