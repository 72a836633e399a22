using System.Numerics.Tensors;
using PerfModels.Numerics;

namespace PerfModels.Power;

/// <summary>A fitted power model, and the statistics by which to judge it. Immutable and thread-safe.</summary>
public sealed class PowerFit : TabularResult
{
    // The usual rule of thumb.
    internal const double HighVarianceInflation = 10;

    internal PowerFit(
        PowerModel model, PowerForm? form, LinearFit regression, ImmutableArray<double> measured, CrossValidationResult? validation,
        ImmutableArray<double> varianceInflation, List<string> warnings)
    {
        (Model, Form, Regression, Measured, CrossValidation, VarianceInflationFactors) =
            (model, form, regression, measured, validation, varianceInflation);
        Error = ErrorMeasures.MeanAbsolutePercentageError(measured.AsSpan(), regression.Fitted.AsSpan());
        StandardErrorOfRegression =
            TensorPrimitives.Distance(measured.AsSpan(), regression.Fitted.AsSpan()) / Math.Sqrt(regression.DegreesOfFreedom);
        string[] inflated = [.. model.Events.Where((_, k) => varianceInflation[k] > HighVarianceInflation).Select(one => $"'{one}'")];
        if (inflated.Length > 0)
            warnings.Add($"The VIF is above 10 for {Wording.List(inflated)}, so the split of power between events is unsure.");
        Warnings = [.. warnings];
    }

    /// <summary>The model.</summary>
    public PowerModel Model { get; }

    /// <summary>The form that was used, never <see cref="PowerForm.Automatic"/>; null for a model that was re-tuned.</summary>
    public PowerForm? Form { get; }

    /// <summary>The regression: the loss, R², errors and p-values, and the fitted watts of each run.</summary>
    public LinearFit Regression { get; }

    /// <summary>The measured watts of each run.</summary>
    public ImmutableArray<double> Measured { get; }

    /// <summary>MAPE on the runs that were fitted, in percent.</summary>
    public double Error { get; }

    /// <summary>SER in watts, with all runs weighed alike.</summary>
    public double StandardErrorOfRegression { get; }

    /// <summary>Each run's prediction with its workload held out, or null where that was skipped or a warning says why not.</summary>
    public CrossValidationResult? CrossValidation { get; }

    /// <summary>MAPE on workloads held out, in percent, or null. This is the error to expect.</summary>
    public double? CrossValidatedError => Model.CrossValidatedError;

    /// <summary>The VIF of the rate of each of the model's <see cref="PowerModel.Events"/>.</summary>
    public ImmutableArray<double> VarianceInflationFactors { get; }

    /// <summary>Reasons to doubt the model, as sentences.</summary>
    public ImmutableArray<string> Warnings { get; }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        .. Model.ToTables(),
        new("Events", [new("Event"), new("VIF", Format: "F2")],
            Model.Events.Select((one, k) => new TableCell[] { one.Name, VarianceInflationFactors[k] })),
        new(
            Invariant($"Fit to {Measured.Length} runs: {(Form is null ? "re-tuned" : $"{Form} form")}, loss {Regression.Loss}"),
            [new("MAPE in sample", "%", "F2"), new("MAPE held out", "%", "F2"), new("SER", "W", "G3"), new("Adjusted R²", Format: "F4")],
            [[Error, CrossValidatedError, StandardErrorOfRegression, Regression.AdjustedRSquared]],
            Warnings),
    ];
}
