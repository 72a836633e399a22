using System.Text.Json.Serialization;
using PerfModels.Power;

namespace PerfModels.Formats;

/// <summary>Saves a <see cref="PowerModel"/> as versioned JSON, with its voltages, its trained range and its held-out errors.</summary>
public static class PowerModelFile
{
    private static readonly SavedFormat<PowerModel, PowerModelDocument> Saved =
        new("perfmodels.power-model", PowerModelJson.Default, Save, Load);

    /// <summary>Reads a file.</summary>
    /// <exception cref="InputFormatException">It is not a saved power model, or is of a newer version.</exception>
    public static PowerModel Read(string path, ReadOptions? options = null) => Saved.Read(InputText.FromFile(path, options));

    /// <summary>Reads a stream to its end, and leaves it open.</summary>
    /// <inheritdoc cref="Read(string, ReadOptions?)" path="/exception"/>
    public static PowerModel Read(Stream stream, ReadOptions? options = null) => Saved.Read(InputText.FromStream(stream, options));

    /// <summary>Reads a string.</summary>
    /// <inheritdoc cref="Read(string, ReadOptions?)" path="/exception"/>
    public static PowerModel Parse(string text, ReadOptions? options = null) => Saved.Read(InputText.FromString(text, options));

    /// <summary>The model as JSON, at full precision.</summary>
    public static string Format(PowerModel model) => Saved.Format(model);

    /// <summary>Writes a file, replacing any that is there.</summary>
    public static void Write(string path, PowerModel model) => OutputText.Write(path, Format(model));

    /// <summary>Writes to a stream, and leaves it open.</summary>
    public static void Write(Stream stream, PowerModel model) => OutputText.Write(stream, Format(model));

    private static PowerModelDocument Save(PowerModel model) =>
        new(
            [.. model.Terms.Select(term => new SavedTerm(
                term.Coefficient, term.Event?.Name, term.FrequencyExponent, term.VoltageExponent, term.TemperatureExponent,
                term.StandardError))],
            SaveDerived(model.Events),
            Save(model.Voltages),
            model.Training is not { } training ? null : new(
                model.Events.Zip(training.Rates, (one, range) => (one.Name, Save(range))).ToDictionary(),
                training.Frequency is { } frequency ? Save(frequency) : null,
                training.Voltage is { } voltage ? Save(voltage) : null,
                training.Temperature is { } temperature ? Save(temperature) : null,
                Save(training.LowestVoltages), Save(training.HighestVoltages), training.CrossValidatedError, [.. training.HeldOutErrors]));

    private static Dictionary<string, Dictionary<string, double>>? SaveDerived(IEnumerable<PowerEvent> events)
    {
        var derived = events.Where(one => !one.Equals(new(one.Name))).ToList();
        return derived.Count > 0 ? derived.ToDictionary(one => one.Name, one => one.Counters.Zip(one.Weights).ToDictionary()) : null;
    }

    private static SavedRange Save(ValueRange range) => new(range.Lower, range.Upper);

    private static SavedLevel[]? Save(VoltageTable? table) =>
        table?.Frequencies.Zip(table.Voltages, (f, v) => new SavedLevel(f, v)).ToArray();

    private static PowerModel Load(PowerModelDocument document)
    {
        var derived =
            document.DerivedEvents?.ToDictionary(one => one.Key, one => new PowerEvent(one.Key, one.Value.Keys, [.. one.Value.Values]));
        var model = new PowerModel(document.Terms.Select(term =>
            new PowerTerm(term.Coefficient, term.Event is null ? null : derived?.GetValueOrDefault(term.Event) ?? new(term.Event))
            {
                FrequencyExponent = term.FrequencyExponent,
                VoltageExponent = term.VoltageExponent,
                TemperatureExponent = term.TemperatureExponent,
                StandardError = term.StandardError,
            }));
        return new(model.Terms, Load(document.Voltages), document.Training is not { } training ? null : new()
        {
            Rates = [.. model.Events.Select(one => Load(training.Rates.GetValueOrDefault(one.Name))
                ?? throw new ArgumentException($"The training has no range of rates for '{one}'.", nameof(document)))],
            Frequency = Load(training.Frequency),
            Voltage = Load(training.Voltage),
            Temperature = Load(training.Temperature),
            LowestVoltages = Load(training.LowestVoltages),
            HighestVoltages = Load(training.HighestVoltages),
            CrossValidatedError = training.CrossValidatedError,
            HeldOutErrors = [.. training.HeldOutErrors ?? []],
        });
    }

    private static ValueRange? Load(SavedRange? range) => range is null ? null : new(range.Lower, range.Upper);

    private static VoltageTable? Load(SavedLevel[]? levels) =>
        levels is null ? null : new(levels.Select(level => (level.Frequency, level.Voltage)));
}

internal sealed record PowerModelDocument(
    SavedTerm[] Terms, Dictionary<string, Dictionary<string, double>>? DerivedEvents = null, SavedLevel[]? Voltages = null,
    SavedTraining? Training = null) : SavedDocument;

internal sealed record SavedTerm(
    double Coefficient, string? Event = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] int FrequencyExponent = 0,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] int VoltageExponent = 0,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] int TemperatureExponent = 0,
    double? StandardError = null);

internal sealed record SavedTraining(
    Dictionary<string, SavedRange> Rates, SavedRange? Frequency = null, SavedRange? Voltage = null, SavedRange? Temperature = null,
    SavedLevel[]? LowestVoltages = null, SavedLevel[]? HighestVoltages = null, double? CrossValidatedError = null,
    double[]? HeldOutErrors = null);

internal sealed record SavedRange(double Lower, double Upper);

internal sealed record SavedLevel(double Frequency, double Voltage);

[JsonSerializable(typeof(PowerModelDocument))]
internal sealed partial class PowerModelJson : JsonSerializerContext;
