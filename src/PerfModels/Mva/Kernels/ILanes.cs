namespace PerfModels.Mva;

/// <summary>
/// Doubles side by side in one register. A kernel written once against this runs on one, four or eight lanes:
/// <see cref="System.Numerics.Vector{T}"/> alone stops at 256 bits, and .NET keeps its own such interface internal.
/// </summary>
internal interface ILanes<T> where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    /// <summary>0, 1, 2 and so on.</summary>
    static abstract T Indices { get; }

    static abstract T Of(double value);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T operator &(T a, T b);

    static abstract T operator |(T a, T b);

    static abstract T operator <<(T a, int bits);

    static abstract T operator >>>(T a, int bits);

    /// <summary>a · b + c, fused where the CPU can.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>The larger in each lane; unspecified for NaN.</summary>
    static abstract T Max(T a, T b);

    /// <summary>The smaller in each lane; unspecified for NaN.</summary>
    static abstract T Min(T a, T b);

    static abstract T Abs(T a);

    /// <summary>Whether a ≤ b in every lane; false for NaN.</summary>
    static abstract bool AllAtMost(T a, T b);
}
