using PerfModels.Numerics;

namespace PerfModels.Power;

/// <summary>The predicted power of several runs, or of the intervals of one. Immutable and thread-safe.</summary>
public sealed class PowerProfile : TabularResult
{
    internal PowerProfile(ImmutableArray<PowerPrediction> predictions)
    {
        Predictions = predictions;
        Energy = predictions.All(one => one.Energy is not null) ? predictions.Sum(one => one.Energy) : null;
        double[] errors = [.. predictions.Select(Error).OfType<double>()];
        if (errors.Length > 0) (MeanPercentageError, MeanAbsolutePercentageError) = (errors.Average(), errors.Average(Math.Abs));
    }

    /// <summary>One prediction per run, in order.</summary>
    public ImmutableArray<PowerPrediction> Predictions { get; }

    /// <summary>Joules over all the runs, or null where one has no time.</summary>
    public double? Energy { get; }

    /// <summary>MPE over the runs with a measured power, in percent, or null where none has. Positive means too low.</summary>
    public double? MeanPercentageError { get; }

    /// <summary>MAPE over the runs with a measured power, in percent, or null where none has.</summary>
    public double? MeanAbsolutePercentageError { get; }

    /// <summary>Whether any prediction extrapolates.</summary>
    public bool Extrapolates => Predictions.Any(one => one.Extrapolates);

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            Invariant($"Power of {Predictions.Length} runs")
                + (Energy is null ? "" : Invariant($", {Energy:G5} J in all"))
                + (MeanAbsolutePercentageError is null ? "" : Invariant($", MAPE {MeanAbsolutePercentageError:F2}%")),
            [
                new("Workload"), new("Frequency", "MHz"), new("Time", "s"), new("Predicted", "W"), new("Measured", "W"),
                new("Error", "%", "F2"), new("Energy", "J"), new("Extrapolates"),
            ],
            Predictions.Select(one => new TableCell[]
            {
                one.Run.Workload, one.Point.Frequency / 1e6, one.Run.Time, one.Power, one.Run.Power, Error(one), one.Energy,
                one.Extrapolates ? "yes" : null,
            })),
    ];

    private static double? Error(PowerPrediction one) =>
        one.Run.Power is double measured ? ErrorMeasures.PercentageError(measured, one.Power) : null;
}
