using MathNet.Numerics;

namespace PerfModels.Mva;

/// <summary>The classic formulas for one station with Poisson arrivals, served first come, first served.</summary>
/// <remarks>
/// Gross, Shortle, Thompson and Harris (2008), Fundamentals of Queueing Theory, chapters 2 and 5. No factorial or power is formed, so
/// they hold their accuracy for any number of servers.
/// </remarks>
public static class QueueFormulas
{
    /// <summary>The most servers, and the most jobs that a finite station can hold.</summary>
    public const int MaxSize = 10_000_000;

    /// <summary>M/M/1: one server with exponential service. O(1).</summary>
    /// <param name="arrivalRate">λ, in jobs a second.</param>
    /// <param name="serviceTime">S, the mean seconds of service.</param>
    /// <exception cref="SaturatedNetworkException">Work arrives at least as fast as it can be served.</exception>
    public static QueueSolution MM1(double arrivalRate, double serviceTime) => MMc(arrivalRate, serviceTime, servers: 1);

    /// <summary>M/M/c: equal servers with exponential service, and room for any queue. O(servers).</summary>
    /// <param name="arrivalRate">λ, in jobs a second.</param>
    /// <param name="serviceTime">S, the mean seconds of service.</param>
    /// <param name="servers">c, from 1 to <see cref="MaxSize"/>.</param>
    /// <inheritdoc cref="MM1" path="/exception"/>
    public static QueueSolution MMc(double arrivalRate, double serviceTime, int servers)
    {
        string model = Invariant($"M/M/{Require.InRange(servers, 1, MaxSize)}");
        double load = StableLoad(model, arrivalRate, serviceTime, servers), waits = ErlangC(load, servers);

        // A job that waits does so for an exponential time, at this rate in units of the service time.
        double drain = servers - load;
        return new(model, arrivalRate, serviceTime, servers, waits * serviceTime / drain, waits)
        {
            WaitExceeds = time => waits * Math.Exp(-drain * time),
            ResponseExceeds = time => (1 - waits) * Math.Exp(-time) + waits * SumOfExponentialsExceeds(drain, time),
        };
    }

    /// <summary>M/M/c/K: as M/M/c, but an arrival that finds the station full is lost. Stable at any load. O(capacity).</summary>
    /// <param name="arrivalRate">λ, in jobs a second, lost ones included.</param>
    /// <param name="serviceTime">S, the mean seconds of service.</param>
    /// <param name="servers">c, from 1 to <see cref="MaxSize"/>.</param>
    /// <param name="capacity">K: the most jobs present, those in service included; from c to <see cref="MaxSize"/>.</param>
    public static QueueSolution MMcK(double arrivalRate, double serviceTime, int servers, int capacity)
    {
        double load = Load(arrivalRate, serviceTime);
        Require.InRange(capacity, Require.InRange(servers, 1, MaxSize), MaxSize);

        // The weights fall on both sides of the likeliest length, so starting there nothing overflows.
        var weights = new double[capacity + 1];
        int likeliest = load >= servers ? capacity : (int)load;
        weights[likeliest] = 1;
        for (int n = likeliest; n > 0; n--) weights[n - 1] = weights[n] * Math.Min(n, servers) / load;
        for (int n = likeliest; n < capacity; n++) weights[n + 1] = weights[n] * load / Math.Min(n + 1, servers);

        // An admitted job that finds j waiting, and every server busy, waits for j + 1 completions.
        double admitted = weights.Take(capacity).Sum(), total = admitted + weights[capacity];
        double[] ahead = [.. weights[servers..capacity].Select(weight => weight / admitted)];
        double waitingTime = ahead.Select((chance, j) => chance * (j + 1)).Sum() * serviceTime / servers;
        return new(Invariant($"M/M/{servers}/{capacity}"), arrivalRate * (admitted / total), serviceTime, servers, waitingTime, ahead.Sum())
        {
            LossProbability = weights[capacity] / total,
            WaitExceeds = time => FewerCompletions(ahead, servers * time),
        };
    }

    /// <summary>M/G/1: one server with any service times, by the Pollaczek-Khinchine formula. O(1).</summary>
    /// <param name="arrivalRate">λ, in jobs a second.</param>
    /// <param name="serviceTime">S, the mean seconds of service.</param>
    /// <param name="serviceTimeDeviation">The standard deviation of the service time, in seconds: 0 if constant, S if exponential.</param>
    /// <inheritdoc cref="MM1" path="/exception"/>
    public static QueueSolution MG1(double arrivalRate, double serviceTime, double serviceTimeDeviation)
    {
        double load = StableLoad("M/G/1", arrivalRate, serviceTime, servers: 1);
        double variation = Require.NonNegative(serviceTimeDeviation) / serviceTime;
        return new("M/G/1", arrivalRate, serviceTime, servers: 1, serviceTime * load / (1 - load) * (1 + variation * variation) / 2, load);
    }

    /// <summary>Erlang B: the chance that an arrival finds every server busy, where there is no room to wait. O(servers).</summary>
    /// <param name="load">The offered load λ·S, in erlangs.</param>
    /// <param name="servers">From 0 to <see cref="MaxSize"/>.</param>
    public static double ErlangB(double load, int servers)
    {
        Require.NonNegative(load);
        Require.InRange(servers, 0, MaxSize);
        double blocking = 1;
        for (int n = 1; n <= servers; n++) blocking = load * blocking / (n + load * blocking);
        return blocking;
    }

    /// <summary>Erlang C: the chance that an arrival must wait, where there is room for any queue. O(servers).</summary>
    /// <param name="load">The offered load λ·S, in erlangs. At or above the servers every job waits, and the answer is 1.</param>
    /// <param name="servers">From 1 to <see cref="MaxSize"/>.</param>
    public static double ErlangC(double load, int servers)
    {
        double blocking = ErlangB(load, Require.AtLeast(servers, 1));
        return load >= servers ? 1 : servers * blocking / (servers - load + load * blocking);
    }

    private static double Load(double arrivalRate, double serviceTime) =>
        Require.Finite(Require.NonNegative(arrivalRate) * Require.Positive(serviceTime), name: "The load");

    private static double StableLoad(string model, double arrivalRate, double serviceTime, int servers)
    {
        double load = Load(arrivalRate, serviceTime);
        return NetworkChecks.IsSaturated(load / servers) ? throw new SaturatedNetworkException(model, load / servers, arrivalRate) : load;
    }

    // For times of rates 1 and `rate`, in a form that stays accurate as the two meet.
    private static double SumOfExponentialsExceeds(double rate, double time)
    {
        double slower = Math.Min(rate, 1), gap = Math.Abs(rate - 1) * time;
        return Math.Exp(-slower * time) * (1 + slower * time * (gap == 0 ? 1 : -SpecialFunctions.Expm1(-gap) / gap));
    }

    // The chance that a Poisson number of completions, of this mean, is at most the number of jobs ahead.
    private static double FewerCompletions(double[] ahead, double mean)
    {
        if (mean == 0) return ahead.Sum();
        int first = (int)Math.Clamp(mean - 12 * Math.Sqrt(mean) - 40, 0, ahead.Length);
        double exactly = MathNet.Numerics.Distributions.Poisson.PMF(mean, first), atMost = 0, chance = 0;
        for (int j = first; j < ahead.Length; j++)
        {
            atMost += exactly;
            chance += ahead[j] * atMost;
            exactly *= mean / (j + 1);
        }
        return chance;
    }
}
