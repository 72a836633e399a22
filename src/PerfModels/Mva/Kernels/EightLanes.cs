using System.Runtime.Intrinsics;

namespace PerfModels.Mva;

/// <summary>Eight doubles, for CPUs with AVX-512.</summary>
internal readonly struct EightLanes(Vector512<double> value) : ILanes<EightLanes>
{
    public readonly Vector512<double> Value = value;

    public static int Count => 8;
    public static EightLanes Indices => new(Vector512<double>.Indices);
    public static EightLanes Of(double value) => new(Vector512.Create(value));
    public static EightLanes operator +(EightLanes a, EightLanes b) => new(a.Value + b.Value);
    public static EightLanes operator -(EightLanes a, EightLanes b) => new(a.Value - b.Value);
    public static EightLanes operator *(EightLanes a, EightLanes b) => new(a.Value * b.Value);
    public static EightLanes operator /(EightLanes a, EightLanes b) => new(a.Value / b.Value);
    public static EightLanes operator &(EightLanes a, EightLanes b) => new(a.Value & b.Value);
    public static EightLanes operator |(EightLanes a, EightLanes b) => new(a.Value | b.Value);
    public static EightLanes operator <<(EightLanes a, int bits) => new(a.Value << bits);
    public static EightLanes operator >>>(EightLanes a, int bits) => new(a.Value >>> bits);
    public static EightLanes MultiplyAdd(EightLanes a, EightLanes b, EightLanes c) =>
        new(Vector512.MultiplyAddEstimate(a.Value, b.Value, c.Value));
    public static EightLanes Max(EightLanes a, EightLanes b) => new(Vector512.MaxNative(a.Value, b.Value));
    public static EightLanes Min(EightLanes a, EightLanes b) => new(Vector512.MinNative(a.Value, b.Value));
    public static EightLanes Abs(EightLanes a) => new(Vector512.Abs(a.Value));
    public static bool AllAtMost(EightLanes a, EightLanes b) => Vector512.LessThanOrEqualAll(a.Value, b.Value);
}
