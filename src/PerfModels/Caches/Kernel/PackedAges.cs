using System.Numerics;
using System.Runtime.CompilerServices;

namespace PerfModels.Caches;

/// <summary>
/// LRU and FIFO for up to 16 ways and no partitions. A set's order is one word: a way in each nibble, the youngest lowest.
/// </summary>
/// <remarks>A hit takes far fewer instructions than in <see cref="AgeRing"/>. Nibbles above the oldest way mean nothing.</remarks>
internal sealed class PackedAges : Replacer
{
    public const int MostWays = 16;

    private const ulong Ones = 0x1111_1111_1111_1111, Ascending = 0x0123_4567_89AB_CDEF, Nibble = 0xF;

    private readonly ulong[] orders;
    private readonly int oldestShift;
    private readonly bool hitsRenew;

    public PackedAges(CacheSets sets, bool hitsRenew)
        : base(sets)
    {
        (orders, oldestShift, this.hitsRenew) = (new ulong[sets.Count], 4 * (Ways - 1), hitsRenew);
        Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void Hit(int set, int way)
    {
        if (hitsRenew) MakeYoungest(ref orders[set], way);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override int Fill(int set, ulong mask)
    {
        ref ulong order = ref orders[set];
        ulong way = (order >> oldestShift) & Nibble;
        order = order << 4 | way;
        return (int)way;
    }

    public override void Emptied(int set, int way)
    {
        ref ulong order = ref orders[set];
        MakeYoungest(ref order, way);
        order = ((order >> 4) & ((1UL << oldestShift) - 1)) | (ulong)way << oldestShift;
    }

    public override int Oldest(int set) => (int)((orders[set] >> oldestShift) & Nibble);

    public override int Younger(int set, int way) =>
        (int)((orders[set] << 4 >> (BitOperations.PopCount(UpTo(orders[set], way)) - 4)) & Nibble);

    public override void Clear() => Array.Fill(orders, Ascending >> (4 * (MostWays - Ways)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void MakeYoungest(ref ulong order, int way)
    {
        ulong moved = UpTo(order, way);
        order = (order & ~moved) | (order << 4 & moved) | (uint)way;
    }

    // The bits from the lowest through the way's own nibble, which is the lowest that the exclusive or turns to zero.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong UpTo(ulong order, int way)
    {
        ulong differences = order ^ ((uint)way * Ones), zeros = (differences - Ones) & ~differences & (Ones << 3);
        return zeros ^ (zeros - 1);
    }
}
