using System.Text.RegularExpressions;
using PerfModels.Numerics;
using PerfModels.Power;

namespace PerfModels.Formats;

/// <summary>Reads and writes the <c>.params</c> power models of Powmon and GemStone.</summary>
/// <remarks>
/// There a term is a product such as <c>EPH_0x11:Frequency_A15:Voltage_A15_Squared</c>, with the frequency in MHz, and EPH the event's
/// rate over that frequency. The file has no room for voltages, a trained range or held-out errors; <see cref="PowerModelFile"/> has.
/// </remarks>
public static partial class GemStoneParamsFile
{
    private const double Megahertz = 1e6;
    private const string Minus = "_minus_EPH_";

    private static readonly int[] Confidences = [95, 99, 90];

    /// <summary>Reads a file.</summary>
    /// <exception cref="InputFormatException">A column is absent, or a term has a factor that is not known.</exception>
    public static PowerModel Read(string path, ReadOptions? options = null) => Read(InputText.FromFile(path, options));

    /// <summary>Reads a stream to its end, and leaves it open.</summary>
    /// <inheritdoc cref="Read(string, ReadOptions?)" path="/exception"/>
    public static PowerModel Read(Stream stream, ReadOptions? options = null) => Read(InputText.FromStream(stream, options));

    /// <summary>Reads a string.</summary>
    /// <inheritdoc cref="Read(string, ReadOptions?)" path="/exception"/>
    public static PowerModel Parse(string text, ReadOptions? options = null) => Read(InputText.FromString(text, options));

    /// <summary>The model as tab-separated text. The p-values and limits use normal quantiles, as Powmon's do.</summary>
    /// <param name="model">A model whose events are counters, or one counter less others.</param>
    /// <param name="cluster">
    /// The name after "Frequency_" and "Voltage_", which GemStone's map file must use too: letters and digits.
    /// </param>
    /// <exception cref="ArgumentException">The format cannot express one of the terms.</exception>
    public static string Format(PowerModel model, string cluster = "A15")
    {
        ArgumentNullException.ThrowIfNull(model);
        if (!Require.Name(cluster).All(char.IsAsciiLetterOrDigit))
            throw new ArgumentException($"The cluster is '{cluster}'; it must have only letters and digits.", nameof(cluster));
        string[] header =
            ["Name", "Value", "p-Value", .. Confidences.SelectMany(level => new[] { Limit(level, "Lower"), Limit(level, "Upper") })];
        return string.Concat(model.Terms.Select(term => Row(term, cluster)).Prepend(header).Select(row => string.Join('\t', row) + "\n"));
    }

    /// <summary>Writes a file, replacing any that is there.</summary>
    /// <inheritdoc cref="Format" path="/exception"/>
    public static void Write(string path, PowerModel model, string cluster = "A15") => OutputText.Write(path, Format(model, cluster));

    /// <summary>Writes to a stream, and leaves it open.</summary>
    /// <inheritdoc cref="Format" path="/exception"/>
    public static void Write(Stream stream, PowerModel model, string cluster = "A15") => OutputText.Write(stream, Format(model, cluster));

    private static string Limit(int confidence, string end) => Invariant($"Confidence Interval {confidence} {end}");

    private static PowerModel Read(InputText input)
    {
        var table = new DelimitedTable(input);
        var (names, values) = (table.Column("Name"), table.Column("Value"));
        var (lower, upper) = (table.FindColumn(Limit(95, "Lower")), table.FindColumn(Limit(95, "Upper")));
        double width = 2 * new CoefficientEstimate("unit", 0, 1, double.PositiveInfinity).Interval().Upper;
        if (table.RowCount == 0) throw input.Error(table.HeaderLine, "The model has no terms.");
        HashSet<string> clusters = new(StringComparer.OrdinalIgnoreCase), seen = [];
        List<PowerTerm> terms = [];
        for (int row = 0; row < table.RowCount; row++)
        {
            double? error = (upper?.NumberOrNull(row) - lower?.NumberOrNull(row)) / width;
            terms.Add(input.Build(table.LineOf(row), () => Term(names.Text(row), values.Number(row), error, clusters)));
            if (clusters.Count > 1)
                throw names.Error(row, $"The model mixes the clusters {Wording.Names(clusters)}, and only one can be read.");
            if (!seen.Add(terms[^1].Name)) throw names.Error(row, "The term is there twice.");
        }
        return input.Build(table.HeaderLine, () => new PowerModel(terms));
    }

