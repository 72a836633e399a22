namespace PerfModels.Formats;

/// <summary>A figure that perf derived from its counts, such as "insn per cycle". Immutable and thread-safe.</summary>
public sealed record PerfMetric
{
    internal PerfMetric(string name, double value) => (Name, Value) = (name, value);

    /// <summary>The words after the number, without a leading percent sign: "GHz" or "tma_backend_bound".</summary>
    public string Name { get; }

    /// <summary>The number as printed, so a percentage runs to 100.</summary>
    public double Value { get; }

    /// <summary>The event or metric group that it was printed beside, such as "cycles" or "TopdownL1 (cpu_core)"; may be empty.</summary>
    public string Source => Id.Printed;

    /// <inheritdoc cref="PerfReading.Scope"/>
    public string? Scope { get; internal init; }

    /// <inheritdoc cref="PerfReading.Cgroup"/>
    public string? Cgroup { get; internal init; }

    internal PerfEvent Id { get; init; } = PerfEvent.Parse("");

    internal double RunningShare { get; init; }
}
