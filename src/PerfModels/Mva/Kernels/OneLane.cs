namespace PerfModels.Mva;

/// <summary>A plain double.</summary>
internal readonly struct OneLane(double value) : ILanes<OneLane>
{
    public readonly double Value = value;

    public static int Count => 1;
    public static OneLane Indices => default;
    public static OneLane Of(double value) => new(value);
    public static OneLane operator +(OneLane a, OneLane b) => new(a.Value + b.Value);
    public static OneLane operator -(OneLane a, OneLane b) => new(a.Value - b.Value);
    public static OneLane operator *(OneLane a, OneLane b) => new(a.Value * b.Value);
    public static OneLane operator /(OneLane a, OneLane b) => new(a.Value / b.Value);
    public static OneLane operator &(OneLane a, OneLane b) => OfBits(a.Bits & b.Bits);
    public static OneLane operator |(OneLane a, OneLane b) => OfBits(a.Bits | b.Bits);
    public static OneLane operator <<(OneLane a, int bits) => OfBits(a.Bits << bits);
    public static OneLane operator >>>(OneLane a, int bits) => OfBits(a.Bits >>> bits);
    public static OneLane MultiplyAdd(OneLane a, OneLane b, OneLane c) => new(double.MultiplyAddEstimate(a.Value, b.Value, c.Value));
    public static OneLane Max(OneLane a, OneLane b) => new(double.MaxNative(a.Value, b.Value));
    public static OneLane Min(OneLane a, OneLane b) => new(double.MinNative(a.Value, b.Value));
    public static OneLane Abs(OneLane a) => new(double.Abs(a.Value));
    public static bool AllAtMost(OneLane a, OneLane b) => a.Value <= b.Value;
    private long Bits => BitConverter.DoubleToInt64Bits(Value);
    private static OneLane OfBits(long bits) => new(BitConverter.Int64BitsToDouble(bits));
}
