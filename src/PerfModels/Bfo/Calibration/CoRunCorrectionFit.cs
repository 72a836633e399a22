using PerfModels.Numerics;

namespace PerfModels.Bfo;

/// <summary>A <see cref="CoRunCorrection"/> fitted to measured runs of three or more jobs. Immutable and thread-safe.</summary>
/// <remarks>It minimises the squared logarithm of predicted over measured slowdown, so that the slowest runs do not rule it.</remarks>
public sealed class CoRunCorrectionFit : TabularResult
{
    private const int MostFolds = 10;

    private readonly ImmutableArray<MixSlowdown> mixes;
    private readonly CoRunCorrectionForm form;
    private readonly double[] sums;
    private readonly InterferenceMatrix pairs;

    private CoRunCorrectionFit(InterferenceMatrix matrix, ImmutableArray<MixSlowdown> mixes, CoRunCorrectionForm form)
    {
        (this.mixes, this.form, pairs) = (mixes, form, matrix);
        sums = [.. mixes.Select(mix => matrix.SumOfCoefficients(mix.Job, mix.Beside))];
        int[] rows = [.. Enumerable.Range(0, mixes.Length)];
        double[] measured = [.. mixes.Select(mix => mix.Slowdown)];

        var fit = FitTo(rows);
        Parameter = fit.Estimates[0];
        Matrix = matrix.WithCorrection(new(form, Parameter.Value));
        Error = ErrorMeasures.MeanAbsolutePercentageError(measured, Predict(Parameter.Value, rows));
        UncorrectedError = ErrorMeasures.MeanAbsolutePercentageError(measured, Predict(0, rows));

        // The jobs of one run share its luck, so they are held out together.
        string[] runs = [.. mixes.Select(mix => MixSlowdown.Key(mix.Beside.Append(mix.Job).Order(StringComparer.Ordinal)))];
        CrossValidatedError = runs.Distinct().Count() < 2
            ? null
            : CrossValidation.Run(measured, runs, (training, heldOut) => Predict(FitTo(training).Values[0], heldOut), MostFolds)
                .MeanAbsolutePercentageError;
        Warnings = CrossValidatedError >= UncorrectedError
            ? [.. fit.Warnings, "On runs that it was not fitted to, the correction does no better than the plain sum over pairs."]
            : fit.Warnings;
    }

    /// <summary>The matrix, with the fitted correction in place of any that it had.</summary>
    public InterferenceMatrix Matrix { get; }

    /// <summary>α or γ, with its 95% confidence interval.</summary>
    public Estimate Parameter { get; }

    /// <summary>The mean absolute error of the corrected predictions on the fitted runs, in percent.</summary>
    public double Error { get; }

    /// <summary>The mean absolute error, in percent, of the plain sum over pairs.</summary>
    public double UncorrectedError { get; }

    /// <summary>The mean absolute error, in percent, on mixes held out of the fit; null where there is only one mix.</summary>
    public double? CrossValidatedError { get; }

    /// <summary>Reasons to doubt the correction, as sentences.</summary>
    public ImmutableArray<string> Warnings { get; }

    /// <summary>Fits the correction's one parameter, in time linear in the runs.</summary>
    /// <param name="matrix">A matrix that has every pair of a measured job and its neighbours.</param>
    /// <param name="mixes">The measured runs. At least one must have two or more neighbours.</param>
    /// <param name="form">The default leaves pairs as they were measured; <see cref="CoRunCorrectionForm.Logarithmic"/> fits γ.</param>
    public static CoRunCorrectionFit Fit(
        InterferenceMatrix matrix, IEnumerable<MixSlowdown> mixes, CoRunCorrectionForm form = CoRunCorrectionForm.HigherOrder)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        var runs = Require.Items(mixes, least: 0);
        return runs.Any(mix => mix.Beside.Length > 1)
            ? new(matrix, runs, Require.Defined(form))
            : throw new ArgumentException("A correction needs at least one run of three or more jobs.", nameof(mixes));
    }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables()
    {
        string heldOut = CrossValidatedError is null ? "" : Invariant($", {CrossValidatedError:F1}% cross-validated");
        return
        [
            new(
                $"Fitted correction: {Matrix.Correction}",
                [new("Job"), new("Beside"), Slowdown("Measured"), Slowdown("Sum of pairs"), Slowdown("Corrected")],
                mixes.Select((mix, row) => new TableCell[]
                {
                    mix.Job, string.Join(" + ", mix.Beside), mix.Slowdown, Predict(0, row), Predict(Parameter.Value, row),
                }),
                [Invariant($"Mean absolute error: {UncorrectedError:F1}% uncorrected, {Error:F1}% corrected{heldOut}."), .. Warnings]),
        ];

        static TableColumn Slowdown(string name) => new(name, Format: "F3");
    }

    private double Predict(double parameter, int row) => pairs.Corrected(new(form, parameter), sums[row], mixes[row].Beside.Length);

    private double[] Predict(double parameter, int[] rows) => [.. rows.Select(row => Predict(parameter, row))];

    private NonlinearFit FitTo(int[] rows) => NonlinearFit.Fit(
        [new(form == CoRunCorrectionForm.Logarithmic ? "γ" : "α", 0, -CoRunCorrection.LargestParameter, CoRunCorrection.LargestParameter)],
        rows.Length,
        (values, residuals) =>
        {
            for (int i = 0; i < rows.Length; i++) residuals[i] = Math.Log(Predict(values[0], rows[i])) - Math.Log(mixes[rows[i]].Slowdown);
        });
}
