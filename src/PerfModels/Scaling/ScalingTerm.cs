namespace PerfModels.Scaling;

/// <summary>A parameter of a scaling law: its name and range, and where to start looking for it on data up to a number of cores.</summary>
internal sealed record ScalingTerm(string Name, double Lower, double Upper, Func<double, double[]> Starts)
{
    private static readonly ScalingTerm Serial = new("serial", 0, 1, most => [0.1 / most, 0.9 / most, 0.01, 0.05, 0.2, 0.5, 0.9]);
    private static readonly ScalingTerm Growth = new("growth", 0, 4, _ => [0.1, 0.5, 1, 2]);
    private static readonly ScalingTerm Coherency = new("coherency", 0, 1, most => [0.01 / most / most, 0.9 / most / most, 0.9 / most]);

    // The loss has a kink, and often a minimum, wherever the core's size passes a measured size of chip.
    private static readonly ScalingTerm CoreSize =
        new("coreSize", 1, 1e15, most => [.. Enumerable.Range(0, 12).Select(step => Math.Pow(most, (step + 0.5) / 12))]);

    public static ScalingTerm[] Of(ScalingLawKind kind) => Require.Defined(kind) switch
    {
        ScalingLawKind.MemoryQueue => [Serial with { Name = "stalledShare" }],
        ScalingLawKind.Universal => [Serial with { Name = "contention" }, Coherency],
        ScalingLawKind.SunNi => [Serial, Growth],
        ScalingLawKind.HillMartySymmetric or ScalingLawKind.HillMartyAsymmetric => [Serial, CoreSize],
        _ => [Serial],
    };

    public void Check(double value)
    {
        if (!(value >= Lower && value <= Upper)) throw Require.OutOfRange(Name, null, value, Invariant($"from {Lower} to {Upper:G3}"));
    }
}
