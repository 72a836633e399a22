namespace PerfModels.Caches;

/// <summary>Which line of a full set makes room for a new one. Under every policy, empty ways fill first.</summary>
public enum ReplacementPolicy
{
    /// <summary>The least recently used. Every hit counts as a use, be it a write, an arriving write-back or a prefetch.</summary>
    Lru,

    /// <summary>The one that arrived first.</summary>
    Fifo,

    /// <summary>The one that a binary tree of bits points to. Where the ways do not halve evenly, the upper half is the larger.</summary>
    TreePlru,

    /// <summary>Any one, drawn from <see cref="CacheLevel.Seed"/>.</summary>
    Random,

    /// <summary>Static re-reference interval prediction, with two bits and hit priority: Jaleel et al., ISCA 2010.</summary>
    Srrip,
}
