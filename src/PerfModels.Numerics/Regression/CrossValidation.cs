namespace PerfModels.Numerics;

/// <summary>Measures any model on rows that it was not fitted to.</summary>
public static class CrossValidation
{
    /// <summary>Holds out each group of rows in turn, and pools the predictions. Row order has no effect on the folds.</summary>
    /// <param name="measured">The value to predict in each row.</param>
    /// <param name="groups">
    /// Each row's group; there must be at least two. Put rows that resemble each other, such as the runs of one workload, in one group,
    /// or the error will flatter the model. Null makes each row a group.
    /// </param>
    /// <param name="fitAndPredict">Given the training rows and the held-out rows, returns one prediction per held-out row.</param>
    /// <param name="maxFolds">
    /// The most fits to make, 2 or more. Further groups are dealt among the folds in the order of their names.
    /// </param>
    /// <param name="progress">Told the fraction of folds done.</param>
    /// <param name="cancellationToken">Checked before each fold.</param>
    /// <exception cref="ArgumentException">A fold could not be fitted. The message names the group that was held out.</exception>
    public static CrossValidationResult Run(
        ReadOnlySpan<double> measured, IEnumerable<string>? groups, Func<int[], int[], double[]> fitAndPredict, int maxFolds = 100,
        IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(fitAndPredict);
        Require.AllFinite(measured);
        int[] rows = [.. Enumerable.Range(0, measured.Length)];
        var labels = Require.Items(groups ?? rows.Select(row => Invariant($"row {row + 1}")), least: 0, nameof(groups));
        Require.Length(labels.AsSpan(), rows.Length, "one per row", nameof(groups));
        var names = labels.Distinct().Order(StringComparer.Ordinal).Index().ToDictionary(name => name.Item, name => name.Index);
        if (names.Count < 2)
            throw new ArgumentException(
                Invariant($"Cross-validation needs at least 2 groups of rows, and has {names.Count}."), nameof(groups));

        int folds = Math.Min(names.Count, Require.AtLeast(maxFolds, 2));
        int[] foldOf = [.. labels.Select(label => names[label] % folds)];
        var predicted = new double[rows.Length];
        for (int fold = 0; fold < folds; fold++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            int[] heldOut = Array.FindAll(rows, row => foldOf[row] == fold);
            double[] values = Predict(fitAndPredict, Array.FindAll(rows, row => foldOf[row] != fold), [.. heldOut], labels[heldOut[0]]);
            for (int i = 0; i < heldOut.Length; i++) predicted[heldOut[i]] = values[i];
            progress?.Report((fold + 1.0) / folds);
        }
        return new([.. measured], [.. predicted], labels, folds);
    }

    private static double[] Predict(Func<int[], int[], double[]> fitAndPredict, int[] training, int[] heldOut, string group)
    {
        try
        {
            double[] predictions = fitAndPredict(training, heldOut);
            Require.Length(
                Require.AllFinite(predictions, name: nameof(predictions)), heldOut.Length, "one per held-out row", nameof(predictions));
            return predictions;
        }
        catch (ArgumentException error)
        {
            throw new ArgumentException($"With '{group}' held out: {error.Message}", error);
        }
    }
}
