namespace PerfModels.Mva;

internal static class Populations
{
    /// <summary>
    /// The whole number that a computed population misses only by rounding error, as 0.1 · 30 misses 3; else the population.
    /// </summary>
    public static double WithoutRoundingError(double population)
    {
        double whole = Math.Round(population);
        return Math.Abs(population - whole) <= 1e-13 * whole ? whole : population;
    }
}
