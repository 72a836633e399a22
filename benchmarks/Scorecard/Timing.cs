using System.Diagnostics;

namespace PerfModels.Benchmarks;

/// <summary>Best-of-many timing, which sheds the noise that other processes add.</summary>
internal static class Timing
{
    /// <summary>Calls until tiered compilation has had time to produce its final code.</summary>
    public static void WarmUp(Action call, double seconds = 1)
    {
        long start = Stopwatch.GetTimestamp();
        do call();
        while (Stopwatch.GetElapsedTime(start).TotalSeconds < seconds);
    }

    /// <summary>The least seconds per call over <paramref name="trials"/> trials of <paramref name="calls"/> calls each.</summary>
    public static double BestSeconds(Action call, int calls = 1, int trials = 20)
    {
        double best = double.PositiveInfinity;
        for (int trial = 0; trial < trials; trial++)
        {
            long start = Stopwatch.GetTimestamp();
            for (int i = 0; i < calls; i++) call();
            best = Math.Min(best, (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency / calls);
        }
        return best;
    }

    /// <summary>The best of two measurements taken in turns, so that both meet the same conditions.</summary>
    public static (double First, double Second) BestInTurns(Func<double> first, Func<double> second, int turns = 5)
    {
        var best = (First: double.PositiveInfinity, Second: double.PositiveInfinity);
        for (int turn = 0; turn < turns; turn++) best = (Math.Min(best.First, first()), Math.Min(best.Second, second()));
        return best;
    }

    /// <summary>
    /// The best time of <paramref name="first"/> over the best time of <paramref name="second"/>, both warm and in turns.
    /// </summary>
    public static double Ratio(Action first, Action second, int calls = 1, int trials = 10)
    {
        WarmUp(first);
        WarmUp(second);
        var best = BestInTurns(() => BestSeconds(first, calls, trials), () => BestSeconds(second, calls, trials));
        return best.First / best.Second;
    }
}
