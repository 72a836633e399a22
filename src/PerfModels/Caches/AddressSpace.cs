using System.Runtime.CompilerServices;

namespace PerfModels.Caches;

/// <summary>Gives each hardware thread's process its own physical addresses, so that copies of one trace share no line.</summary>
/// <remarks>
/// Each space is the trace's addresses plus a constant. Its high part keeps spaces apart. Its low part is an odd number of 4 KiB pages
/// per core, so neighbouring cores start on different sets and banks. Strides and conflicts within a process are kept as they are.
/// </remarks>
public static class AddressSpace
{
    /// <summary>The most cores that a simulation can have.</summary>
    public const int MaxCores = 1024;

    private const int ThreadBit = 53;
    private const ulong Reach = 1UL << 51;

    // The page counts are the leading bits of the golden ratio and of the root of 2, whose multiples spread evenly.
    private const ulong CoreStride = (2UL << ThreadBit) + (0x9E3779UL << 12);
    private const ulong ThreadStride = (1UL << ThreadBit) + (0x6A09E5UL << 12);

    /// <summary>
    /// The physical address of <paramref name="address"/> in one hardware thread. Thread 0 of core 0 keeps its addresses.
    /// </summary>
    /// <param name="address">
    /// A virtual address of up to 52 bits, sign-extended: user and kernel addresses of x86-64 and AArch64 qualify.
    /// </param>
    /// <param name="core">The core, from 0 to <see cref="MaxCores"/> − 1.</param>
    /// <param name="thread">The logical core within it: 0 or 1.</param>
    public static ulong Translate(ulong address, int core, int thread = 0) =>
        Check(address) + Offset(Require.InRange(core, 0, MaxCores - 1), Require.InRange(thread, 0, 1));

    internal static ulong Offset(int core, int thread) => ((ulong)core * CoreStride) + ((ulong)thread * ThreadStride);

    /// <summary>
    /// The reverse of <see cref="Translate"/>. An address just outside a space, as after a prefetch, counts as within it.
    /// </summary>
    internal static (ulong Address, int Core, int Thread) Untranslate(ulong translated)
    {
        var (core, thread) = Math.DivRem((int)((translated + (2 * Reach)) >> ThreadBit), 2);
        return (translated - Offset(core, thread), core, thread);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static ulong Check(ulong address) => address + Reach < 2 * Reach ? address : throw OutOfReach(address);

    private static ArgumentOutOfRangeException OutOfReach(ulong address) =>
        new(nameof(address), Invariant($"Address 0x{address:x} does not fit 52 bits, sign-extended. Clear any tag in its high bits."));
}
