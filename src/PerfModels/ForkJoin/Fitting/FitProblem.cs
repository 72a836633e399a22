using PerfModels.Numerics;

namespace PerfModels.ForkJoin;

/// <summary>Turns values of the unknowns into predictions of the measurements, and searches for the best.</summary>
internal sealed class FitProblem
{
    private const int MostFolds = 5;

    // Derivatives, which reveal unknowns that trade off, need a solution far more precise than their step.
    private static readonly ForkJoinOptions Precise = new() { Tolerance = 1e-9 };
    private static readonly NonlinearFitOptions Search = new() { Tolerance = 1e-7, DifferenceStep = 1e-3 };

    private readonly ImmutableArray<ForkJoinUnknown> unknowns;
    private readonly ForkJoinFitOptions options;
    private readonly CancellationToken cancellationToken;

    public FitProblem(
        ForkJoinModel model, ImmutableArray<ForkJoinUnknown> unknowns, ForkJoinFitOptions options, CancellationToken cancellationToken)
    {
        (this.unknowns, this.options, this.cancellationToken) = (unknowns, options, cancellationToken);
        Guesses = [.. unknowns.Select(unknown => Require.Positive(unknown.ValueIn(model), $"the {unknown.Name}", "The first guess"))];
    }

    public ImmutableArray<double> Guesses { get; }

    public ForkJoinModel Apply(ForkJoinModel conditions, ReadOnlySpan<double> values)
    {
        var draft = new ModelDraft(conditions);
        for (int i = 0; i < values.Length; i++) unknowns[i].Scale(draft, values[i] / Guesses[i]);
        return draft.Build();
    }

    /// <summary>One result for each measurement.</summary>
    public ForkJoinResult[] Solve(ImmutableArray<ForkJoinMeasurement> measurements, ReadOnlySpan<double> values)
    {
        var solved = new Dictionary<ForkJoinModel, ForkJoinResult>();
        foreach (var conditions in measurements.Select(measurement => measurement.Conditions).Distinct())
            solved[conditions] = Apply(conditions, values).Solve(Precise, cancellationToken);
        return [.. measurements.Select(measurement => solved[measurement.Conditions])];
    }

    public NonlinearFit Fit(ImmutableArray<ForkJoinMeasurement> measurements, ImmutableArray<double> start, NonlinearFitMethod method,
        IProgress<double>? progress) =>
        NonlinearFit.Fit(
            unknowns.Select((unknown, i) => FitParameter.Positive(unknown.Name, start[i])),
            measurements.Length,
            (values, residuals) => Residuals(measurements, values, residuals),
            Search with { Method = method, MaxEvaluations = options.MaxEvaluations },
            progress,
            cancellationToken);

    /// <summary>
    /// The mean relative error, in percent, of predictions for conditions left out of the fit; null with too little data.
    /// </summary>
    public double? CrossValidate(ImmutableArray<ForkJoinMeasurement> measurements, ImmutableArray<double> best)
    {
        var folds = measurements.GroupBy(measurement => measurement.Conditions).Index()
            .GroupBy(run => run.Index % MostFolds, run => run.Item).Select(fold => fold.SelectMany(run => run).ToImmutableArray())
            .ToArray();
        if (measurements.Length - folds.Max(fold => fold.Length) < unknowns.Length) return null;
        double errors = 0;
        foreach (var fold in folds)
        {
            // The minimum moves little, so the quicker search finds it.
            var values = Fit([.. measurements.Except(fold)], best, NonlinearFitMethod.LevenbergMarquardt, progress: null).Values;
            errors += fold.Zip(Predict(fold, values.AsSpan()), (measured, predicted) => Math.Abs(predicted / measured.ResponseTime - 1))
                .Sum();
        }
        return double.IsFinite(errors) ? 100 * errors / measurements.Length : null;
    }

    private void Residuals(ImmutableArray<ForkJoinMeasurement> measurements, ReadOnlySpan<double> values, Span<double> residuals)
    {
        double[] predictions = Predict(measurements, values);
        foreach (var (i, measured) in measurements.Index())
            residuals[i] = (predictions[i] - measured.ResponseTime) / (options.RelativeErrors ? measured.ResponseTime : 1);
    }

    private double[] Predict(ImmutableArray<ForkJoinMeasurement> measurements, ReadOnlySpan<double> values)
    {
        try
        {
            return [.. Solve(measurements, values).Zip(measurements, (result, measured) => result.Class(measured.ClassName).ResponseTime)];
        }
        catch (ArgumentException)
        {
            // These values overload an open class, or are otherwise no model at all; the search steps back from them.
            return [.. measurements.Select(_ => double.NaN)];
        }
    }
}
