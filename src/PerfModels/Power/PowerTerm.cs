namespace PerfModels.Power;

/// <summary>One term of a power model: coefficient · event rate · fᵃ · Vᵇ · Tᶜ watts, with f in hertz, V in volts and T in °C.</summary>
/// <param name="Coefficient">The finite factor in front.</param>
/// <param name="Event">The event whose rate per second it multiplies, or null for a static term.</param>
public sealed record PowerTerm(double Coefficient, PowerEvent? Event = null)
{
    private const int LargestExponent = 8;

    /// <summary>The finite factor in front, in watts over the units of the others: joules an event, for a rate alone.</summary>
    public double Coefficient { get; init => field = Require.Finite(value, name: nameof(Coefficient)); } = Require.Finite(Coefficient);

    /// <summary>The power a of the frequency, from −8 to 8.</summary>
    public int FrequencyExponent
    {
        get;
        init => field = Require.InRange(value, -LargestExponent, LargestExponent, name: nameof(FrequencyExponent));
    }

    /// <summary>The power b of the voltage, from 0 to 8.</summary>
    public int VoltageExponent { get; init => field = Require.InRange(value, 0, LargestExponent, name: nameof(VoltageExponent)); }

    /// <summary>The power c of the temperature, from 0 to 8.</summary>
    public int TemperatureExponent { get; init => field = Require.InRange(value, 0, LargestExponent, name: nameof(TemperatureExponent)); }

    /// <summary>The coefficient's standard error (HC3 where the fit has one), or null.</summary>
    public double? StandardError
    {
        get;
        init => field = value is double error ? Require.NonNegative(error, name: nameof(StandardError)) : null;
    }

    /// <summary>The product without its coefficient, such as "[0x11] V^2", or "1".</summary>
    public string Name
    {
        get
        {
            string?[] factors =
                [Event is null ? null : $"[{Event}]", Show("f", FrequencyExponent), Show("V", VoltageExponent),
                    Show("T", TemperatureExponent)];
            return string.Join(" ", factors.OfType<string>().DefaultIfEmpty("1"));
        }
    }

    /// <summary>The coefficient and the name, whatever the culture.</summary>
    public override string ToString() => Invariant($"{Coefficient:G6} × {Name}");

    /// <summary>fᵃ · Vᵇ · Tᶜ, at a point that has the values that the term uses.</summary>
    internal double Factor(in OperatingPoint point) =>
        Raise(point.Frequency.GetValueOrDefault(), FrequencyExponent)
        * Raise(point.Voltage.GetValueOrDefault(), VoltageExponent)
        * Raise(point.Temperature.GetValueOrDefault(), TemperatureExponent);

    private static double Raise(double value, int exponent)
    {
        double result = 1;
        for (int i = Math.Abs(exponent); i > 0; i--) result *= value;
        return exponent < 0 ? 1 / result : result;
    }

    private static string? Show(string symbol, int exponent) =>
        exponent switch { 0 => null, 1 => symbol, _ => Invariant($"{symbol}^{exponent}") };
}
