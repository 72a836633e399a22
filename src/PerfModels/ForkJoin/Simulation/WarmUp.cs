namespace PerfModels.ForkJoin;

/// <summary>Tells when a simulation has forgotten its empty start.</summary>
internal static class WarmUp
{
    /// <summary>How many batch means the rule looks at.</summary>
    public const int Batches = 16;

    /// <summary>
    /// White's marginal standard error rule (1997): the start ends at the cut that leaves the rest of the series the smallest standard
    /// error. A series whose best cut is past its first quarter is still drifting.
    /// </summary>
    public static bool HasSettled(ReadOnlySpan<double> series)
    {
        double early = double.PositiveInfinity, late = double.PositiveInfinity;
        for (int cut = 0; cut <= series.Length / 2; cut++)
        {
            ref double best = ref cut <= series.Length / 4 ? ref early : ref late;
            best = Math.Min(best, SquaredError(series[cut..]));
        }

        // A steady series can differ by rounding alone, and a drift under a thousandth of the mean is harmless.
        return early <= late || early <= Math.Pow(1e-3 * series[^1], 2) / series.Length;
    }

    private static double SquaredError(ReadOnlySpan<double> values)
    {
        double mean = 0, squares = 0;
        foreach (double value in values) mean += value / values.Length;
        foreach (double value in values) squares += (value - mean) * (value - mean);
        return squares / values.Length / values.Length;
    }
}
