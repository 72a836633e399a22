using System.Numerics.Tensors;

namespace PerfModels.Numerics;

/// <summary>A fitted linear model and its statistics. Immutable and thread-safe.</summary>
/// <remarks>
/// With weights or a percentage loss, R² and the standard error of regression describe the weighted residuals. For
/// <see cref="RegressionLoss.AbsolutePercentageError"/> the standard errors are the large-sample ones of median regression.
/// </remarks>
public sealed class LinearFit : TabularResult
{
    private const double FullLeverage = 1 - 1e-10;

    // Row j is term j's row of σ·R⁻¹ in the user's units, so the covariance of two coefficients is the dot product of their rows.
    private readonly double[][] covarianceRoot;
    private readonly bool intercept;

    internal LinearFit(
        WeightedDesign design, ImmutableArray<DataSeries> predictors, List<int> columns, LeastSquaresOptions options, List<string> warnings)
    {
        (Loss, intercept, DegreesOfFreedom) = (options.Loss, options.Intercept, design.DegreesOfFreedom);
        bool median = Loss == RegressionLoss.AbsolutePercentageError;
        (double[] solution, Converged) = median ? LeastAbsoluteDeviations.Solve(design) : (design.SolveLeastSquares(), true);
        if (!Converged) warnings.Add("The search for the least absolute error stopped before it had converged.");
        Coefficients = [.. columns.Select(j => j < 0 ? 0 : solution[j] * design.Unscale(j))];
        Fitted = FittedValues(predictors, design.Rows);

        double[] residuals = design.Residuals(solution);
        double squares = TensorPrimitives.SumOfSquares<double>(residuals), deviation = Math.Sqrt(squares / DegreesOfFreedom);
        (RSquared, AdjustedRSquared) = (design.RSquared(squares), design.AdjustedRSquared(squares, intercept));
        StandardErrorOfRegression = deviation / design.ResponseScale;

        double sigma = median ? LeastAbsoluteDeviations.Dispersion(residuals, design.Qr.Count) : deviation;
        covarianceRoot =
            [.. columns.Select(j => j < 0 ? new double[design.Qr.Count] : Times(design.Qr.InverseRow(j), sigma * design.Unscale(j)))];
        var names = predictors.Select(predictor => predictor.Name);
        Estimates = [.. (intercept ? names.Prepend(WeightedDesign.InterceptName) : names)
            .Select((name, j) => new CoefficientEstimate(name, Coefficients[j], Length(covarianceRoot[j]), DegreesOfFreedom))];
        Dropped = [.. Estimates.Where((_, j) => columns[j] < 0).Select(estimate => estimate.Name)];
        RobustEstimates = !median && InflateByLeverage(design.Qr, residuals, warnings)
            ? [.. Estimates.Select(
                (estimate, j) => estimate with { StandardError = columns[j] < 0 ? 0 : Hc3(design, columns[j], residuals) })]
            : [];
        Warnings = [.. warnings];
    }

    /// <summary>What the fit minimised.</summary>
    public RegressionLoss Loss { get; }

    /// <summary>The intercept, if there is one, and then one coefficient per predictor.</summary>
    public ImmutableArray<double> Coefficients { get; }

    /// <summary>The coefficients with classical standard errors, which assume that all rows have the same (weighted) variance.</summary>
    public ImmutableArray<CoefficientEstimate> Estimates { get; }

    /// <summary>The coefficients with HC3 errors, which do not: MacKinnon and White (1985), Journal of Econometrics 29(3).</summary>
    /// <remarks>Empty for an absolute-error loss, and where one row alone decides a coefficient, which a warning then names.</remarks>
    public ImmutableArray<CoefficientEstimate> RobustEstimates { get; }

    /// <summary>The predictors that <see cref="LeastSquaresOptions.DropCollinear"/> left out.</summary>
    public ImmutableArray<string> Dropped { get; }

    /// <summary>The model's value at each row that it was fitted to.</summary>
    public ImmutableArray<double> Fitted { get; }

    /// <summary>
    /// The share of variance explained: about the mean, or about 0 without an intercept. 1 where there is none to explain.
    /// </summary>
    public double RSquared { get; }

    /// <summary>R², less what the number of terms would explain by chance.</summary>
    public double AdjustedRSquared { get; }

    /// <summary>SER: the residuals' standard deviation, in the response's unit, or as a fraction for a percentage loss.</summary>
    public double StandardErrorOfRegression { get; }

