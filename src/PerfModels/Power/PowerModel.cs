namespace PerfModels.Power;

/// <summary>Predicts a processor's power from its event rates, voltage, frequency and temperature. Immutable and thread-safe.</summary>
/// <remarks>
/// A sum of <see cref="PowerTerm"/>s, after Walker et al. (2018), "Hardware-Validated CPU Performance and Energy Modelling", ISPASS,
/// section V. The rates must be counted as those of the training runs were: over the same cores, and summed or averaged alike.
/// </remarks>
public sealed partial class PowerModel : TabularResult
{
    internal const string StaticName = "static";

    private readonly PowerTerm[] staticTerms;
    private readonly EventInput[] inputs;
    private readonly bool usesFrequency, usesVoltage, usesTemperature;

    /// <summary>A model with known coefficients. <see cref="Fit"/> finds them from measurements.</summary>
    /// <param name="terms">At least one term, and no two with the same factors.</param>
    /// <param name="voltages">The voltage to assume where only a frequency is given, or null.</param>
    /// <param name="training">What the model was fitted to, or null. Without it there are no intervals and no range to check.</param>
    public PowerModel(IEnumerable<PowerTerm> terms, VoltageTable? voltages = null, PowerTraining? training = null)
    {
        (Terms, Voltages, Training) = (Require.Items(terms), voltages, training);
        _ = new NameIndex(Terms.Select(term => term.Name), "term", nameof(terms));
        var byEvent = Terms.ToLookup(term => term.Event);
        Events = [.. byEvent.Select(group => group.Key).OfType<PowerEvent>()];
        _ = new NameIndex(Events.Select(one => one.Name), "event", nameof(terms));
        var counters = new NameIndex(Events.SelectMany(one => one.Counters).Distinct(), "counter", nameof(terms));
        Counters = counters.Names;
        if (training is not null) Require.Length(training.Rates.AsSpan(), Events.Length, "one range per event", nameof(training.Rates));

        staticTerms = [.. byEvent[null]];
        inputs = [.. Events.Select(
            one => new EventInput(one, [.. one.Counters.Select(name => counters.IndexOf(name))], [.. byEvent[one]]))];
        usesFrequency = Terms.Any(term => term.FrequencyExponent != 0);
        usesVoltage = Terms.Any(term => term.VoltageExponent != 0);
        usesTemperature = Terms.Any(term => term.TemperatureExponent != 0);
    }

    /// <summary>The terms, whose sum is the power in watts.</summary>
    public ImmutableArray<PowerTerm> Terms { get; }

    /// <summary>The events that the terms use, each once.</summary>
    public ImmutableArray<PowerEvent> Events { get; }

    /// <summary>The counters that the events read, in the order in which span calls take their rates.</summary>
    public ImmutableArray<string> Counters { get; }

    /// <summary>The voltage assumed where only a frequency is given, or null. A fit keeps the mean that it saw at each.</summary>
    public VoltageTable? Voltages { get; }

    /// <summary>What the model was fitted to, or null.</summary>
    public PowerTraining? Training { get; }

    /// <summary>MAPE on workloads held out, in percent, or null where it is not known.</summary>
    public double? CrossValidatedError => Training?.CrossValidatedError;

    /// <summary>A copy that assumes other voltages where only a frequency is given.</summary>
    public PowerModel WithVoltages(VoltageTable? voltages) => new(Terms, voltages, Training);

    /// <summary>The power of one run by component, with its energy if the run has a time.</summary>
    /// <exception cref="ArgumentException">
    /// The run lacks something that the model uses. The message lists the nearest event names.
    /// </exception>
    public PowerPrediction Predict(WorkloadRun run)
    {
        ArgumentNullException.ThrowIfNull(run);
        return run.Explained(Explain);
    }

    /// <summary>The power and energy of several runs or intervals, beside their measured power where they have one.</summary>
    /// <inheritdoc cref="Predict(WorkloadRun)" path="/exception"/>
    public PowerProfile Predict(IEnumerable<WorkloadRun> runs) => new([.. Require.Items(runs).Select(Predict)]);

    /// <summary>One power. O(terms), with no allocation.</summary>
    /// <param name="point">The conditions, with each value that the model uses. The voltage may come from <see cref="Voltages"/>.</param>
    /// <param name="rates">Events per second, one per item of <see cref="Counters"/>.</param>
    /// <param name="components">Empty, or receives the static watts and then those of each of <see cref="Events"/>.</param>
    public PowerEstimate Predict(OperatingPoint point, ReadOnlySpan<double> rates, Span<double> components = default)
    {
        CheckRates(rates);
        if (!components.IsEmpty) Require.Length<double>(components, inputs.Length + 1, "one for the static power and one per event");
        point = Complete(point);
        return PowerEstimate.FromSum(Sum(point, rates, components), Training?.Outside(point) is not null || !CoversRates(rates));
    }

    /// <summary>Many powers, with no allocation. Where the rows share one point, <see cref="At"/> is faster.</summary>
    /// <param name="points">The conditions of each row.</param>
    /// <param name="rates">The rows one after another, each with one rate per item of <see cref="Counters"/>.</param>
    /// <param name="estimates">Receives one estimate per row.</param>
    public void Predict(ReadOnlySpan<OperatingPoint> points, ReadOnlySpan<double> rates, Span<PowerEstimate> estimates)
    {
        Require.Length(points, estimates.Length, "one per estimate");
        CheckRows(rates, estimates.Length);
        for (int row = 0; row < points.Length; row++)
            estimates[row] = Predict(points[row], rates.Slice(row * Counters.Length, Counters.Length));
    }

