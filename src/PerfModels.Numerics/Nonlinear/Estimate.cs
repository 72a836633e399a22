namespace PerfModels.Numerics;

/// <summary>A fitted quantity and its confidence interval.</summary>
/// <param name="Value">The best estimate.</param>
/// <param name="StandardError">Its standard error; infinite where the data do not determine it.</param>
/// <param name="Lower">The lower end of the interval, cut off at the least possible value.</param>
/// <param name="Upper">The upper end of the interval, cut off at the greatest possible value.</param>
public readonly record struct Estimate(double Value, double StandardError, double Lower, double Upper)
{
    /// <summary>The value and its interval, whatever the current culture.</summary>
    public override string ToString() => Invariant($"{Value:G5} ({Lower:G5} to {Upper:G5})");
}
