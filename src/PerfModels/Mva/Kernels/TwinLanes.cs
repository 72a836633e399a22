using System.Runtime.CompilerServices;

namespace PerfModels.Mva;

/// <summary>Two registers as one. In short loops that halves the bookkeeping, and one register works while the other waits.</summary>
internal readonly struct TwinLanes<T>(T low, T high) : ILanes<TwinLanes<T>> where T : unmanaged, ILanes<T>
{
    private readonly T low = low, high = high;

    public static int Count => 2 * T.Count;

    public static TwinLanes<T> Indices => new(T.Indices, T.Indices + T.Of(T.Count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwinLanes<T> Of(double value) => new(T.Of(value), T.Of(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwinLanes<T> operator +(TwinLanes<T> a, TwinLanes<T> b) => new(a.low + b.low, a.high + b.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwinLanes<T> operator -(TwinLanes<T> a, TwinLanes<T> b) => new(a.low - b.low, a.high - b.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwinLanes<T> operator *(TwinLanes<T> a, TwinLanes<T> b) => new(a.low * b.low, a.high * b.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwinLanes<T> operator /(TwinLanes<T> a, TwinLanes<T> b) => new(a.low / b.low, a.high / b.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwinLanes<T> operator &(TwinLanes<T> a, TwinLanes<T> b) => new(a.low & b.low, a.high & b.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwinLanes<T> operator |(TwinLanes<T> a, TwinLanes<T> b) => new(a.low | b.low, a.high | b.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwinLanes<T> operator <<(TwinLanes<T> a, int bits) => new(a.low << bits, a.high << bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwinLanes<T> operator >>>(TwinLanes<T> a, int bits) => new(a.low >>> bits, a.high >>> bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwinLanes<T> MultiplyAdd(TwinLanes<T> a, TwinLanes<T> b, TwinLanes<T> c) =>
        new(T.MultiplyAdd(a.low, b.low, c.low), T.MultiplyAdd(a.high, b.high, c.high));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwinLanes<T> Max(TwinLanes<T> a, TwinLanes<T> b) => new(T.Max(a.low, b.low), T.Max(a.high, b.high));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwinLanes<T> Min(TwinLanes<T> a, TwinLanes<T> b) => new(T.Min(a.low, b.low), T.Min(a.high, b.high));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwinLanes<T> Abs(TwinLanes<T> a) => new(T.Abs(a.low), T.Abs(a.high));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AllAtMost(TwinLanes<T> a, TwinLanes<T> b) => T.AllAtMost(a.low, b.low) && T.AllAtMost(a.high, b.high);
}
