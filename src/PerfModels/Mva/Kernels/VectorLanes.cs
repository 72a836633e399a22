using System.Numerics;

namespace PerfModels.Mva;

/// <summary>The runtime's usual vector: four doubles with AVX2, two on Arm.</summary>
internal readonly struct VectorLanes(Vector<double> value) : ILanes<VectorLanes>
{
    public readonly Vector<double> Value = value;

    public static int Count => Vector<double>.Count;
    public static VectorLanes Indices => new(Vector<double>.Indices);
    public static VectorLanes Of(double value) => new(new Vector<double>(value));
    public static VectorLanes operator +(VectorLanes a, VectorLanes b) => new(a.Value + b.Value);
    public static VectorLanes operator -(VectorLanes a, VectorLanes b) => new(a.Value - b.Value);
    public static VectorLanes operator *(VectorLanes a, VectorLanes b) => new(a.Value * b.Value);
    public static VectorLanes operator /(VectorLanes a, VectorLanes b) => new(a.Value / b.Value);
    public static VectorLanes operator &(VectorLanes a, VectorLanes b) => new(a.Value & b.Value);
    public static VectorLanes operator |(VectorLanes a, VectorLanes b) => new(a.Value | b.Value);
    public static VectorLanes operator <<(VectorLanes a, int bits) => new(a.Value << bits);
    public static VectorLanes operator >>>(VectorLanes a, int bits) => new(a.Value >>> bits);
    public static VectorLanes MultiplyAdd(VectorLanes a, VectorLanes b, VectorLanes c) =>
        new(Vector.MultiplyAddEstimate(a.Value, b.Value, c.Value));
    public static VectorLanes Max(VectorLanes a, VectorLanes b) => new(Vector.MaxNative(a.Value, b.Value));
    public static VectorLanes Min(VectorLanes a, VectorLanes b) => new(Vector.MinNative(a.Value, b.Value));
    public static VectorLanes Abs(VectorLanes a) => new(Vector.Abs(a.Value));
    public static bool AllAtMost(VectorLanes a, VectorLanes b) => Vector.LessThanOrEqualAll(a.Value, b.Value);
}