    private static PowerTerm Term(string name, double value, double? error, HashSet<string> clusters)
    {
        var term = new PowerTerm(0);
        foreach (string text in name.Split(':', StringSplitOptions.TrimEntries))
        {
            var factor = Factor().Match(text);
            int exponent = factor.Groups["squared"].Success ? 2 : 1;
            if (factor.Groups["cluster"].Success) clusters.Add(factor.Groups["cluster"].Value);
            term = factor.Groups["kind"].Value.ToUpperInvariant() switch
            {
                "INTERCEPT" => term,
                "FREQUENCY" => term with { FrequencyExponent = term.FrequencyExponent + exponent },
                "VOLTAGE" => term with { VoltageExponent = term.VoltageExponent + exponent },
                "TEMPERATURE" => term with { TemperatureExponent = term.TemperatureExponent + exponent },
                "EPH" when term.Event is null =>
                    term with { Event = Event(factor.Groups["event"].Value), FrequencyExponent = term.FrequencyExponent - 1 },
                _ => throw new ArgumentException(
                    $"The factor {InputFormatException.Quote(text)} is not Intercept, Frequency_X, Voltage_X, Voltage_X_Squared, "
                    + "Temperature_X or the term's only EPH_event."),
            };
        }
        double unit = Math.Pow(Megahertz, term.FrequencyExponent);
        return term with { Coefficient = value / unit, StandardError = error / unit };
    }

    private static PowerEvent Event(string text)
    {
        string[] counters = text.Replace(Minus, Minus, StringComparison.OrdinalIgnoreCase).Split(Minus);
        return new(string.Join(" - ", counters), counters, [.. counters.Select((_, k) => k == 0 ? 1.0 : -1.0)]);
    }

    private static string[] Row(PowerTerm term, string cluster)
    {
        int frequencies = term.FrequencyExponent + (term.Event is null ? 0 : 1);
        if (frequencies < 0) throw new ArgumentException($"A .params file cannot divide by the frequency, as the term {term.Name} does.");
        string[] factors =
        [
            .. term.Event is null ? [] : new[] { NameOf(term.Event) },
            .. Enumerable.Repeat($"Frequency_{cluster}", frequencies),
            .. Enumerable.Repeat($"Voltage_{cluster}", term.VoltageExponent % 2),
            .. Enumerable.Repeat($"Voltage_{cluster}_Squared", term.VoltageExponent / 2),
            .. Enumerable.Repeat($"Temperature_{cluster}", term.TemperatureExponent),
        ];
        double unit = Math.Pow(Megahertz, term.FrequencyExponent);
        var estimate = term.StandardError is double error
            ? new CoefficientEstimate(term.Name, term.Coefficient * unit, error * unit, double.PositiveInfinity)
            : null;
        double?[] numbers =
        [
            term.Coefficient * unit, estimate?.PValue,
            .. Confidences.Select(level => estimate?.Interval(level / 100.0)).SelectMany(limits => new[] { limits?.Lower, limits?.Upper }),
        ];
        return [string.Join(':', factors.DefaultIfEmpty("Intercept")), .. numbers.Select(number => Invariant($"{number:R}"))];
    }

    private static string NameOf(PowerEvent one) =>
        one.Weights[0] == 1 && one.Weights.Skip(1).All(weight => weight == -1) && one.Counters.All(WritableCounter().IsMatch)
            ? "EPH_" + string.Join(Minus, one.Counters)
            : throw new ArgumentException(
                $"A .params file cannot hold the event '{one}'. "
                + "It takes a counter, or one less others, with no ':' or '\"' in their names.");

    [GeneratedRegex(
        @"^(?:(?<kind>Intercept)|(?<kind>EPH)_(?<event>.+)"
            + @"|(?<kind>Frequency|Voltage|Temperature)(?:_(?!Squared$)(?<cluster>[A-Z0-9]+))?(?<squared>_Squared)?)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Factor();

    [GeneratedRegex(@"^(?!.*_minus_EPH_)[^:""\p{C}]+\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex WritableCounter();
}
