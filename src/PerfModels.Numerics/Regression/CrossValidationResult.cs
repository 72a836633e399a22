namespace PerfModels.Numerics;

/// <summary>Each row's prediction by a model that never saw its group. Immutable and thread-safe.</summary>
public sealed class CrossValidationResult : TabularResult
{
    internal CrossValidationResult(
        ImmutableArray<double> measured, ImmutableArray<double> predicted, ImmutableArray<string> groups, int folds)
    {
        (Measured, Predicted, Groups, Folds) = (measured, predicted, groups, folds);
        double distance = measured.Zip(predicted, (real, guess) => real - guess).Aggregate(0.0, double.Hypot), mean = measured.Average();
        RootMeanSquareError = distance / Math.Sqrt(measured.Length);
        RSquared = new DataSeries(nameof(measured), measured.AsSpan()).IsConstant
            ? 0
            : 1 - Math.Pow(distance / measured.Select(value => value - mean).Aggregate(0.0, double.Hypot), 2);
    }

    /// <summary>The measurement in each row.</summary>
    public ImmutableArray<double> Measured { get; }

    /// <summary>The held-out prediction for each row.</summary>
    public ImmutableArray<double> Predicted { get; }

    /// <summary>Each row's group.</summary>
    public ImmutableArray<string> Groups { get; }

    /// <summary>How many fits were made.</summary>
    public int Folds { get; }

    /// <summary>MAPE over all rows, in percent.</summary>
    /// <exception cref="ArgumentException">A measurement is 0.</exception>
    public double MeanAbsolutePercentageError => ErrorMeasures.MeanAbsolutePercentageError(Measured.AsSpan(), Predicted.AsSpan());

    /// <summary>MPE over all rows, in percent: positive where the predictions are too low.</summary>
    /// <exception cref="ArgumentException">A measurement is 0.</exception>
    public double MeanPercentageError => ErrorMeasures.MeanPercentageError(Measured.AsSpan(), Predicted.AsSpan());

    /// <summary>RMSE over all rows, in the measurements' unit.</summary>
    public double RootMeanSquareError { get; }

    /// <summary>The share of variance explained out of sample: below 0 where the mean does better, and 0 where there is none.</summary>
    public double RSquared { get; }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables()
    {
        string error = Measured.Contains(0)
            ? Invariant($"RMSE {RootMeanSquareError:G4}")
            : Invariant($"MAPE {MeanAbsolutePercentageError:F2}%");
        return
        [
            new(
                Invariant($"Cross-validation in {Folds} folds: {error}, R² {RSquared:F4}"),
                [new("Held out"), new("Rows"), new("MPE", "%", "F2"), new("MAPE", "%", "F2")],
                Enumerable.Range(0, Groups.Length).GroupBy(row => Groups[row]).Select(GroupRow)),
        ];
    }

    private TableCell[] GroupRow(IGrouping<string, int> rows)
    {
        if (rows.Any(row => Measured[row] == 0)) return [rows.Key, rows.Count(), default, default];
        double[] errors = [.. rows.Select(row => ErrorMeasures.PercentageError(Measured[row], Predicted[row]))];
        return [rows.Key, errors.Length, errors.Average(), errors.Average(Math.Abs)];
    }
}
