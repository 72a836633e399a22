using MathNet.Numerics;

namespace PerfModels.ForkJoin;

/// <summary>How a step's threads dwindle, measured in the service that each has received. That does not depend on other jobs.</summary>
internal sealed class ThreadProfile
{
    // A binomial this many standard deviations, plus as many counts, from its mean has no mass left to speak of.
    private const double BinomialReach = 12;

    public ThreadProfile(SubClass sub)
    {
        int threads = sub.Threads;
        double mean = sub.ServiceTime;
        Work = sub.Work;
        Dwell = new double[Math.Min(threads + 1, sub.Resource.Servers)];
        if (sub.Step.Distribution.IsExponential || threads == 1)
        {
            for (int left = 1; left < Dwell.Length; left++) Dwell[left] = mean / left;
            (Span, SquaredWork) = (threads == 1 ? mean : mean * SpecialFunctions.Harmonic(threads), Work * (threads + 1) / 2);
            return;
        }

        (Span, SquaredWork) = (mean, Work * threads);
        foreach (var (time, weight) in Quadrature.Nodes(sub.Step.Distribution, mean))
        {
            double running = sub.Step.Distribution.Survival(time / mean);
            if (running is <= 0 or >= 1) continue;
            Span += weight * (-SpecialFunctions.Expm1(threads * SpecialFunctions.Log1p(-running)) - running);
            SquaredWork -= weight * threads * (threads - 1.0) * running * (1 - running);
            AddBinomial(threads, running, weight);
        }
        if (threads < Dwell.Length) Dwell[threads] = Math.Max(0, Span - Dwell.Sum());
    }

    /// <summary>The mean service that a thread receives while exactly k are left, for each k below the number of servers.</summary>
    public double[] Dwell { get; }

    /// <summary>The sum of the dwell times over every k: the mean length of the longest thread.</summary>
    public double Span { get; }

    /// <summary>The sum of k times the dwell time: the service of all threads.</summary>
    public double Work { get; }

    /// <summary>The sum of k² times the dwell time.</summary>
    public double SquaredWork { get; }

    private void AddBinomial(int threads, double running, double weight)
    {
        double middle = threads * running, reach = BinomialReach * (1 + Math.Sqrt(middle * (1 - running)));
        int first = (int)Math.Max(1, middle - reach), last = (int)Math.Min(Math.Min(threads, Dwell.Length) - 1, middle + reach);
        if (first > last) return;
        double logOdds = Math.Log(running / (1 - running));
        double log = SpecialFunctions.BinomialLn(threads, first) + first * logOdds + threads * SpecialFunctions.Log1p(-running);
        for (int left = first; left <= last; log += logOdds + Math.Log((threads - left) / (left + 1.0)), left++)
            Dwell[left] += weight * Math.Exp(log);
    }
}
