using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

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
        double reach = StandardError * CriticalT(Require.OpenFraction(confidence), DegreesOfFreedom);
        return new(Value - reach, Value + reach);
    }

    // MathNet's inverse searches only up to t = 800, which one degree of freedom passes at 99.93%.
    internal static double CriticalT(double confidence, double freedom)
    {
        const double WidestLog = 40;
        if (!(freedom >= 1)) throw Require.OutOfRange(nameof(DegreesOfFreedom), of: null, freedom, "1 or more");
        return Math.Exp(Brent.FindRoot(Excess, -WidestLog, WidestLog, accuracy: 1e-13, maxIterations: 500));

        double Excess(double log) => TwoSidedP(Math.Exp(log), 1, freedom) / (1 - confidence) - 1;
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
