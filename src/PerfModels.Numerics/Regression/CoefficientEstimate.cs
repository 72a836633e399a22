using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace PerfModels.Numerics;

/// <summary>A fitted coefficient and its uncertainty.</summary>
/// <param name="Name">The predictor that it multiplies.</param>
/// <param name="Value">The estimate, in the response's unit over the predictor's.</param>
/// <param name="StandardError">Its standard error, in the same unit.</param>
/// <param name="DegreesOfFreedom">Rows less terms, for Student's t. Infinity gives the normal distribution.</param>
public sealed record CoefficientEstimate(string Name, double Value, double StandardError, double DegreesOfFreedom)
{
    /// <summary>The two-sided probability of an estimate this far from 0 if the true coefficient were 0.</summary>
    public double PValue => TwoSidedP(Value, StandardError, DegreesOfFreedom);

    /// <summary>The confidence interval.</summary>
    /// <param name="confidence">Above 0 and below 1.</param>
    public ValueRange Interval(double confidence = 0.95)
    {
        double level = (1 + Require.OpenFraction(confidence)) / 2;
        double quantile = double.IsInfinity(DegreesOfFreedom) ? Normal.InvCDF(0, 1, level) : StudentT.InvCDF(0, 1, DegreesOfFreedom, level);
        return new(Value - quantile * StandardError, Value + quantile * StandardError);
    }

    // The tail itself, since 1 − CDF is 0 below 1e-16.
    internal static double TwoSidedP(double value, double standardError, double freedom)
    {
        double t = value == 0 ? 0 : Math.Abs(value / standardError);
        return double.IsInfinity(freedom)
            ? SpecialFunctions.Erfc(t / Constants.Sqrt2)
            : SpecialFunctions.BetaRegularized(freedom / 2, 0.5, freedom / (freedom + t * t));
    }
}
