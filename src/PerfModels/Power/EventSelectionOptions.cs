namespace PerfModels.Power;

/// <summary>Settings of <see cref="EventSelection"/>.</summary>
public sealed record EventSelectionOptions
{
    /// <summary>
    /// How many counters can be read at once, the cycle counter included; 6 by default. A derived event uses all of its own.
    /// </summary>
    public int MaxCounters { get; init => field = Require.AtLeast(value, 1, name: nameof(MaxCounters)); } = 6;

    /// <summary>Events that must be in the model, such as the cycle count.</summary>
    public ImmutableArray<string> Forced { get; init => field = Require.Items(value.IsDefault ? [] : value, 0, nameof(Forced)); } = [];

    /// <summary>
    /// Events that must not be, such as those that a simulator lacks. A counter takes with it the events derived from it.
    /// </summary>
    public ImmutableArray<string> Excluded { get; init => field = Require.Items(value.IsDefault ? [] : value, 0, nameof(Excluded)); } = [];

    /// <summary>An event is passed over if it would take the events' mean VIF above this. 10 by default; infinity sets no limit.</summary>
    public double MaxVarianceInflation
    {
        get;
        init => field = value >= 1 ? value : throw Require.OutOfRange(nameof(MaxVarianceInflation), of: null, value, "1 or more");
    } = PowerFit.HighVarianceInflation;

    /// <summary>The form and the loss. Its <see cref="PowerFitOptions.Events"/> are the candidates.</summary>
    public PowerFitOptions Fit { get; init => field = value ?? throw new ArgumentNullException(nameof(Fit)); } = new();
}
