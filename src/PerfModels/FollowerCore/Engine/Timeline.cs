using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace PerfModels.FollowerCore;

/// <summary>
/// When a bank or a bus is busy. A request takes the first gap that fits, so it never waits behind one that is due later.
/// </summary>
/// <remarks>Only the latest few busy spells are kept. All time before them counts as busy, so nothing is ever booked twice.</remarks>
internal struct Timeline
{
    private const int Kept = 16;

    // A ring in order of time, whose latest spell is at index last.
    private Spells spells;
    private int last;

    /// <summary>
    /// Books <paramref name="length"/> from <paramref name="earliest"/> or as soon after as it fits, and returns the start.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Book(long earliest, long length)
    {
        if (earliest <= At(last).End) return BookInGap(earliest, length);
        At(++last) = (earliest, earliest + length);
        return earliest;
    }

    private long BookInGap(long earliest, long length)
    {
        int before = last;
        while (last - before < Kept - 1 && At(before).Start > earliest) before--;
        long start = Math.Max(earliest, At(before).End);
        while (before != last && start + length > At(before + 1).Start) start = At(++before).End;
        if (start == At(before).End)
        {
            At(before).End += length;
            return start;
        }
        for (int spell = last++; spell != before; spell--) At(spell + 1) = At(spell);
        At(before + 1) = (start, start + length);
        return start;
    }

    [UnscopedRef]
    private ref (long Start, long End) At(int index) => ref spells[index & (Kept - 1)];

    [InlineArray(Kept)]
    private struct Spells
    {
        private (long Start, long End) first;
    }
}
