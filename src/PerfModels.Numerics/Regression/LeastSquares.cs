namespace PerfModels.Numerics;

/// <summary>Linear regression by QR factorisation of scaled columns, so the predictors' units do not matter.</summary>
public static class LeastSquares
{
    /// <summary>Fits response ≈ intercept + Σ coefficient · predictor. O(n·p²) time and O(n·p) memory for n rows and p terms.</summary>
    /// <param name="predictors">Series with distinct names and one value per row.</param>
    /// <param name="response">What to predict, with more rows than there are terms.</param>
    /// <param name="options">The loss, the weights and the intercept; by default, ordinary least squares with an intercept.</param>
    /// <exception cref="ArgumentException">
    /// There are too few rows, or a predictor is collinear with others. The message names them.
    /// </exception>
    public static LinearFit Fit(IEnumerable<DataSeries> predictors, ReadOnlySpan<double> response, LeastSquaresOptions? options = null)
    {
        options ??= new();
        var design = new WeightedDesign(response, options);
        var all = DataSeries.Aligned(predictors, response.Length, nameof(predictors));
        int terms = design.Qr.Count + all.Length;
        if (terms == 0) throw new ArgumentException("A fit without an intercept needs at least one predictor.", nameof(predictors));
        if (!options.DropCollinear && design.Rows <= terms) throw TooFewRows(design.Rows, terms, nameof(response));

        List<int> columns = options.Intercept ? [0] : [];
        List<string> warnings = [];
        foreach (var predictor in all)
        {
            bool added = design.TryAdd(predictor.Name, predictor.Values.AsSpan());
            columns.Add(added ? design.Qr.Count - 1 : -1);
            if (added) continue;
            string why = design.DescribeDependence(predictor);
            warnings.Add(options.DropCollinear
                ? $"{why}, so it was left out."
                : throw new ArgumentException($"{why}, so its coefficient cannot be found. Leave it out.", nameof(predictors)));
        }
        return design.DegreesOfFreedom > 0
            ? new LinearFit(design, all, columns, options, warnings)
            : throw TooFewRows(design.Rows, terms, nameof(response));
    }

    /// <summary>Predicts each group of rows from a fit to all the others. It costs one <see cref="Fit"/> per group.</summary>
    /// <param name="predictors">Series with distinct names and one value per row.</param>
    /// <param name="response">What to predict.</param>
    /// <param name="groups">Each row's group, such as its workload. Null holds out one row at a time.</param>
    /// <param name="options">As for <see cref="Fit"/>.</param>
    /// <param name="maxFolds">The most fits to make, 2 or more. Beyond it, several groups are held out at once.</param>
    /// <param name="progress">Told the fraction of folds done.</param>
    /// <param name="cancellationToken">Checked before each fold.</param>
    public static CrossValidationResult CrossValidate(
        IEnumerable<DataSeries> predictors, ReadOnlySpan<double> response, IEnumerable<string>? groups = null,
        LeastSquaresOptions? options = null, int maxFolds = 100,
        IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        var settings = options ?? new();
        var all = DataSeries.Aligned(predictors, response.Length, nameof(predictors));
        var measured = new DataSeries(nameof(response), response);
        return CrossValidation.Run(
            response, groups, (training, heldOut) => PredictHeldOut(all, measured, settings, training, heldOut),
            maxFolds, progress, cancellationToken);
    }

    internal static double[] PredictHeldOut(
        ImmutableArray<DataSeries> predictors, DataSeries response, LeastSquaresOptions options, int[] training, int[] heldOut)
    {
        var fit = Fit(
            predictors.Select(series => series.Rows(training)), response.Rows(training).Values.AsSpan(),
            ForRows(options, response, training));
        return Array.ConvertAll(heldOut, row => fit.Predict([.. predictors.Select(series => series.Values[row])]));
    }

    internal static LeastSquaresOptions ForRows(LeastSquaresOptions options, DataSeries response, int[] rows)
    {
        if (options.Weights.IsEmpty) return options;
        Require.Length(options.Weights.AsSpan(), response.Values.Length, "one per row", nameof(options.Weights));
        return options with { Weights = [.. rows.Select(row => options.Weights[row])] };
    }

    private static ArgumentException TooFewRows(int rows, int terms, string argument) =>
        new(Invariant($"There are too few rows: {rows} for {terms} terms. A fit needs more rows than terms."), argument);
}
