namespace PerfModels;

/// <summary>The conditions that a processor runs in. Any of them may be unknown, and by default all are.</summary>
public readonly record struct OperatingPoint
{
    private const double AbsoluteZero = -273.15;

    /// <summary>Checks the values.</summary>
    /// <param name="frequency">The clock, in hertz.</param>
    /// <param name="voltage">The supply, in volts.</param>
    /// <param name="temperature">The chip's temperature, in degrees Celsius.</param>
    public OperatingPoint(double? frequency = null, double? voltage = null, double? temperature = null) =>
        (Frequency, Voltage, Temperature) = (frequency, voltage, temperature);

    /// <summary>The clock in hertz, above 0, or null.</summary>
    public double? Frequency { get; init => field = value is double hertz ? Require.Positive(hertz, name: nameof(Frequency)) : null; }

    /// <summary>The supply in volts, above 0, or null.</summary>
    public double? Voltage { get; init => field = value is double volts ? Require.Positive(volts, name: nameof(Voltage)) : null; }

    /// <summary>The chip's temperature in degrees Celsius, or null.</summary>
    public double? Temperature
    {
        get;
        init => field = value is not double degrees || degrees is > AbsoluteZero and <= double.MaxValue
            ? value
            : throw Require.OutOfRange(nameof(Temperature), of: null, degrees, "a finite number of degrees Celsius above absolute zero");
    }

    /// <summary>The known values with their units, whatever the culture: "1400 MHz, 1.042 V".</summary>
    public override string ToString() =>
        string.Join(", ", new[] { Show(Frequency / 1e6, "MHz"), Show(Voltage, "V"), Show(Temperature, "°C") }.OfType<string>());

    private static string? Show(double? value, string unit) => value is null ? null : Invariant($"{value:G6} {unit}");
}
