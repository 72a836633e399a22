namespace PerfModels.Power;

/// <summary>The supply voltage at each clock frequency of a processor. Immutable and thread-safe.</summary>
public sealed class VoltageTable : TabularResult
{
    /// <summary>Copies, checks and sorts the levels.</summary>
    /// <param name="levels">At least one level: a frequency in hertz, each different, and a voltage in volts.</param>
    public VoltageTable(params IEnumerable<(double Frequency, double Voltage)> levels)
    {
        var sorted = Require.Items(levels).OrderBy(level => level.Frequency).ToArray();
        Frequencies = [.. sorted.Select(level => Require.Positive(level.Frequency, name: "A frequency"))];
        Voltages = [.. sorted.Select(level => Require.Positive(level.Voltage, name: "A voltage"))];
        for (int i = 1; i < sorted.Length; i++)
        {
            if (Frequencies[i] == Frequencies[i - 1])
                throw new ArgumentException($"{new OperatingPoint(Frequencies[i])} is in the voltage table twice.", nameof(levels));
        }
    }

    /// <summary>The frequencies in hertz, from the lowest.</summary>
    public ImmutableArray<double> Frequencies { get; }

    /// <summary>The voltage at each of <see cref="Frequencies"/>, in volts.</summary>
    public ImmutableArray<double> Voltages { get; }

    /// <summary>The voltage at a frequency, on a straight line between the levels around it. O(log n), with no allocation.</summary>
    /// <param name="frequency">Hertz, within the table or 0.3% beyond it.</param>
    public double VoltageAt(double frequency) =>
        frequency >= Frequencies[0] * (1 - FrequencyLevels.Slack) && frequency <= Frequencies[^1] * (1 + FrequencyLevels.Slack)
            ? Nearest(frequency)
            : throw Require.OutOfRange(
                nameof(frequency), of: null, frequency,
                Invariant($"from {Frequencies[0]} to {Frequencies[^1]} Hz, as in the voltage table, or come with a voltage"));

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
        [new("Voltages", [new("Frequency", "MHz"), new("Voltage", "V")],
            Frequencies.Zip(Voltages, (f, v) => new TableCell[] { f / 1e6, v }))];

    internal double Nearest(double frequency)
    {
        int above = ~Frequencies.AsSpan().BinarySearch(frequency);
        if (above < 0) return Voltages[~above];
        if (above == 0 || above == Frequencies.Length) return Voltages[Math.Max(above - 1, 0)];
        return double.Lerp(
            Voltages[above - 1], Voltages[above], (frequency - Frequencies[above - 1]) / (Frequencies[above] - Frequencies[above - 1]));
    }
}
