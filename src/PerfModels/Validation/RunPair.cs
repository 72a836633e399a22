using PerfModels.Numerics;

namespace PerfModels.Validation;

/// <summary>The same workload at the same frequency, on hardware and in the simulator. Immutable and thread-safe.</summary>
/// <remarks>Errors are 100 · (hardware − simulator) / hardware, so a simulator that runs too slowly has a negative time error.</remarks>
public sealed class RunPair
{
    internal RunPair(WorkloadRun hardware, WorkloadRun simulator, double? frequency, int cluster, ValidationOptions options)
    {
        (Hardware, Simulator, Frequency, Cluster) = (hardware, simulator, frequency, cluster);
        (HardwareSeconds, SimulatorSeconds) = (hardware.RequiredSeconds, simulator.RequiredSeconds);

        // A simulator seldom reports its conditions, and the comparison is fair only at the same ones.
        var (real, own) = (hardware.Point, simulator.Point);
        var point = new OperatingPoint(own.Frequency ?? real.Frequency, own.Voltage ?? real.Voltage, own.Temperature ?? real.Temperature);
        Mapped = (options.Mapping?.Apply(simulator) ?? simulator) with { Point = point };
        (HardwarePower, SimulatorPower) = (PowerOf(hardware, options), PowerOf(Mapped, options));
    }

    /// <summary>The workload's name.</summary>
    public string Workload => Hardware.Workload;

    /// <summary>Hertz, or null where neither side has a frequency.</summary>
    public double? Frequency { get; }

    /// <summary>The workload's cluster, numbered from 1.</summary>
    public int Cluster { get; }

    /// <summary>The run on hardware.</summary>
    public WorkloadRun Hardware { get; }

    /// <summary>The run in the simulator, with its own statistics.</summary>
    public WorkloadRun Simulator { get; }

    /// <summary>The power on hardware, by component; empty where it is not known.</summary>
    public ImmutableArray<PowerComponent> HardwarePower { get; }

    /// <summary>The power in the simulator, by component; empty where it is not known.</summary>
    public ImmutableArray<PowerComponent> SimulatorPower { get; }

    /// <summary>The error in the execution time, in percent.</summary>
    public double TimeError => ErrorMeasures.PercentageError(HardwareSeconds, SimulatorSeconds);

    /// <summary>The error in the power, in percent, or null where either power is not known.</summary>
    public double? PowerError => ErrorOver(1, 1);

    /// <summary>The error in the energy, in percent, or null where either power is not known.</summary>
    public double? EnergyError => ErrorOver(HardwareSeconds, SimulatorSeconds);

    internal double HardwareSeconds { get; }

    internal double SimulatorSeconds { get; }

    internal WorkloadRun Mapped { get; }

    /// <summary>The run and its time error, whatever the culture.</summary>
    public override string ToString() => Invariant($"{Hardware}: {TimeError:F1}%");

    private static ImmutableArray<PowerComponent> PowerOf(WorkloadRun run, ValidationOptions options)
    {
        if (options.Power is null) return run.Power is double watts ? [new("measured", watts)] : [];
        var components = Require.Items(options.Power(run), name: nameof(options.Power));
        Require.Positive(components.Sum(part => part.Power), $"the run {run}", "The predicted power");
        return components;
    }

    private double? ErrorOver(double hardwareSeconds, double simulatorSeconds) =>
        HardwarePower.IsEmpty || SimulatorPower.IsEmpty
            ? null
            : ErrorMeasures.PercentageError(
                HardwarePower.Sum(part => part.Power) * hardwareSeconds, SimulatorPower.Sum(part => part.Power) * simulatorSeconds);
}
