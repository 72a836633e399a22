namespace PerfModels.Formats;

/// <summary>One count, as perf printed it. Immutable and thread-safe.</summary>
public sealed record PerfReading
{
    internal PerfReading(PerfEvent id) => Id = id;

    /// <summary>The event in full, such as "cpu_core/cycles/u".</summary>
    public string Event => Id.Printed;

    /// <summary>
    /// The count, which perf has already scaled up for multiplexing. Null for &lt;not counted&gt; and &lt;not supported&gt;.
    /// </summary>
    public double? Value { get; internal init; }

    /// <summary>False for &lt;not supported&gt;: the machine has no such counter.</summary>
    public bool IsSupported { get; internal init; }

    /// <summary>The unit, such as "Joules"; empty for a plain count. task-clock and cpu-clock are always in "msec".</summary>
    public string Unit { get; internal init; } = "";

    /// <summary>The CPU, core, socket, node or thread, such as "CPU3", "S0-D0-C1" or "gzip-412"; null for all of them together.</summary>
    public string? Scope { get; internal init; }

    /// <summary>The control group, or null.</summary>
    public string? Cgroup { get; internal init; }

    /// <summary>The fraction of the time for which the counter ran.</summary>
    public double RunningShare { get; internal init; }

    /// <summary>With <c>-r</c>, the standard error of the mean count, in percent; null where none was printed.</summary>
    public double? Spread { get; internal init; }

    internal PerfEvent Id { get; }

    /// <summary>The seconds for which the counter ran, summed over CPUs. Text output leaves it out.</summary>
    internal double? RunTime { get; init; }
}
