namespace PerfModels.Numerics;

/// <summary>Writes one residual per observation: the prediction less the measurement, weighted as the caller sees fit.</summary>
/// <param name="parameters">The values to try, in the order of the fit's parameters and within their bounds.</param>
/// <param name="residuals">Receives the residuals. NaN or infinity marks values at which the model has no answer.</param>
public delegate void ResidualFunction(ReadOnlySpan<double> parameters, Span<double> residuals);

/// <summary>How a <see cref="NonlinearFit"/> searches, and what it minimises.</summary>
public enum NonlinearFitMethod
{
    /// <summary>
    /// The sum of squared residuals, by Levenberg-Marquardt with an active set. Quickest and most precise on smooth models.
    /// </summary>
    LevenbergMarquardt,

    /// <summary>The sum of squared residuals, by Nelder-Mead with restarts. It needs no derivatives.</summary>
    NelderMead,

    /// <summary>The sum of absolute residuals, by Nelder-Mead with restarts. Outliers pull it less.</summary>
    NelderMeadAbsolute,
}

/// <summary>Settings of a <see cref="NonlinearFit"/>.</summary>
public sealed record NonlinearFitOptions
{
    /// <summary>The search. The default is Levenberg-Marquardt.</summary>
    public NonlinearFitMethod Method { get; init => field = Require.Defined(value, nameof(Method)); }

    /// <summary>The search has converged once it lowers the loss by less than this fraction. The default is 10⁻¹².</summary>
    public double Tolerance { get; init => field = Require.OpenFraction(value, name: nameof(Tolerance)); } = 1e-12;

    /// <summary>The search stops, unconverged, after about this many calls of the model. The default is 20,000.</summary>
    public int MaxEvaluations { get; init => field = Require.AtLeast(value, 1, name: nameof(MaxEvaluations)); } = 20_000;

    /// <summary>The relative step of numerical derivatives. The default is 10⁻⁵; raise it for a model with few exact digits.</summary>
    public double DifferenceStep { get; init => field = Require.OpenFraction(value, name: nameof(DifferenceStep)); } = 1e-5;

    /// <summary>The coverage of confidence intervals. The default is 0.95.</summary>
    public double Confidence { get; init => field = Require.OpenFraction(value, name: nameof(Confidence)); } = 0.95;
}
