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
        Mean(measured, predicted, absolute: false);

    /// <summary>MAPE: the mean magnitude of <see cref="PercentageError"/>, in percent.</summary>
    /// <inheritdoc cref="MeanPercentageError" path="/param"/>
    public static double MeanAbsolutePercentageError(ReadOnlySpan<double> measured, ReadOnlySpan<double> predicted) =>
        Mean(measured, predicted, absolute: true);

    private static double Mean(ReadOnlySpan<double> measured, ReadOnlySpan<double> predicted, bool absolute)
    {
        if (measured.IsEmpty) throw new ArgumentException("An error needs at least one measurement.", nameof(measured));
        Require.Length(predicted, measured.Length, "one per measurement");
        Require.AllFinite(predicted);
        double sum = 0;
        for (int i = 0; i < measured.Length; i++)
        {
            double error = Percentage(measured[i], predicted[i], i);
            sum += absolute ? Math.Abs(error) : error;
        }
        return sum / measured.Length;
    }

    private static double Percentage(double measured, double predicted, int? index) =>
        double.IsFinite(measured) && measured != 0
            ? 100 * (measured - predicted) / Math.Abs(measured)
            : throw Require.OutOfRange(nameof(measured), of: null, measured, "a finite number other than 0", index);
}
