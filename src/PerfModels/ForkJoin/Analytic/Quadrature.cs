namespace PerfModels.ForkJoin;

/// <summary>Integrals over time of functions of a distribution's survival probability.</summary>
internal static class Quadrature
{
    private const int ExponentialNodes = 400, OtherNodes = 4000;
    private const double Earliest = 1e-9, Negligible = 1e-22;

    /// <summary>The mean of the largest of independent times with the given means. Means of 0 are left out.</summary>
    public static double MeanOfLargest(TimeDistribution distribution, double[] means)
    {
        means = Array.FindAll(means, mean => mean > 0);
        double longest = means.Max(), excess = 0;
        if (means.Length == 1) return longest;
        var counts = means.CountBy(mean => mean).ToArray();
        foreach (var (time, weight) in Nodes(distribution, means))
        {
            double allDone = 1;
            foreach (var (mean, count) in counts) allDone *= Math.Pow(1 - distribution.Survival(time / mean), count);
            excess += weight * (1 - distribution.Survival(time / longest) - allDone);
        }
        return longest + Math.Max(0, excess);
    }

    /// <summary>Nodes and weights for an integrand that vanishes before any time of the largest mean can end, and after all have.</summary>
    /// <remarks>
    /// Exact between the values of a discrete distribution. Otherwise it is the trapezium rule in log time, whose error falls
    /// exponentially on such integrands, and whose nodes serve many of them at once, which MathNet's rules do not offer.
    /// </remarks>
    public static IEnumerable<(double Time, double Weight)> Nodes(TimeDistribution distribution, params double[] means)
    {
        if (distribution.Atoms.Length > 0)
        {
            double[] ends = [.. means.Distinct().SelectMany(mean => distribution.Atoms.Select(atom => atom * mean)).Distinct().Order()];
            return ends.Zip(ends.Skip(1), (from, to) => ((from + to) / 2, to - from));
        }

        double low = -Reach(log => log > -Math.Log(Earliest) || distribution.Survival(Math.Exp(-log)) >= 1);
        double high = Reach(log => Math.Exp(log) * distribution.Survival(Math.Exp(log)) < Negligible);
        int count = distribution.IsExponential ? ExponentialNodes : OtherNodes;
        double step = (high - low) / count, longest = means.Max();
        return Enumerable.Range(0, count + 1).Select(node => longest * Math.Exp(low + node * step)).Select(time => (time, time * step));
    }

    private static double Reach(Func<double, bool> isFarEnough)
    {
        double log = 1e-12;
        while (log < 1 && !isFarEnough(log)) log *= 2;
        while (!isFarEnough(log)) log *= 1.2;
        return log;
    }
}
