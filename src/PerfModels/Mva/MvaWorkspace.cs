using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PerfModels.Mva;

/// <summary>
/// Scratch memory for the span calls. It grows to the largest model that it has served, and after that nothing is allocated.
/// </summary>
/// <remarks>Use it on one thread at a time. It carries nothing from one call to the next.</remarks>
public sealed class MvaWorkspace
{
    private const int CacheLine = 64, DoublesPerLine = CacheLine / sizeof(double);

    private double[] memory = [];
    private int used, padding;

    /// <summary>The bytes that it holds now.</summary>
    public long Bytes => (long)memory.Length * sizeof(double);

    /// <summary>Everything taken while the returned scope is open is given back when it closes.</summary>
    internal Scope Open() => new(this, used);

    /// <summary>Memory with arbitrary contents, starting on a cache line unless the collector has since moved it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Span<T> Take<T>(long count) where T : unmanaged
    {
        long doubles = (count * Unsafe.SizeOf<T>() + CacheLine - 1) / CacheLine * DoublesPerLine;
        if (used + doubles + DoublesPerLine > memory.Length) Grow(used + doubles + DoublesPerLine);
        else if (used == 0) Align();
        ref double first = ref memory[padding + used];
        used += (int)doubles;
        return MemoryMarshal.CreateSpan(ref Unsafe.As<double, T>(ref first), checked((int)count));
    }

    internal Span<T> TakeCleared<T>(long count) where T : unmanaged
    {
        var values = Take<T>(count);
        values.Clear();
        return values;
    }

    internal Span<T> TakeCopy<T>(ReadOnlySpan<T> values) where T : unmanaged
    {
        var copy = Take<T>(values.Length);
        values.CopyTo(copy);
        return copy;
    }

    // Spans handed out earlier keep the old array alive; the new one leaves room for them, ready for the next call.
    private void Grow(long doubles)
    {
        if (doubles > Array.MaxLength)
            throw new LimitExceededException(
                "numbers of scratch memory", doubles, Array.MaxLength, "No array holds more: use a smaller model.");
        memory = GC.AllocateUninitializedArray<double>((int)Math.Min(Math.Max(doubles + 256, 2L * memory.Length), Array.MaxLength));
        Align();
    }

    // Only while no span of the array is in use: the collector may have moved it, and spans at two paddings would overlap.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Align()
    {
        nint address = Unsafe.ByteOffset(ref Unsafe.NullRef<double>(), ref MemoryMarshal.GetArrayDataReference(memory));
        padding = (int)(-address & (CacheLine - 1)) / sizeof(double);
    }

    internal readonly ref struct Scope(MvaWorkspace workspace, int mark)
    {
        public void Dispose() => workspace.used = mark;
    }
}
