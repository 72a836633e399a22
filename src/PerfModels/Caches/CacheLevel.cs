using System.Numerics;

namespace PerfModels.Caches;

/// <summary>
/// The design of one cache. By default it is private, unified, LRU, write-back and write-allocate. Immutable and thread-safe.
/// </summary>
public sealed record CacheLevel
{
    private const int MostWays = 1 << 16;
    private const int MaskBits = 64;

    /// <summary>Checks the geometry. A line lies in set (address / <paramref name="lineBytes"/>) mod <see cref="Sets"/>.</summary>
    /// <param name="name">What results call it: "L2".</param>
    /// <param name="sizeBytes">The capacity: a whole number of sets, which need not be a power of two.</param>
    /// <param name="ways">Lines in a set, from 1 to 65,536. A look-up takes time in proportion to it.</param>
    /// <param name="lineBytes">The size of a line: a power of two from 2 to 4096.</param>
    public CacheLevel(string name, long sizeBytes, int ways, int lineBytes = 64)
    {
        Name = Require.Name(name);
        LineBytes = CheckLineBytes(lineBytes, Owner);
        Ways = Require.InRange(ways, 1, MostWays, Owner);
        SizeBytes = CheckSize(sizeBytes);
    }

    /// <summary>What results call the cache.</summary>
    public string Name { get; }

    /// <summary>The capacity in bytes.</summary>
    public long SizeBytes { get; private init; }

    /// <summary>Lines in a set.</summary>
    public int Ways { get; }

    /// <summary>The size of a line in bytes.</summary>
    public int LineBytes { get; }

    /// <summary>The number of sets.</summary>
    public long Sets => SizeBytes / LineBytes / Ways;

    /// <summary>Which accesses it serves.</summary>
    public CacheContents Contents { get; init => field = Require.Defined(value, nameof(Contents)); }

    /// <summary>How many consecutive cores share one such cache. The default, 1, is a private cache.</summary>
    public int SharedBy { get; init => field = Require.InRange(value, 1, AddressSpace.MaxCores, Owner, nameof(SharedBy)); } = 1;

    /// <summary>Which line is evicted.</summary>
    public ReplacementPolicy Replacement { get; init => field = Require.Defined(value, nameof(Replacement)); }

    /// <summary>The seed of <see cref="ReplacementPolicy.Random"/>.</summary>
    public int Seed { get; init; }

    /// <summary>True keeps a written line until it is evicted; false passes the written bytes on at once (write-through).</summary>
    public bool WriteBack { get; init; } = true;

    /// <summary>True brings in the line of a write that misses; false passes the write on and changes nothing.</summary>
    public bool WriteAllocate { get; init; } = true;

    /// <summary>What is fetched ahead.</summary>
    public PrefetchPolicy Prefetch { get; init => field = Require.Defined(value, nameof(Prefetch)); }

    /// <summary>How many lines each prefetch covers, from 1 (the default) to 64.</summary>
    public int PrefetchDegree { get; init => field = Require.InRange(value, 1, 64, Owner, nameof(PrefetchDegree)); } = 1;

    /// <summary>
    /// Way partitioning: for each of the <see cref="SharedBy"/> cores, a bit for every way that it may fill. A core hits in any way, and
    /// masks may overlap, as in Intel's cache allocation. Empty, the default, lets every core fill every way.
    /// </summary>
    public ImmutableArray<ulong> WayMasks { get; init => field = CheckMasks(value); } = [];

    /// <summary>
    /// Whether misses are split into compulsory, capacity and conflict. It is slower, and takes memory for every distinct line.
    /// </summary>
    public bool ClassifyMisses { get; init; }

    /// <summary>The cycles that a look-up here adds to an access. Only a timed simulation uses it. The default is 4.</summary>
    public int LatencyCycles { get; init => field = Require.InRange(value, 0, 100_000, Owner, nameof(LatencyCycles)); } = 4;

    internal bool HoldsInstructions => Contents != CacheContents.Data;

    internal bool HoldsData => Contents != CacheContents.Instructions;

    private string Owner => $"cache '{Name}'";

    /// <summary>A copy with another capacity, and so another number of sets.</summary>
    /// <param name="sizeBytes">The capacity: a whole number of sets.</param>
    public CacheLevel WithSize(long sizeBytes) => this with { SizeBytes = CheckSize(sizeBytes) };

    /// <summary>The name and the geometry.</summary>
    public override string ToString() => Invariant($"{Name}: {SizeBytes} bytes in {Sets} sets of {Ways} ways, {LineBytes} bytes a line");

    internal static int CheckLineBytes(int lineBytes, string? owner) =>
        lineBytes is >= 2 and <= TraceRecord.MaxSize && BitOperations.IsPow2(lineBytes)
            ? lineBytes
            : throw Require.OutOfRange(nameof(lineBytes), owner, lineBytes, "a power of two from 2 to 4096");

    private long CheckSize(long sizeBytes)
    {
        long setBytes = (long)Ways * LineBytes;
        return sizeBytes > 0 && sizeBytes % setBytes == 0
            ? sizeBytes
            : throw Require.OutOfRange(
                nameof(sizeBytes), Owner, sizeBytes,
                Invariant($"a positive multiple of {setBytes}, which is {Ways} ways of {LineBytes} bytes"));
    }

    private ImmutableArray<ulong> CheckMasks(ImmutableArray<ulong> masks)
    {
        if (masks.IsDefaultOrEmpty) return [];
        if (Ways > MaskBits)
            throw new ArgumentException(Invariant($"The {Owner} has {Ways} ways; way masks allow {MaskBits}."), nameof(masks));
        foreach (ulong mask in masks)
        {
            if (mask == 0 || BitOperations.Log2(mask) >= Ways)
                throw new ArgumentException(Invariant($"Way mask 0x{mask:x} of {Owner} must pick some of its {Ways} ways."), nameof(masks));
        }
        return masks;
    }
}
