namespace PerfModels.Power;

/// <summary>A power model at one operating point: a constant, plus an energy for each counted event. Immutable and thread-safe.</summary>
/// <remarks>A machine's power is <see cref="StaticPower"/> plus the <see cref="DynamicPower(CounterRates)"/> of each job on it.</remarks>
public sealed class FixedPowerModel : TabularResult
{
    private readonly PowerModel model;

    internal FixedPowerModel(PowerModel model, OperatingPoint point, double staticPower, ImmutableArray<double> joulesPerCount)
    {
        (this.model, Point, JoulesPerCount) = (model, point, joulesPerCount);
        Require.AllFinite(joulesPerCount.AsSpan(), name: nameof(JoulesPerCount));
        StaticPower = staticPower;
        Extrapolates = PowerEstimate.FromSum(staticPower, model.Training?.Outside(point) is not null).Extrapolates;
    }

    /// <summary>The conditions, with any voltage that the model assumed.</summary>
    public OperatingPoint Point { get; }

    /// <summary>Whether the point lies outside the training data, or the static power there is below 0.</summary>
    public bool Extrapolates { get; }

    /// <summary>The watts drawn when no event happens.</summary>
    public double StaticPower { get; }

    /// <summary>The counters, in the order in which span calls take their rates.</summary>
    public ImmutableArray<string> Counters => model.Counters;

    /// <summary>The joules that one count of each of <see cref="Counters"/> costs.</summary>
    public ImmutableArray<double> JoulesPerCount { get; }

    /// <summary>The watts that a job adds. A job that runs s times slower adds 1 / s of this. O(counters), with no allocation.</summary>
    /// <param name="rates">The job's rates, with every one of <see cref="Counters"/>.</param>
    public double DynamicPower(CounterRates rates)
    {
        ArgumentNullException.ThrowIfNull(rates);
        double watts = 0;
        for (int i = 0; i < Counters.Length; i++) watts += JoulesPerCount[i] * rates[Counters[i]];
        return Require.Finite(watts, name: "The power");
    }

    /// <summary>The whole power. O(counters), with no allocation.</summary>
    /// <param name="rates">Events per second, one per item of <see cref="Counters"/>.</param>
    public PowerEstimate Predict(ReadOnlySpan<double> rates)
    {
        model.CheckRates(rates);
        double watts = StaticPower;
        for (int i = 0; i < rates.Length; i++) watts += JoulesPerCount[i] * rates[i];
        return PowerEstimate.FromSum(watts, Extrapolates || !model.CoversRates(rates));
    }

    /// <summary>Many powers, with no allocation.</summary>
    /// <param name="rates">The rows one after another, each with one rate per item of <see cref="Counters"/>.</param>
    /// <param name="estimates">Receives one estimate per row.</param>
    public void Predict(ReadOnlySpan<double> rates, Span<PowerEstimate> estimates)
    {
        model.CheckRows(rates, estimates.Length);
        for (int row = 0; row < estimates.Length; row++) estimates[row] = Predict(rates.Slice(row * Counters.Length, Counters.Length));
    }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            Invariant($"{StaticPower:G5} W static{(Point == default ? "" : $" at {Point}")}"),
            [new("Counter"), new("Energy per count", "J")],
            Counters.Zip(JoulesPerCount, (counter, joules) => new TableCell[] { counter, joules }),
            Extrapolates ? ["The operating point lies outside the training data."] : []),
    ];
}
