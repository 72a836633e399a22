using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PerfModels.Caches;

/// <summary>Which line each way of each set holds. A slot is a way's position in the whole cache: set × ways + way.</summary>
internal readonly struct CacheSets
{
    /// <summary>No line has this number, since a line is at least two bytes.</summary>
    public const ulong Empty = ulong.MaxValue;

    private const int WaysAtOnce = 8;

    private readonly ulong[] lines;
    private readonly bool isPowerOfTwo;

    public CacheSets(int count, int ways)
    {
        (Count, Ways, isPowerOfTwo) = (count, ways, BitOperations.IsPow2(count));
        lines = GC.AllocateUninitializedArray<ulong>((count * ways) + WaysAtOnce);
        Clear();
    }

    public int Count { get; }

    public int Ways { get; }

    public ref ulong this[int slot] => ref lines[slot];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SetOf(ulong line) => isPowerOfTwo ? (int)line & (Count - 1) : (int)(line % (uint)Count);

    /// <summary>The slot that holds a line, or −1.</summary>
    /// <remarks>
    /// Compares eight ways at once, with no branch on which of them matches. Reading past the set is harmless: the array is padded, and
    /// the next set cannot hold this line.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(int set, ulong line)
    {
        ref ulong start = ref MemoryMarshal.GetArrayDataReference(lines);
        int slot = set * Ways, end = slot + Ways;
        do
        {
            ulong matches = Match(ref Unsafe.Add(ref start, (uint)slot), line);
            if (matches != 0) return slot + BitOperations.TrailingZeroCount(matches);
            slot += WaysAtOnce;
        }
        while (slot < end);
        return -1;
    }

    public void Clear() => Array.Fill(lines, Empty);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Match(ref ulong ways, ulong line) =>
        Vector512.IsHardwareAccelerated
            ? Vector512.Equals(Vector512.LoadUnsafe(ref ways), Vector512.Create(line)).ExtractMostSignificantBits()
            : Vector256.Equals(Vector256.LoadUnsafe(ref ways), Vector256.Create(line)).ExtractMostSignificantBits()
                | Vector256.Equals(Vector256.LoadUnsafe(ref ways, 4), Vector256.Create(line)).ExtractMostSignificantBits() << 4;
}
