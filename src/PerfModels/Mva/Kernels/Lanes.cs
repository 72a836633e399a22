using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PerfModels.Mva;

/// <summary>Chooses among the kinds of <see cref="ILanes{T}"/>, and moves them in and out of memory.</summary>
internal static class Lanes
{
    public const int Widest = 8;

    /// <summary>The most lanes that this CPU has and that <paramref name="items"/> independent items can fill.</summary>
    public static int For(double items) =>
        Vector512.IsHardwareAccelerated && items >= EightLanes.Count ? EightLanes.Count
        : Vector.IsHardwareAccelerated && items >= VectorLanes.Count ? VectorLanes.Count
        : 1;

    public static double RoundUp(double items, int lanes) => Math.Ceiling(items / lanes) * lanes;

    /// <summary>The lanes that start at <paramref name="index"/>, bounds-checked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(Span<double> values, int index) where T : unmanaged, ILanes<T> =>
        ref Unsafe.As<double, T>(ref MemoryMarshal.GetReference(values.Slice(index, T.Count)));

    /// <summary>The lanes that start <paramref name="offset"/> doubles after <paramref name="origin"/>, unchecked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(ref double origin, nint offset) where T : unmanaged, ILanes<T> =>
        ref Unsafe.As<double, T>(ref Unsafe.Add(ref origin, offset));

    public static Span<OneLane> AsLanes(this Span<double> values) => MemoryMarshal.Cast<double, OneLane>(values);

    public static Span<double> AsDoubles(this Span<OneLane> values) => MemoryMarshal.Cast<OneLane, double>(values);

    public static ReadOnlySpan<OneLane> AsLanes(this ReadOnlySpan<double> values) => MemoryMarshal.Cast<double, OneLane>(values);
}
