using System.Globalization;
using System.Text.RegularExpressions;
using PerfModels.Power;

namespace PerfModels.Formats;

/// <summary>What a <see cref="Gem5PowerEquation"/> must know about the simulator.</summary>
public sealed record Gem5EquationOptions
{
    /// <summary>The statistic that holds the simulated time: "simSeconds" by default, and "sim_seconds" in old versions.</summary>
    public string SecondsStatistic { get; init => field = Require.Name(value, nameof(SecondsStatistic)); } = "simSeconds";

    /// <summary>Ticks in a second (simFreq); 10¹² by default.</summary>
    public double TicksPerSecond { get; init => field = Require.Positive(value, name: nameof(TicksPerSecond)); } = 1e12;

    /// <summary>Values to write in as numbers. Those that it leaves out come from gem5's clock_period, voltage and temp.</summary>
    public OperatingPoint Point { get; init; }
}

/// <summary>A power model as the two strings of gem5's <c>MathExprPowerModel</c>, in watts. Immutable and thread-safe.</summary>
/// <remarks>
/// gem5 silently misreads <c>6.07e-10</c> and <c>2*-5</c>, so numbers are plain decimals and no sign follows an operator.
/// </remarks>
public sealed partial class Gem5PowerEquation : TabularResult
{
    private const string Total = "::total";

    private readonly Gem5EquationOptions options;
    private readonly EventMapping mapping;

    /// <summary>Writes the equations.</summary>
    /// <param name="model">The power model.</param>
    /// <param name="mapping">Each of the model's counters in terms of the full paths of gem5's statistics.</param>
    /// <param name="options">The name of the time, the tick rate and any fixed conditions.</param>
    /// <exception cref="ArgumentException">A counter is not mapped, or gem5's equations cannot name one of its statistics.</exception>
    public Gem5PowerEquation(PowerModel model, EventMapping mapping, Gem5EquationOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(mapping);
        (this.mapping, this.options) = (mapping, options ?? new());
        var terms = model.Terms.ToLookup(term => term.Event);
        Static = Polynomial(terms[null]);
        var products = model.Events.Select(one => $"({Count(one)})*({Polynomial(terms[one])})");
        Dynamic = model.Events.IsEmpty ? "0" : $"({string.Join(" + ", products)})/{Name(this.options.SecondsStatistic)}";
        string[] totals = [.. model.Counters.SelectMany(counter => mapping[counter].Names).Where(IsTotal).Distinct()];
        Warnings = totals.Length == 0 ? [] : [$"gem5 can total a formula, and stops at a plain vector. Check {Wording.Names(totals)}."];
    }

    /// <summary>The value of <c>dyn</c>: the terms that have an event.</summary>
    public string Dynamic { get; }

    /// <summary>The value of <c>st</c>: the terms that have none.</summary>
    public string Static { get; }

    /// <summary>What to check in the simulator, as sentences.</summary>
    public ImmutableArray<string> Warnings { get; }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
        [new("MathExprPowerModel", [new("Parameter"), new("Equation")], [["dyn", Dynamic], ["st", Static]], Warnings)];

    private static bool IsTotal(string statistic) => statistic.EndsWith(Total, StringComparison.Ordinal);

    private static string Name(string statistic)
    {
        string name = IsTotal(statistic) ? statistic[..^Total.Length] : statistic;
        return ReadableName().IsMatch(name)
            ? name
            : throw new ArgumentException(
                $"gem5's equations cannot name '{statistic}'. A name there has only letters, digits, '_' and '.', "
                + "and does not start like a number, 'inf' or 'nan'; so it is no pattern, and no single part of a vector.");
    }

    // The shortest digits that read back as the same number, with the point moved in place of an exponent.
    private static string Number(double value)
    {
        string[] parts = Math.Abs(value).ToString("R", CultureInfo.InvariantCulture).Split('E');
        if (parts.Length == 1) return parts[0];
        string digits = parts[0].Replace(".", "", StringComparison.Ordinal);
        int exponent = int.Parse(parts[1], CultureInfo.InvariantCulture);
        return exponent < 0 ? $"0.{new string('0', -exponent - 1)}{digits}" : digits.PadRight(exponent + 1, '0');
    }

    private static string Sum(IEnumerable<(double Weight, string Factors)> parts)
    {
        string sum = string.Concat(parts.Select(part => $" {(part.Weight < 0 ? '-' : '+')} {Number(part.Weight)}{part.Factors}"));
        return sum.StartsWith(" + ", StringComparison.Ordinal) ? sum[3..] : "0" + sum;
    }

    private static string Repeat(string factor, int exponent) =>
        string.Concat(Enumerable.Repeat((exponent < 0 ? "/" : "*") + factor, Math.Abs(exponent)));

    private static string Either(double? number, string variable) => number is double value ? $"({Sum([(value, "")])})" : variable;

    private string Count(PowerEvent one) =>
        Sum(one.Weights.Zip(one.Counters, (weight, counter) => (weight, $"*({mapping[counter].Format(Name, Number)})")));

    private string Polynomial(IEnumerable<PowerTerm> terms) =>
        Sum(terms.Select(term => (
            term.Coefficient,
            Repeat(Either(options.Point.Frequency, $"({Number(options.TicksPerSecond)}/clock_period)"), term.FrequencyExponent)
            + Repeat(Either(options.Point.Voltage, "voltage"), term.VoltageExponent)
            + Repeat(Either(options.Point.Temperature, "temp"), term.TemperatureExponent))));

    // gem5 tries strtod on a name first.
    [GeneratedRegex(@"^(?![Ii][Nn][Ff]|[Nn][Aa][Nn])[A-Za-z_][A-Za-z0-9_.]*\z")]
    private static partial Regex ReadableName();
}
