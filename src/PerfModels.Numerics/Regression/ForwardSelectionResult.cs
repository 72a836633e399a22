namespace PerfModels.Numerics;

/// <summary>Why a forward selection ended.</summary>
public enum SelectionStop
{
    /// <summary>It took as many steps as were allowed.</summary>
    MaxSteps,

    /// <summary>The next step would have left a p-value above the limit.</summary>
    PValue,

    /// <summary>Every remaining candidate was collinear with the model, or was not admitted.</summary>
    NoCandidate,

    /// <summary>Another term would have left no degree of freedom.</summary>
    TooFewRows,

    /// <summary>Nothing was left to explain.</summary>
    ExactFit,
}

/// <summary>One step of a forward selection, and the model after it.</summary>
/// <param name="Candidate">The position of the added predictor among the candidates.</param>
/// <param name="Name">Its name.</param>
/// <param name="RSquared">R² in sample.</param>
/// <param name="AdjustedRSquared">Adjusted R² in sample.</param>
/// <param name="LargestPValue">The largest classical p-value of the predictors added so far.</param>
public sealed record SelectionStep(int Candidate, string Name, double RSquared, double AdjustedRSquared, double LargestPValue);

/// <summary>The predictors that forward selection chose, in order. Immutable and thread-safe.</summary>
public sealed class ForwardSelectionResult : TabularResult
{
    internal ForwardSelectionResult(ImmutableArray<SelectionStep> steps, SelectionStop stop, int candidateCount, LinearFit fit) =>
        (Steps, Stop, CandidateCount, Fit) = (steps, stop, candidateCount, fit);

    /// <summary>The steps taken; none where no candidate helped.</summary>
    public ImmutableArray<SelectionStep> Steps { get; }

    /// <summary>Why there were no more.</summary>
    public SelectionStop Stop { get; }

    /// <summary>How many candidates there were to choose from.</summary>
    public int CandidateCount { get; }

    /// <summary>The fit to the forced predictors and then the chosen ones.</summary>
    public LinearFit Fit { get; }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            Invariant($"Forward selection from {CandidateCount} candidates, stopped by {Stop}"),
            [new("Added"), new("R²", Format: "F4"), new("Adjusted R²", Format: "F4"), new("Largest p", Format: "G3")],
            Steps.Select(step => new TableCell[] { step.Name, step.RSquared, step.AdjustedRSquared, step.LargestPValue })),
        .. Fit.ToTables(),
    ];
}
