namespace PerfModels.Formats;

/// <summary>What the columns of a <see cref="RunTable"/> mean, where their headers do not say.</summary>
/// <remarks>
/// A quantity is a column's name, read in the unit that its header gives; or an <see cref="EventExpression"/> over columns, whose value
/// is in seconds, hertz, volts, °C, watts or joules: <c>package1_uj / 1e6</c>. Null looks for a header, and "" means that there is none.
/// </remarks>
public sealed record RunTableOptions
{
    /// <summary>The column with the workloads' names.</summary>
    public string? Workload { get; init; }

    /// <summary>The clock frequency.</summary>
    public string? Frequency { get; init; }

    /// <summary>The supply voltage.</summary>
    public string? Voltage { get; init; }

    /// <summary>The chip's temperature.</summary>
    public string? Temperature { get; init; }

    /// <summary>The mean power. Without one, it is the energy over the time.</summary>
    public string? Power { get; init; }

    /// <summary>The energy of the run.</summary>
    public string? Energy { get; init; }

    /// <summary>The time of the run. Without one, it is the energy over the power.</summary>
    public string? Time { get; init; }

    /// <summary>
    /// The time in which the events were counted: "0.5" for samples of half a second, or "1" for rates. Null takes the run's time,
    /// unless the table has none or an event's header ends in "/s", "per second" or " rate".
    /// </summary>
    public string? CountTime { get; init; }

    /// <summary>The columns that hold events. Empty, the default, takes every column of numbers that is nothing else.</summary>
    public ImmutableArray<string> Events { get; init => field = Require.Items(value.IsDefault ? [] : value, 0, nameof(Events)); } = [];

    /// <summary>Which cluster of cores to read, such as "A15". Null takes the one whose frequency varies in a Powmon table.</summary>
    public string? Cluster { get; init; }

    /// <summary>Rows with the same workload, frequency and text in these columns become one run, their mean. Null keeps each row.</summary>
    public ImmutableArray<string>? AverageBy
    {
        get;
        init => field = value is { } names ? Require.Items(names.AsSpan().ToArray(), 0, nameof(AverageBy)) : null;
    }

    /// <summary>The encoding, the separator and the limits.</summary>
    public ReadOptions? Read { get; init; }
}
