using System.Numerics.Tensors;

namespace PerfModels.ForkJoin;

/// <summary>What one visit to a resource costs a job, in seconds.</summary>
/// <param name="Time">From the fork to the join.</param>
/// <param name="ThreadSeconds">The time of each of its threads, added up.</param>
/// <param name="BusySeconds">The time for which it keeps servers busy, added up.</param>
internal readonly record struct VisitCost(double Time, double ThreadSeconds, double BusySeconds)
{
    public static VisitCost operator +(VisitCost a, VisitCost b) =>
        new(a.Time + b.Time, a.ThreadSeconds + b.ThreadSeconds, a.BusySeconds + b.BusySeconds);
}

/// <summary>
/// Turns service into real time on cores that T threads share: a second of service takes T / rate(T) seconds. That is T / capacity
/// once every core is busy, so only the counts below the number of cores need a correction.
/// </summary>
internal sealed class SharedCores
{
    private readonly ForkJoinResource resource;
    private readonly double[] extraTime, extraBusy;

    /// <param name="resource">The cores.</param>
    /// <param name="mostThreads">The most threads that can be present.</param>
    public SharedCores(ForkJoinResource resource, double mostThreads)
    {
        this.resource = resource;
        extraTime = new double[(int)Math.Min(resource.Servers, mostThreads + 1)];
        extraBusy = new double[extraTime.Length];
        for (int threads = 1; threads < extraTime.Length; threads++)
        {
            extraTime[threads] = threads / resource.Rate(threads) - threads / resource.Capacity;
            extraBusy[threads] = threads / resource.Rate(threads) - resource.Servers / resource.Capacity;
        }
    }

    /// <summary>How many counts of threads, from 0, need a correction.</summary>
    public int Counts => extraTime.Length;

    /// <summary>The mean seconds that a second of service takes.</summary>
    /// <param name="first">The count that <paramref name="threads"/> starts at.</param>
    /// <param name="threads">The probabilities of the counts that need a correction.</param>
    /// <param name="mean">The mean count.</param>
    public double Stretch(int first, ReadOnlySpan<double> threads, double mean) =>
        mean / resource.Capacity + Dot(threads, extraTime, first);

    /// <summary>The cost of a step with no other threads present.</summary>
    public VisitCost CostAlone(ThreadProfile profile) => SaturatedCost(profile, meanOthers: 0) + Correction(profile, 0, [1]);

    /// <summary>The cost of a step if every core were always busy.</summary>
    public VisitCost SaturatedCost(ThreadProfile profile, double meanOthers) =>
        new((profile.Work + profile.Span * meanOthers) / resource.Capacity,
            (profile.SquaredWork + profile.Work * meanOthers) / resource.Capacity,
            profile.Work * resource.Servers / resource.Capacity);

    /// <summary>What idle cores add to <see cref="SaturatedCost"/>.</summary>
    /// <param name="profile">The step.</param>
    /// <param name="first">The count that <paramref name="others"/> starts at.</param>
    /// <param name="others">The probabilities of the counts of other threads that need a correction.</param>
    public VisitCost Correction(ThreadProfile profile, int first, ReadOnlySpan<double> others)
    {
        double time = 0, threadSeconds = 0, busy = 0;
        for (int own = 1; own < Math.Min(profile.Dwell.Length, Counts - first); own++)
        {
            double extra = profile.Dwell[own] * Dot(others, extraTime, first + own);
            time += extra;
            threadSeconds += own * extra;
            if (!resource.HasConstantSpeed) busy += own * profile.Dwell[own] * Dot(others, extraBusy, first + own);
        }
        return new(time, threadSeconds, busy);
    }

    private static double Dot(ReadOnlySpan<double> probabilities, double[] corrections, int first)
    {
        int length = Math.Min(probabilities.Length, corrections.Length - first);
        return length > 0 ? TensorPrimitives.Dot(probabilities[..length], corrections.AsSpan(first, length)) : 0;
    }
}
