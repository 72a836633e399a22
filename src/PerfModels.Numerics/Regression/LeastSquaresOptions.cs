namespace PerfModels.Numerics;

/// <summary>What a linear fit minimises.</summary>
public enum RegressionLoss
{
    /// <summary>The sum of squared errors: ordinary least squares. Large responses count most.</summary>
    SquaredError,

    /// <summary>The sum of squared percentage errors: least squares with weights 1 / response².</summary>
    SquaredPercentageError,

    /// <summary>The sum of absolute percentage errors, and so the MAPE. A few wild rows barely move it.</summary>
    AbsolutePercentageError,
}

/// <summary>Settings of <see cref="LeastSquares"/>.</summary>
public sealed record LeastSquaresOptions
{
    /// <summary>Whether a constant term, named "Intercept", comes before the predictors. True by default.</summary>
    public bool Intercept { get; init; } = true;

    /// <summary>What to minimise; squared error by default. The percentage losses need responses other than 0.</summary>
    public RegressionLoss Loss { get; init => field = Require.Defined(value, nameof(Loss)); }

    /// <summary>A weight above 0 for each row's loss, such as 1 / variance. Empty, the default, weighs all rows alike.</summary>
    public ImmutableArray<double> Weights { get; init => field = [.. Require.AllPositive(value.AsSpan(), name: nameof(Weights))]; } = [];

    /// <summary>
    /// Whether a predictor that is a combination of earlier ones gets a coefficient of 0 and a warning. By default it is an error.
    /// </summary>
    public bool DropCollinear { get; init; }
}
