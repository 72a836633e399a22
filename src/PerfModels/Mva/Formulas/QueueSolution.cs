namespace PerfModels.Mva;

/// <summary>The exact steady state of a <see cref="QueueFormulas"/>. Times are those of admitted jobs. Immutable and thread-safe.</summary>
public sealed class QueueSolution : TabularResult
{
    private readonly double serviceTime;

    internal QueueSolution(string model, double throughput, double serviceTime, int servers, double waitingTime, double waitProbability)
    {
        (Model, Throughput, this.serviceTime) = (model, throughput, serviceTime);
        WaitingTime = Require.Finite(waitingTime, name: "The waiting time");
        WaitProbability = Math.Min(waitProbability, 1);
        Utilization = Math.Min(throughput * serviceTime / servers, 1);
    }

    /// <summary>The queue in Kendall's notation: "M/M/4".</summary>
    public string Model { get; }

    /// <summary>Jobs completed a second.</summary>
    public double Throughput { get; }

    /// <summary>The fraction of time that each server is busy.</summary>
    public double Utilization { get; }

    /// <summary>Mean seconds before service starts.</summary>
    public double WaitingTime { get; }

    /// <summary>Mean seconds of waiting and service.</summary>
    public double ResponseTime => WaitingTime + serviceTime;

    /// <summary>The mean number of jobs present, waiting or in service.</summary>
    public double QueueLength => Throughput * ResponseTime;

    /// <summary>The mean number of jobs waiting.</summary>
    public double WaitingJobs => Throughput * WaitingTime;

    /// <summary>The chance that an admitted job has to wait.</summary>
    public double WaitProbability { get; }

    /// <summary>The chance that an arrival finds the station full and is lost.</summary>
    public double LossProbability { get; internal init; }

    /// <summary>The chance of a wait longer than so many mean service times; null without a closed form.</summary>
    internal Func<double, double>? WaitExceeds { get; init; }

    /// <summary>Likewise for the response.</summary>
    internal Func<double, double>? ResponseExceeds { get; init; }

    /// <summary>The seconds of waiting that this fraction of jobs does not exceed.</summary>
    /// <param name="fraction">Above 0 and below 1: 0.95 for the 95th percentile.</param>
    /// <exception cref="NotSupportedException">
    /// The queue is M/G/1, whose percentiles need more than two moments of the service time.
    /// </exception>
    public double WaitingTimePercentile(double fraction) => Percentile(WaitExceeds, fraction, "waiting");

    /// <summary>The seconds of response that this fraction of jobs does not exceed.</summary>
    /// <inheritdoc cref="WaitingTimePercentile" path="/param"/>
    /// <exception cref="NotSupportedException">The queue is M/G/1 or M/M/c/K.</exception>
    public double ResponseTimePercentile(double fraction) => Percentile(ResponseExceeds, fraction, "response");

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            Model,
            [
                new("Throughput", "jobs/s"), new("Utilisation"), new("Waiting time", "s"), new("Response time", "s"), new("Queue length"),
                new("Chance of waiting"), new("Chance of loss"),
            ],
            [[Throughput, Utilization, WaitingTime, ResponseTime, QueueLength, WaitProbability, LossProbability]]),
    ];

    private double Percentile(Func<double, double>? exceeds, double fraction, string what)
    {
        double tail = 1 - Require.OpenFraction(fraction);
        if (exceeds is null)
            throw new NotSupportedException($"No formula is offered for percentiles of the {what} time of {Model}. Simulate it.");
        if (exceeds(0) <= tail) return 0;

        // Bisection to the last bit. MathNet's stops on an absolute error, which suits neither microseconds nor tiny tails.
        double low = 0, high = 1;
        while (exceeds(high) > tail) (low, high) = (high, 2 * high);
        for (double middle = (low + high) / 2; middle > low && middle < high; middle = (low + high) / 2)
            (low, high) = exceeds(middle) > tail ? (middle, high) : (low, middle);
        return serviceTime * high;
    }
}
