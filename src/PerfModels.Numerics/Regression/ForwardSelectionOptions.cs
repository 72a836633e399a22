namespace PerfModels.Numerics;

/// <summary>Settings of <see cref="ForwardSelection"/>.</summary>
public sealed record ForwardSelectionOptions
{
    /// <summary>Predictors that are in the model from the start. None by default.</summary>
    public ImmutableArray<DataSeries> Forced { get; init => field = Require.Items(value.IsDefault ? [] : value, 0, nameof(Forced)); } = [];

    /// <summary>The most candidates to add, 0 or more; 20 by default.</summary>
    public int MaxSteps { get; init => field = Require.AtLeast(value, 0, name: nameof(MaxSteps)); } = 20;

    /// <summary>Stops before a step that would leave any added predictor with a larger p-value. 0.05 by default; 1 never stops.</summary>
    public double MaxPValue { get; init => field = Require.Fraction(value, name: nameof(MaxPValue)); } = 0.05;

    /// <summary>Given the candidates chosen so far and one more, by position, says whether it may join them. Null admits all.</summary>
    /// <remarks>It is asked about the best candidate first, and only until it admits one.</remarks>
    public Func<IReadOnlyList<int>, int, bool>? Admit { get; init; }

    /// <summary>The intercept, weights and loss. An absolute-error loss selects by squared percentage error, and fits by its own.</summary>
    public LeastSquaresOptions Fit { get; init => field = value ?? throw new ArgumentNullException(nameof(Fit)); } = new();
}
