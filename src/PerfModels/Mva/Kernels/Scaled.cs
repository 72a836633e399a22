global using Scaled = PerfModels.Mva.Scaled<PerfModels.Mva.OneLane>;
using System.Runtime.CompilerServices;

namespace PerfModels.Mva;

/// <summary>
/// Positive numbers as mantissa · 2^exponent, with a double for the exponent too. Normalising constants span far more than
/// the range of a double; these keep all 53 bits, where logarithms lose some, and need no call to exp or log.
/// </summary>
internal readonly struct Scaled<T>(T mantissa, T exponent) where T : unmanaged, ILanes<T>
{
    private const int FractionBits = 52;
    private const double Bias = 1023;

    // Adding 2^52 to a small whole number leaves that number in the low bits.
    private const double Shifter = 1L << FractionBits;

    public readonly T Mantissa = mantissa;
    public readonly T Exponent = exponent;

    /// <summary>So small that it changes no sum, which spares the arithmetic a case for a true zero.</summary>
    public static Scaled<T> Zero => new(T.Of(1), T.Of(-1e18));

    public static Scaled<T> One => new(T.Of(1), default);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Scaled<T> Of(Scaled value) => new(T.Of(value.Mantissa.Value), T.Of(value.Exponent.Value));

    public static implicit operator Scaled<T>(double value)
    {
        if (value == 0) return Zero;
        int exponent = Math.ILogB(value);
        return new(T.Of(Math.ScaleB(value, -exponent)), T.Of(exponent));
    }

    public static Scaled<T> operator +(Scaled<T> a, Scaled<T> b) => a.PlusProduct(b, One).Normalized();

    public static Scaled<T> operator *(Scaled<T> a, Scaled<T> b) =>
        new Scaled<T>(a.Mantissa * b.Mantissa, a.Exponent + b.Exponent).Normalized();

    public static Scaled<T> operator /(Scaled<T> a, Scaled<T> b) =>
        new Scaled<T>(a.Mantissa / b.Mantissa, a.Exponent - b.Exponent).Normalized();

    /// <summary>This + a · b. The mantissa grows by at most 4, so a long sum needs only one <see cref="Normalized"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Scaled<T> PlusProduct(Scaled<T> a, Scaled<T> b)
    {
        T product = a.Exponent + b.Exponent, larger = T.Max(Exponent, product);
        return new(T.MultiplyAdd(a.Mantissa * b.Mantissa, PowerOfTwo(product - larger), Mantissa * PowerOfTwo(Exponent - larger)), larger);
    }

    /// <summary>The same number with its mantissa in [1, 2).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Scaled<T> Normalized()
    {
        T excess = ((Mantissa >>> FractionBits) | T.Of(Shifter)) - T.Of(Shifter + Bias);
        return new((Mantissa & T.Of(BitConverter.Int64BitsToDouble((1L << FractionBits) - 1))) | T.Of(1), Exponent + excess);
    }

    // For a whole power of 0 or less; 0 once it is too small for a double.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T PowerOfTwo(T power) => (T.Max(power, T.Of(-Bias)) + T.Of(Shifter + Bias)) << FractionBits;
}
