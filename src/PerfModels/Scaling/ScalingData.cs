namespace PerfModels.Scaling;

/// <summary>Measured throughput at several numbers of cores, threads or users. Immutable and thread-safe.</summary>
public sealed class ScalingData : TabularResult
{
    private const double Least = 1e-100, Greatest = 1e100;

    private ScalingData(ReadOnlySpan<double> cores, ReadOnlySpan<double> values, bool areTimes, string name)
    {
        Require.Length(values, cores.Length, "one per number of cores", name);
        for (int i = 0; i < cores.Length; i++)
        {
            ScalingLaw.CheckCores(cores[i], nameof(cores), i);
            if (values[i] is not (>= Least and <= Greatest))
                throw Require.OutOfRange(name, null, values[i], "above 0: from 1E-100 to 1E+100", i);
        }
        Cores = [.. cores];
        Throughputs = [.. values.ToArray().Select(value => areTimes ? 1 / value : value)];
        Levels = Cores.Distinct().Count();
        if (Levels < 2)
            throw new ArgumentException(Invariant($"Scaling needs at least 2 different numbers of cores, not {Levels}."), nameof(cores));
        Range = new(Cores.Min(), Cores.Max());
    }

    /// <summary>The number of cores in each measurement.</summary>
    public ImmutableArray<double> Cores { get; }

    /// <summary>The throughput in each measurement: as given, or 1 over the time.</summary>
    public ImmutableArray<double> Throughputs { get; }

    internal int Levels { get; }

    internal ValueRange Range { get; }

    /// <summary>From rates of work. The order is free, a number of cores may repeat, and one core need not be among them.</summary>
    /// <param name="cores">The cores, threads or users in each measurement; above 0, and not all the same.</param>
    /// <param name="throughputs">The whole system's work per unit of time; above 0.</param>
    public static ScalingData FromThroughputs(ReadOnlySpan<double> cores, ReadOnlySpan<double> throughputs) =>
        new(cores, throughputs, areTimes: false, nameof(throughputs));

    /// <summary>
    /// From the times that a fixed amount of work took. If the problem grew with the cores, divide each time by its size.
    /// </summary>
    /// <param name="cores">The cores or threads in each measurement; above 0, and not all the same.</param>
    /// <param name="times">The elapsed times; above 0.</param>
    public static ScalingData FromTimes(ReadOnlySpan<double> cores, ReadOnlySpan<double> times) =>
        new(cores, times, areTimes: true, nameof(times));

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
        [new("Measured scaling", [new("Cores"), new("Throughput")], Cores.Select((cores, i) => new TableCell[] { cores, Throughputs[i] }))];
}
