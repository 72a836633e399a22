namespace PerfModels;

/// <summary>One run of a workload, or one interval of it, on hardware or in a simulator. Immutable and thread-safe.</summary>
/// <param name="Workload">The workload's name. Runs that share it are held out together in cross-validation.</param>
/// <param name="Rates">The mean rate of each event over the run.</param>
/// <param name="Point">The frequency, voltage and temperature, as far as they are known.</param>
public sealed record WorkloadRun(string Workload, CounterRates Rates, OperatingPoint Point = default)
{
    /// <summary>The workload's name. Runs that share it are held out together in cross-validation.</summary>
    public string Workload { get; init => field = Require.Name(value, nameof(Workload)); } = Require.Name(Workload);

    /// <summary>The mean rate of each event over the run.</summary>
    public CounterRates Rates { get; init => field = value ?? throw new ArgumentNullException(nameof(Rates)); } =
        Rates ?? throw new ArgumentNullException(nameof(Rates));

    /// <summary>How long the run took, in seconds, or null.</summary>
    public double? Time { get; init => field = value is double seconds ? Require.Positive(seconds, name: nameof(Time)) : null; }

    /// <summary>The mean power that was measured, in watts, or null.</summary>
    public double? Power { get; init => field = value is double watts ? Require.Positive(watts, name: nameof(Power)) : null; }

    /// <summary>The workload and its frequency: "'sha' at 1400 MHz".</summary>
    public override string ToString() =>
        Point.Frequency is null ? $"'{Workload}'" : $"'{Workload}' at {new OperatingPoint(Point.Frequency)}";

    internal double RequiredSeconds =>
        Time ?? throw new ArgumentException($"The run {this} has no Time, and its time is needed here.");

    /// <summary>Looks something up in this run, and names the run if that fails.</summary>
    internal T Explained<T>(Func<WorkloadRun, T> lookUp)
    {
        try
        {
            return lookUp(this);
        }
        catch (ArgumentException refusal)
        {
            throw new ArgumentException($"In the run {this}: {refusal.Message}", refusal);
        }
    }
}
