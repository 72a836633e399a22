namespace PerfModels.Validation;

/// <summary>The bias and the size of some percentage errors, each 100 · (hardware − simulator) / hardware.</summary>
/// <param name="Mean">MPE, in percent: negative where the simulator's values are too high.</param>
/// <param name="MeanAbsolute">MAPE, in percent.</param>
public readonly record struct PercentageErrors(double Mean, double MeanAbsolute)
{
    /// <summary>Both values, whatever the culture.</summary>
    public override string ToString() => Invariant($"MPE {Mean:F1}%, MAPE {MeanAbsolute:F1}%");

    internal static PercentageErrors Of(IReadOnlyCollection<double> errors) => new(errors.Average(), errors.Average(Math.Abs));

    internal static PercentageErrors? OfAll(IEnumerable<double?> errors) => errors.Contains(null) ? null : Of([.. errors.OfType<double>()]);
}

/// <summary>The errors of some runs: those of one workload, cluster or frequency, or all of them. Immutable and thread-safe.</summary>
public sealed class ErrorGroup
{
    internal ErrorGroup(string name, IEnumerable<RunPair> pairs)
    {
        (Name, Pairs) = (name, [.. pairs]);
        Time = PercentageErrors.Of([.. Pairs.Select(pair => pair.TimeError)]);
        Power = PercentageErrors.OfAll(Pairs.Select(pair => pair.PowerError));
        Energy = PercentageErrors.OfAll(Pairs.Select(pair => pair.EnergyError));
    }

    /// <summary>The workload, "cluster 3", "1400 MHz" or "all".</summary>
    public string Name { get; }

    /// <summary>The runs in the group.</summary>
    public ImmutableArray<RunPair> Pairs { get; }

    /// <summary>The errors in execution time.</summary>
    public PercentageErrors Time { get; }

    /// <summary>The errors in power, or null where a run's power is not known.</summary>
    public PercentageErrors? Power { get; }

    /// <summary>The errors in energy, or null where a run's power is not known.</summary>
    public PercentageErrors? Energy { get; }

    /// <summary>The mean watts of each component on hardware and in the simulator, as in Figure 7. Their errors often cancel.</summary>
    public ImmutableArray<(string Component, double Hardware, double Simulator)> MeanPowerByComponent()
    {
        if (Power is null) return [];
        var real = Pairs.SelectMany(pair => pair.HardwarePower).ToLookup(part => part.Name, part => part.Power / Pairs.Length);
        var simulated = Pairs.SelectMany(pair => pair.SimulatorPower).ToLookup(part => part.Name, part => part.Power / Pairs.Length);
        return [.. real.Concat(simulated).Select(part => part.Key).Distinct()
            .Select(name => (name, real[name].Sum(), simulated[name].Sum()))];
    }

    /// <summary>The name and the time errors, whatever the culture.</summary>
    public override string ToString() => $"{Name}: {Time}";
}