    /// <summary>The model at one operating point, where power is a constant plus a sum over jobs.</summary>
    /// <param name="point">The conditions, with each value that the model uses. The voltage may come from <see cref="Voltages"/>.</param>
    public FixedPowerModel At(OperatingPoint point)
    {
        point = Complete(point);
        var joules = new double[Counters.Length];
        foreach (var input in inputs) input.AddJoulesPerCount(point, joules);
        return new(this, point, EventInput.Sum(staticTerms, point), [.. joules]);
    }

    /// <summary>Where the measured power of a new workload should fall, or null where the model has no held-out errors. O(1).</summary>
    /// <param name="watts">The prediction.</param>
    /// <param name="confidence">Above 0 and below 1. The interval never grows past the largest error seen.</param>
    /// <remarks>
    /// It is a quantile of the held-out relative errors, so it assumes no distribution, and says nothing of extrapolation.
    /// </remarks>
    public ValueRange? PredictionInterval(double watts, double confidence = 0.95)
    {
        Require.NonNegative(watts);
        Require.OpenFraction(confidence);
        if (Training is not { HeldOutErrors: { IsEmpty: false } errors }) return null;
        double error = errors[Math.Min((int)Math.Ceiling(confidence * (errors.Length + 1)), errors.Length) - 1];
        return new(watts * Math.Max(1 - error, 0), watts * (1 + error));
    }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            "Power model, in watts from events per second, hertz, volts and °C",
            [new("Term"), new("Coefficient"), new("Standard error")],
            Terms.Select(term => new TableCell[] { term.Name, term.Coefficient, term.StandardError }),
            CrossValidatedError is double error ? [Invariant($"MAPE on workloads held out: {error:F2}%.")] : []),
    ];

    internal void CheckRates(ReadOnlySpan<double> rates) =>
        Require.Length(Require.AllFinite(rates), Counters.Length, "one per item of Counters", nameof(rates));

    internal void CheckRows(ReadOnlySpan<double> rates, int rows) =>
        Require.Length(rates, (int)Math.Min((long)rows * Counters.Length, int.MaxValue), "one per item of Counters for each estimate");

    internal bool CoversRates(ReadOnlySpan<double> rates)
    {
        for (int k = 0; Training is not null && k < inputs.Length; k++)
        {
            if (!Training.CoversRate(k, inputs[k].Rate(rates))) return false;
        }
        return true;
    }

    /// <summary>The plain sum for a run, which may be below 0: a fit must answer for the whole of its error.</summary>
    internal double Sum(WorkloadRun run) => Sum(Complete(run.Point), RatesOf(run), components: default);

    /// <summary>Fills in what the point leaves out and the model can assume, and refuses it if something is still missing.</summary>
    internal OperatingPoint Complete(OperatingPoint point)
    {
        if (point.Frequency is null && Training?.Frequency is var (lowest, highest) && lowest == highest)
            point = point with { Frequency = lowest };
        if (usesVoltage && point.Voltage is null)
        {
            if (Voltages is not null && point.Frequency is double frequency) point = point with { Voltage = Voltages.VoltageAt(frequency) };
            else if (Training?.Voltage is var (least, most) && least == most) point = point with { Voltage = least };
        }
        string? missing = usesFrequency && point.Frequency is null ? "a frequency"
            : usesVoltage && point.Voltage is null ? "a voltage, or a frequency and a voltage table (WithVoltages)"
            : usesTemperature && point.Temperature is null ? "a temperature"
            : null;
        return missing is null ? point : throw new ArgumentException($"The power model needs {missing}.", nameof(point));
    }

    private double Sum(in OperatingPoint point, ReadOnlySpan<double> rates, Span<double> components)
    {
        double total = EventInput.Sum(staticTerms, point);
        if (!components.IsEmpty) components[0] = total;
        for (int k = 0; k < inputs.Length; k++)
        {
            double watts = inputs[k].Rate(rates) * inputs[k].JoulesPerEvent(point);
            if (!components.IsEmpty) components[k + 1] = watts;
            total += watts;
        }
        return total;
    }

    private double[] RatesOf(WorkloadRun run)
    {
        var rates = new double[Counters.Length];
        run.Rates.CopyTo(Counters, rates);
        return rates;
    }

    private PowerPrediction Explain(WorkloadRun run)
    {
        double[] rates = RatesOf(run), watts = new double[inputs.Length + 1];
        var point = Complete(run.Point);
        var estimate = Predict(point, rates, watts);
        List<PowerComponent> components =
            [new(StaticName, watts[0]), .. Events.Select((one, k) => new PowerComponent(one.Name, watts[k + 1]))];
        List<string> warnings = [];
        if (Training is null) warnings.Add("The model does not record its training data, so extrapolation cannot be detected.");
        else if (Training.Outside(point) is string quantity) warnings.Add($"The {quantity} lies outside the training data ({point}).");
        for (int k = 0; Training is not null && k < inputs.Length; k++)
        {
            double rate = inputs[k].Rate(rates);
            if (!Training.CoversRate(k, rate))
                warnings.Add(Invariant($"'{Events[k]}' is at {rate:G5} a second; training saw {Training.Rates[k]}."));
        }
        if (watts.Sum() is < 0 and double sum)
        {
            components.Add(new("floor at 0 W", -sum));
            warnings.Add(Invariant($"The terms sum to {sum:G3} W, so the model does not hold here."));
        }
        return new(this, run, point, estimate, [.. components], [.. warnings]);
    }
}
