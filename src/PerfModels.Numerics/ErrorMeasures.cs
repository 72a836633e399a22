namespace PerfModels.Numerics;

/// <summary>How far predictions lie from measurements. Every measure takes O(n) time and allocates nothing.</summary>
public static class ErrorMeasures
{
    /// <summary>100 · (measured − predicted) / |measured|, in percent: positive where the prediction is too low.</summary>
    /// <param name="measured">The measurement; finite and not zero.</param>
    /// <param name="predicted">The prediction, in the same unit.</param>
    /// <remarks>The sign convention is that of Walker et al. (2018) and of Bardhan and Menascé (2015).</remarks>
    public static double PercentageError(double measured, double predicted) =>
        Percentage(measured, Require.Finite(predicted), index: null);

    /// <summary>MPE: the mean of <see cref="PercentageError"/>, in percent. Errors of opposite sign cancel, so it shows bias.</summary>
    /// <param name="measured">At least one measurement; each finite and not zero.</param>
    /// <param name="predicted">One prediction per measurement, in the same unit.</param>
    public static double MeanPercentageError(ReadOnlySpan<double> measured, ReadOnlySpan<double> predicted) =>
        Mean(measured, predicted, error => error);

    /// <summary>MAPE: the mean magnitude of <see cref="PercentageError"/>, in percent.</summary>
    /// <inheritdoc cref="MeanPercentageError" path="/param"/>
    public static double MeanAbsolutePercentageError(ReadOnlySpan<double> measured, ReadOnlySpan<double> predicted) =>
        Mean(measured, predicted, Math.Abs);

    /// <summary>The root of the mean square of <see cref="PercentageError"/>, in percent. Large errors count for more.</summary>
    /// <inheritdoc cref="MeanPercentageError" path="/param"/>
    /// <remarks>This is 100 times the RMSE of Jorge and Wille, Equation 9.</remarks>
    public static double RootMeanSquarePercentageError(ReadOnlySpan<double> measured, ReadOnlySpan<double> predicted) =>
        Math.Sqrt(Mean(measured, predicted, error => error * error));

    private static double Mean(ReadOnlySpan<double> measured, ReadOnlySpan<double> predicted, Func<double, double> term)
    {
        if (measured.IsEmpty) throw new ArgumentException("An error needs at least one measurement.", nameof(measured));
        Require.Length(predicted, measured.Length, "one per measurement");
        Require.AllFinite(predicted);
        double sum = 0;
        for (int i = 0; i < measured.Length; i++) sum += term(Percentage(measured[i], predicted[i], i));
        return sum / measured.Length;
    }

    private static double Percentage(double measured, double predicted, int? index) =>
        double.IsFinite(measured) && measured != 0
            ? 100 * (measured - predicted) / Math.Abs(measured)
            : throw Require.OutOfRange(nameof(measured), of: null, measured, "a finite number other than 0", index);
}
