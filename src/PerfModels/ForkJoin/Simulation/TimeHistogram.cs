namespace PerfModels.ForkJoin;

/// <summary>Counts of times in fixed memory: 128 bins to each doubling, cut straight from a double's bits.</summary>
/// <param name="scale">A typical time. Bins span 2⁻²⁴ to 2³² of it, and the end bins take the rest.</param>
internal sealed class TimeHistogram(double scale)
{
    private const int Shift = 52 - 7, Bins = 56 << 7;

    private readonly long firstKey = BitConverter.DoubleToInt64Bits(Math.ScaleB(scale, -24)) >> Shift;
    private readonly long[] counts = new long[Bins];
    private double least = double.PositiveInfinity, most;

    public void Add(double time)
    {
        counts[Math.Clamp((BitConverter.DoubleToInt64Bits(time) >> Shift) - firstKey, 0, Bins - 1)]++;
        if (time < least) least = time;
        if (time > most) most = time;
    }

    public TimeHistogram Add(TimeHistogram other)
    {
        for (int bin = 0; bin < Bins; bin++) counts[bin] += other.counts[bin];
        (least, most) = (Math.Min(least, other.least), Math.Max(most, other.most));
        return this;
    }

    public void Clear()
    {
        Array.Clear(counts);
        (least, most) = (double.PositiveInfinity, 0);
    }

    public double Quantile(double fraction)
    {
        double rank = fraction * counts.Sum();
        for (int bin = 0; bin < Bins; rank -= counts[bin++])
        {
            if (counts[bin] == 0 || rank > counts[bin]) continue;
            double low = bin == 0 ? least : Math.Max(least, Edge(bin)), high = bin == Bins - 1 ? most : Math.Min(most, Edge(bin + 1));
            return double.Lerp(low, high, rank / counts[bin]);
        }
        return most;
    }

    private double Edge(int bin) => BitConverter.Int64BitsToDouble((firstKey + bin) << Shift);
}
