namespace PerfModels.Mva;

/// <summary>What a job meets at a station, by the number of closed jobs that it finds there.</summary>
internal readonly ref struct StationRates(ReadOnlySpan<double> rates, ReadOnlySpan<double> slowness)
{
    private readonly ReadOnlySpan<double> rates = rates, slowness = slowness;

    /// <summary>The jobs from which the speed no longer changes.</summary>
    public int Levels => rates.Length;

    public double Final => rates[^1];

    public double Highest => System.Numerics.Tensors.TensorPrimitives.Max(rates);

    /// <summary>The total speed with <paramref name="jobs"/> ≥ 1 present.</summary>
    public double With(int jobs) => rates[Math.Min(jobs, Levels) - 1];

    /// <summary>Residence time over demand for an arrival that finds <paramref name="found"/> jobs.</summary>
    public double Stretch(int found) => (found + 1) / With(found + 1);

    /// <summary>Utilisation per second of demand served, for such an arrival.</summary>
    public double Slowness(int found) => slowness[Math.Min(found, Levels - 1)];

    /// <summary>The least <see cref="Stretch"/> for any number found.</summary>
    public double LeastStretch()
    {
        double least = Stretch(0);
        for (int found = 1; found < Levels; found++) least = Math.Min(least, Stretch(found));
        return least;
    }
}
