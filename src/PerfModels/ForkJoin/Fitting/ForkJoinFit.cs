using PerfModels.Numerics;

namespace PerfModels.ForkJoin;

/// <summary>A <see cref="ForkJoinModel"/> fitted to measured response times. Immutable and thread-safe.</summary>
public sealed class ForkJoinFit : TabularResult
{
    private readonly NonlinearFit fit;
    private readonly ImmutableArray<ForkJoinMeasurement> measurements;

    internal ForkJoinFit(
        ForkJoinModel model, FitProblem problem, ImmutableArray<ForkJoinMeasurement> measurements, IProgress<double>? progress)
    {
        this.measurements = measurements;

        // The search would take any fault in the conditions for a bad guess, so they are solved once where faults are reported.
        problem.Solve(measurements, problem.Guesses.AsSpan());
        fit = problem.Fit(measurements, problem.Guesses, NonlinearFitMethod.NelderMead, progress);
        Model = problem.Apply(model, fit.Values.AsSpan());
        var results = problem.Solve(measurements, fit.Values.AsSpan());
        Predictions = [.. results.Zip(measurements, (result, measured) => result.Class(measured.ClassName).ResponseTime)];
        Error =
            ErrorMeasures.MeanAbsolutePercentageError([.. measurements.Select(measured => measured.ResponseTime)], Predictions.AsSpan());
        CrossValidatedError = problem.CrossValidate(measurements, fit.Values);
        Converged = fit.Converged && Array.TrueForAll(results, result => result.Converged);
        Warnings = [.. fit.Warnings, .. results.SelectMany(result => result.Warnings).Distinct()];
    }

    /// <summary>The model with the fitted values in place.</summary>
    public ForkJoinModel Model { get; }

    /// <summary>Each unknown's value and 95% confidence interval, in the order given.</summary>
    public ImmutableArray<Estimate> Estimates => fit.Estimates;

    /// <summary>The fitted model's response time for each measurement, in seconds.</summary>
    public ImmutableArray<double> Predictions { get; }

    /// <summary>The paper's σ: the mean of |predicted − measured| / measured, in percent.</summary>
    public double Error { get; }

    /// <summary>The same error for conditions left out of the fit, over up to five folds; null if there are too few measurements.</summary>
    public double? CrossValidatedError { get; }

    /// <summary>False if the search, or a solution at its end, stopped at its limit.</summary>
    public bool Converged { get; }

    /// <summary>The names of pairs of unknowns that the measurements cannot tell apart.</summary>
    public ImmutableArray<(string First, string Second)> Indistinguishable => fit.Indistinguishable;

    /// <summary>Reasons to doubt the fit, and what the solver approximated, as sentences.</summary>
    public ImmutableArray<string> Warnings { get; }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables()
    {
        var parameters = fit.ToTables()[0];
        string heldOut = CrossValidatedError is double error ? Invariant($", and {error:F2}% when cross-validated") : "";
        return
        [
            new(parameters.Title, parameters.Columns, parameters.Rows.Select(row => row.ToArray()),
                [Invariant($"The mean relative error is {Error:F2}%{heldOut}."), .. Warnings]),
            new(
                "Measurements",
                [new("Class"), new("Jobs"), new("Measured", "s"), new("Predicted", "s"), new("Error", "%", "F2")],
                measurements.Zip(Predictions, TableCell[] (measured, predicted) =>
                [
                    measured.ClassName, measured.Population,
                    measured.ResponseTime, predicted, ErrorMeasures.PercentageError(measured.ResponseTime, predicted),
                ])),
        ];
    }
}
