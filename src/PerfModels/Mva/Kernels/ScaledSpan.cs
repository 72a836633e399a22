using System.Runtime.CompilerServices;

namespace PerfModels.Mva;

/// <summary>A run of <see cref="Scaled{T}"/> numbers, with mantissas and exponents apart so that lanes can load them.</summary>
internal readonly ref struct ScaledSpan
{
    public const int BytesPerItem = 2 * sizeof(double);

    private readonly Span<double> mantissas, exponents;

    /// <summary>Takes <paramref name="length"/> zeros from the workspace.</summary>
    public ScaledSpan(MvaWorkspace workspace, long length)
    {
        mantissas = workspace.Take<double>(length);
        exponents = workspace.Take<double>(length);
        Clear();
    }

    public Scaled this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Load<OneLane>(index);
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => Store(index, value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Scaled<T> Load<T>(int index) where T : unmanaged, ILanes<T> => new(Lanes.At<T>(mantissas, index), Lanes.At<T>(exponents, index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store<T>(int index, Scaled<T> value) where T : unmanaged, ILanes<T>
    {
        Lanes.At<T>(mantissas, index) = value.Mantissa;
        Lanes.At<T>(exponents, index) = value.Exponent;
    }

    public void Clear()
    {
        mantissas.Fill(Scaled.Zero.Mantissa.Value);
        exponents.Fill(Scaled.Zero.Exponent.Value);
    }

    public void CopyTo(ScaledSpan target)
    {
        mantissas.CopyTo(target.mantissas);
        exponents.CopyTo(target.exponents);
    }
}

internal static class ScaledExtensions
{
    /// <summary>The nearest double: 0 or infinity beyond its range.</summary>
    public static double ToDouble(this Scaled value) =>
        Math.ScaleB(value.Mantissa.Value, (int)Math.Clamp(value.Exponent.Value, -4096, 4096));
}
