using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PerfModels.Caches;

/// <summary>Lines whose next access is known to hit and to change nothing: at most one for each set, the one that it served last.</summary>
/// <remarks>
/// The table's size is the largest power of two that divides the number of sets. So it is indexed by a mask, and yet all lines of a set
/// share an entry, which makes each access to the set displace the one before.
/// </remarks>
internal readonly struct RecentLines
{
    private readonly ulong[] lines;
    private readonly int lineBits;
    private readonly uint mask;

    public RecentLines(int sets, int lineBits)
        : this(new ulong[sets & -sets], lineBits) => Clear();

    private RecentLines(ulong[] lines, int lineBits) => (this.lines, this.lineBits, mask) = (lines, lineBits, (uint)lines.Length - 1);

    /// <summary>Covers no access.</summary>
    public static RecentLines None { get; } = new(sets: 1, lineBits: 1);

    /// <summary>Covers every access in the lower half of the address space, as one line.</summary>
    public static RecentLines All { get; } = new([0], lineBits: 63);

    /// <summary>The number of lines that some bytes lie in, if those are one or two and in the table; otherwise 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CountCovered(ulong first, ulong last)
    {
        ulong line = first >> lineBits, lastLine = last >> lineBits;
        if (EntryOf(line) != line) return 0;
        if (lastLine == line) return 1;
        return EntryOf(line + 1) == lastLine && lastLine == line + 1 ? 2 : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(ulong line, bool known) => EntryOf(line) = known ? line : CacheSets.Empty;

    public void Clear() => Array.Fill(lines, CacheSets.Empty);

    // The mask keeps the index in bounds.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref ulong EntryOf(ulong line) => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(lines), (uint)line & mask);
}
