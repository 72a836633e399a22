namespace PerfModels.ForkJoin;

/// <summary>How one class fares. Every figure of a class with no jobs is 0.</summary>
public sealed class ClassPerformance
{
    private readonly TimeHistogram? responseTimes;

    internal ClassPerformance(
        string name, int index, IEnumerable<SubClass> steps, Measures means, Measures? margins, TimeHistogram? responseTimes)
    {
        Name = name;
        (ResponseTime, ResponseTimeMargin) = (means.ResponseTime(index), margins?.ResponseTime(index) ?? 0);
        (Throughput, ThroughputMargin) = (means.Throughput(index), margins?.Throughput(index) ?? 0);
        Steps = [.. steps.Select(sub => new StepPerformance(sub, means, margins))];
        this.responseTimes = responseTimes;
    }

    /// <summary>The class's name.</summary>
    public string Name { get; }

    /// <summary>Mean seconds from a job's start to its end, without the think time.</summary>
    public double ResponseTime { get; }

    /// <summary>Half the width of a simulation's confidence interval for <see cref="ResponseTime"/>; otherwise 0.</summary>
    public double ResponseTimeMargin { get; }

    /// <summary>Jobs finished a second.</summary>
    public double Throughput { get; }

    /// <summary>Half the width of a simulation's confidence interval for <see cref="Throughput"/>; otherwise 0.</summary>
    public double ThroughputMargin { get; }

    /// <summary>The time in each step, by workload and then by step.</summary>
    public ImmutableArray<StepPerformance> Steps { get; }

    /// <summary>The seconds within which a given share of the simulated jobs finished, read from bins under 0.8% wide.</summary>
    /// <param name="fraction">From 0 to 1: 0.5 gives the median, 0.99 the 99th percentile.</param>
    /// <exception cref="InvalidOperationException">The result is not from a simulation.</exception>
    public double ResponseTimePercentile(double fraction) =>
        responseTimes?.Quantile(Require.Fraction(fraction))
            ?? throw new InvalidOperationException("Only Simulate gives percentiles; the other solvers give means.");
}
