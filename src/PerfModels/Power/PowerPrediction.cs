namespace PerfModels.Power;

/// <summary>The predicted power and energy of one run. Immutable and thread-safe.</summary>
public sealed class PowerPrediction : TabularResult
{
    private readonly PowerModel model;
    private readonly PowerEstimate estimate;

    internal PowerPrediction(
        PowerModel model, WorkloadRun run, OperatingPoint point, PowerEstimate estimate,
        ImmutableArray<PowerComponent> components, ImmutableArray<string> warnings) =>
        (this.model, Run, Point, this.estimate, Components, Warnings) = (model, run, point, estimate, components, warnings);

    /// <summary>The run that was predicted.</summary>
    public WorkloadRun Run { get; }

    /// <summary>The run's conditions, with any voltage that the model assumed.</summary>
    public OperatingPoint Point { get; }

    /// <summary>The predicted power in watts, never below 0.</summary>
    public double Power => estimate.Power;

    /// <summary>The static power and then each event's, which sum to <see cref="Power"/>.</summary>
    public ImmutableArray<PowerComponent> Components { get; }

    /// <summary>Joules over the run, or null where it has no time.</summary>
    public double? Energy => Run.Time is double seconds ? estimate.Energy(seconds) : null;

    /// <summary>The energy times the time, in joule-seconds, or null where the run has no time.</summary>
    public double? EnergyDelayProduct => Run.Time is double seconds ? estimate.EnergyDelayProduct(seconds) : null;

    /// <summary>Whether an input lies outside the training data. <see cref="Warnings"/> says which.</summary>
    public bool Extrapolates => estimate.Extrapolates;

    /// <summary>Reasons to doubt the prediction, as sentences.</summary>
    public ImmutableArray<string> Warnings { get; }

    /// <summary>Where the measured power should fall, in watts, or null where the model has no held-out errors.</summary>
    /// <param name="confidence">Above 0 and below 1.</param>
    public ValueRange? Interval(double confidence = 0.95) => model.PredictionInterval(Power, confidence);

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            Invariant($"Power of {Run}: {Power:G4} W")
                + (Interval() is var (lower, upper) ? Invariant($" (95% within {lower:G4} to {upper:G4})") : "")
                + (Energy is null ? "" : Invariant($", {Energy:G4} J")),
            [new("Component"), new("Power", "W", "F4"), new("Share", "%", "F1")],
            Components.Select(part => new TableCell[] { part.Name, part.Power, Power > 0 ? 100 * part.Power / Power : default(TableCell) }),
            Warnings),
    ];
}
