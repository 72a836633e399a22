namespace PerfModels.Mva;

/// <summary>What an arrival meets at a station whose speed depends on its load.</summary>
/// <param name="Stretch">Residence time over demand.</param>
/// <param name="Slope">The growth of the stretch with each further job found.</param>
/// <param name="Slowness">The mean of <see cref="StationRates.Slowness"/>.</param>
internal readonly record struct Arrival(double Stretch, double Slope, double Slowness);

/// <summary>
/// Turns the mean queue that an arrival finds into a whole distribution: that of the station fed by a finite number of sources, with the
/// sources' pace chosen to give this mean. It is exact for one class when the rest of the network is a delay.
/// </summary>
internal static class FiniteSource
{
    private const double Negligible = 1e-17, Rescale = 1e-120, Accuracy = 1e-7, LargestStep = 4;
    private const int MostIterations = 200;

    /// <param name="rates">The station.</param>
    /// <param name="mean">The mean jobs found.</param>
    /// <param name="sources">How many jobs could be there; need not be whole.</param>
    public static Arrival Meet(StationRates rates, double mean, double sources)
    {
        if (mean <= Negligible) return new(rates.Stretch(0), 0, rates.Slowness(0));

        // More idle sources than this cap would lengthen the sums, and change the stretch by a few parts in a thousand at most.
        double idle = Math.Max(Math.Min(sources - mean, Math.Pow(10.0 * rates.Levels + 50, 2)), 1e-9 * mean);
        sources = mean + idle;

        // Idle sources are about Poisson. If even far more of them leave the station at its final speed, the stretch is linear.
        if (mean - rates.Levels > 9 * Math.Sqrt(idle) + 40)
            return new((1 + mean) / rates.Final, 1 / rates.Final, rates.Slowness(rates.Levels));

        // The mean rises with log(pace) at the rate of the variance: Newton's method, kept within the bracket found so far.
        double logPace = Math.Log(Math.Min(mean / rates.Stretch((int)mean), rates.With((int)mean + 1)) / idle);
        double low = double.NegativeInfinity, high = double.PositiveInfinity;
        for (int iteration = 1; ; iteration++)
        {
            var (offset, variance, arrival) = Moments(rates, Math.Exp(logPace), sources, mean);
            if (Math.Abs(offset) <= Accuracy * Math.Min(mean, 1) || iteration == MostIterations)
                return arrival with { Stretch = arrival.Stretch - arrival.Slope * offset };
            if (offset > 0) high = logPace;
            else low = logPace;
            logPace -= Math.Clamp(offset / variance, -LargestStep, LargestStep);
            if (!(logPace > low && logPace < high)) logPace = (low + high) / 2;
        }
    }

    // The mean's offset from the centre, the variance, and the arrival's means.
    private static (double Offset, double Variance, Arrival Arrival) Moments(StationRates rates, double pace, double sources, double center)
    {
        double weight = 1, total = 0, first = 0, second = 0, stretch = 0, cross = 0, slowness = 0;
        for (int found = 0; weight > 0; found++)
        {
            double offset = found - center, rate = rates.With(found + 1), weightedStretch = weight * (found + 1) / rate;
            total += weight;
            first += weight * offset;
            second += weight * offset * offset;
            stretch += weightedStretch;
            cross += weightedStretch * offset;
            slowness += weight * rates.Slowness(found);

            double growth = pace * (sources - found) / rate;
            weight *= growth;
            if (found >= rates.Levels && growth < 1 && weight < Negligible * total * (1 - growth)) break;
            if (weight * Rescale > 1)
            {
                double scale = 1 / weight;
                (weight, total, first, second) = (1, total * scale, first * scale, second * scale);
                (stretch, cross, slowness) = (stretch * scale, cross * scale, slowness * scale);
            }
        }

        double mean = first / total, variance = Math.Max(second / total - mean * mean, double.Epsilon);
        double slope = variance > Negligible * center ? (cross - stretch * mean) / total / variance : 0;
        return (mean, variance, new(stretch / total, slope, slowness / total));
    }
}