    /// <summary>Rows less fitted terms; at least 1.</summary>
    public int DegreesOfFreedom { get; }

    /// <summary>Whether the minimum was reached. Only an absolute-error loss is iterative.</summary>
    public bool Converged { get; }

    /// <summary>Reasons to doubt the fit, as sentences.</summary>
    public ImmutableArray<string> Warnings { get; }

    /// <summary>The model's value at one point. O(p), with no allocation.</summary>
    /// <param name="predictors">One value per predictor, with none for the intercept.</param>
    public double Predict(ReadOnlySpan<double> predictors)
    {
        var slopes = Coefficients.AsSpan()[(intercept ? 1 : 0)..];
        Require.Length(predictors, slopes.Length, "one per predictor");
        return (intercept ? Coefficients[0] : 0) + TensorPrimitives.Dot(slopes, Require.AllFinite(predictors));
    }

    /// <summary>Where a new measurement of weight 1 should fall, if the errors are normal and independent. O(p²).</summary>
    /// <param name="predictors">One value per predictor, with none for the intercept.</param>
    /// <param name="confidence">Above 0 and below 1.</param>
    public ValueRange PredictionInterval(ReadOnlySpan<double> predictors, double confidence = 0.95)
    {
        double value = Predict(predictors);
        double[] terms = intercept ? [1, .. predictors] : [.. predictors], spread = new double[covarianceRoot[0].Length];
        for (int j = 0; j < terms.Length; j++) TensorPrimitives.MultiplyAdd<double>(covarianceRoot[j], terms[j], spread, spread);
        double noise = StandardErrorOfRegression * (Loss == RegressionLoss.SquaredError ? 1 : value);
        return new CoefficientEstimate("Prediction", value, Length([.. spread, noise]), DegreesOfFreedom).Interval(confidence);
    }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            Invariant($"Linear fit to {Fitted.Length} rows ({Loss}): ")
                + Invariant($"R² {RSquared:F4}, adjusted {AdjustedRSquared:F4}, SER {StandardErrorOfRegression:G4}"),
            [new("Term"), new("Coefficient"), new("Standard error"), new("p", Format: "G3"), new("HC3 error"), new("HC3 p", Format: "G3")],
            Estimates.Select((term, j) => new TableCell[]
            {
                term.Name, term.Value, term.StandardError, term.PValue,
                RobustEstimates.ElementAtOrDefault(j)?.StandardError, RobustEstimates.ElementAtOrDefault(j)?.PValue,
            }),
            Warnings),
    ];

    private static double[] Times(double[] values, double factor) => Array.ConvertAll(values, value => value * factor);

    private static double Length(double[] values) => values.Aggregate(0.0, double.Hypot);

    // Divides each residual by 1 − h, which makes it the error that a fit without that row would have made.
    private static bool InflateByLeverage(IncrementalQr qr, double[] residuals, List<string> warnings)
    {
        var leverage = new double[residuals.Length];
        foreach (double[] column in qr.Q) TensorPrimitives.MultiplyAdd<double>(column, column, leverage, leverage);
        int decisive = Array.FindIndex(leverage, value => value > FullLeverage);
        if (decisive >= 0)
        {
            warnings.Add(Invariant($"Row {decisive + 1} alone decides a coefficient, so there are no HC3 errors."));
            return false;
        }
        for (int i = 0; i < residuals.Length; i++) residuals[i] /= 1 - leverage[i];
        return true;
    }

    private static double Hc3(WeightedDesign design, int column, double[] inflatedResiduals)
    {
        var influence = new double[design.Rows];
        design.Qr.Combine(design.Qr.InverseRow(column), influence);
        TensorPrimitives.Multiply<double>(influence, inflatedResiduals, influence);
        return TensorPrimitives.Norm<double>(influence) * design.Unscale(column);
    }

    private ImmutableArray<double> FittedValues(ImmutableArray<DataSeries> predictors, int rows)
    {
        double[] fitted = [.. Enumerable.Repeat(intercept ? Coefficients[0] : 0, rows)];
        for (int j = 0; j < predictors.Length; j++)
            TensorPrimitives.MultiplyAdd(predictors[j].Values.AsSpan(), Coefficients[intercept ? j + 1 : j], fitted, fitted);
        return [.. fitted];
    }
}
