namespace PerfModels.Power;

/// <summary>What a power model was fitted to, and how well it did on workloads held out. Immutable and thread-safe.</summary>
public sealed record PowerTraining
{
    /// <summary>The frequencies seen, in hertz, or null where the runs had none.</summary>
    public ValueRange? Frequency { get; init => field = Checked(value, nameof(Frequency)); }

    /// <summary>The voltages seen, in volts, or null where the runs had none.</summary>
    public ValueRange? Voltage { get; init => field = Checked(value, nameof(Voltage)); }

    /// <summary>The temperatures seen, in °C, or null where the model does not use them.</summary>
    public ValueRange? Temperature { get; init => field = Checked(value, nameof(Temperature)); }

    /// <summary>The lowest voltage seen at each frequency, or null. A voltage can be usual, and yet not at that frequency.</summary>
    public VoltageTable? LowestVoltages { get; init; }

    /// <summary>The highest voltage seen at each frequency, or null.</summary>
    public VoltageTable? HighestVoltages { get; init; }

    /// <summary>The rates seen, per second, of each of the model's <see cref="PowerModel.Events"/>.</summary>
    public ImmutableArray<ValueRange> Rates
    {
        get;
        init
        {
            field = [.. value.AsSpan()];
            foreach (var range in field) Checked(range, nameof(Rates));
        }
    } = [];

    /// <summary>MAPE on workloads held out, in percent, or null where it was not measured.</summary>
    public double? CrossValidatedError
    {
        get;
        init => field = value is double error ? Require.NonNegative(error, name: nameof(CrossValidatedError)) : null;
    }

    /// <summary>Evenly spaced order statistics of |measured − predicted| / |predicted| on workloads held out, from the least.</summary>
    public ImmutableArray<double> HeldOutErrors
    {
        get;
        init => field = [.. Require.AllNonNegative(value.AsSpan(), name: nameof(HeldOutErrors)).ToArray().Order()];
    } = [];

    internal bool CoversRate(int powerEvent, double rate) => Covers(Rates[powerEvent], rate, slack: 1e-9);

    /// <summary>The quantity that lies outside the training data, or null.</summary>
    internal string? Outside(in OperatingPoint point)
    {
        const double VoltageSlack = 0.005;
        if (!Covers(Frequency, point.Frequency, FrequencyLevels.Slack)) return "frequency";
        if (!Covers(Voltage, point.Voltage, VoltageSlack)) return "voltage";
        if (!Covers(Temperature, point.Temperature, slack: 1e-9)) return "temperature";
        return point.Frequency is double frequency && LowestVoltages is not null && HighestVoltages is not null
            && !Covers(new(LowestVoltages.Nearest(frequency), HighestVoltages.Nearest(frequency)), point.Voltage, VoltageSlack)
            ? "voltage for this frequency"
            : null;
    }

    private static bool Covers(ValueRange? range, double? value, double slack) =>
        range is not var (lower, upper) || value is not double known
        || (known >= lower - slack * Math.Abs(lower) && known <= upper + slack * Math.Abs(upper));

    private static ValueRange? Checked(ValueRange? range, string name) =>
        range is not var (lower, upper) || Require.Finite(lower, name: name) <= Require.Finite(upper, name: name)
            ? range
            : throw new ArgumentException($"{name} has the range {range}, whose lower end is the greater.", name);
}
