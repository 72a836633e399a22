using PerfModels.Numerics;

namespace PerfModels.Scaling;

/// <summary>A fitted law's throughput at one number of cores.</summary>
/// <param name="Cores">The number of cores.</param>
/// <param name="Throughput">The throughput, with the confidence interval of the curve. It assumes that the law is the right one.</param>
/// <param name="Extrapolates">Whether the number of cores lies outside those that were measured.</param>
public readonly record struct ScalingPrediction(double Cores, Estimate Throughput, bool Extrapolates)
{
    /// <summary>The time for one unit of work: in the unit of the measurements, where those were times.</summary>
    public double Time => 1 / Throughput.Value;

    /// <summary>The prediction in words, whatever the current culture.</summary>
    public override string ToString() => Invariant($"{Throughput} at {Cores:G5} cores{(Extrapolates ? ", extrapolated" : "")}");
}
