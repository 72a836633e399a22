namespace PerfModels.ForkJoin;

/// <summary>How <see cref="ForkJoinModel.Simulate"/> runs.</summary>
public sealed record ForkJoinSimulationOptions
{
    /// <summary>Picks the random numbers. The same seed gives the same result.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>Independent runs, from 2 to 1,000, whose spread gives the confidence intervals; 10 by default.</summary>
    public int Replications { get; init => field = Require.InRange(value, 2, 1_000, name: nameof(Replications)); } = 10;

    /// <summary>The least jobs of every class that each replication measures; 200 by default.</summary>
    public long Jobs { get; init => field = Require.AtLeast(value, 1, name: nameof(Jobs)); } = 200;

    /// <summary>
    /// The runs go on until every class's response time has a margin within this fraction of it; 0.02 by default.
    /// Null stops them after <see cref="Jobs"/>.
    /// </summary>
    public double? Precision
    {
        get;
        init => field = value is double fraction ? Require.OpenFraction(fraction, name: nameof(Precision)) : null;
    } = 0.02;

    /// <summary>The share of confidence intervals that should hold the true value; 0.95 by default.</summary>
    public double Confidence { get; init => field = Require.OpenFraction(value, name: nameof(Confidence)); } = 0.95;

    /// <summary>
    /// The jobs of every class that each replication discards first. Null, the default, runs until response times lose their trend.
    /// </summary>
    public long? WarmUpJobs { get; init => field = value is long jobs ? Require.AtLeast(jobs, 0, name: nameof(WarmUpJobs)) : null; }

    /// <summary>
    /// The most events, over all replications; a thousand million by default. A run that they cut short has not converged.
    /// </summary>
    public long MaxEvents { get; init => field = Require.AtLeast(value, 1, name: nameof(MaxEvents)); } = 1_000_000_000;

    /// <summary>
    /// The most jobs, or separately timed threads at one resource, that a replication holds at once; two million by default.
    /// </summary>
    public int MaxPresent { get; init => field = Require.AtLeast(value, 1, name: nameof(MaxPresent)); } = 2_000_000;

    /// <summary>How many replications run at once. Null, the default, leaves it to the thread pool.</summary>
    public int? MaxDegreeOfParallelism
    {
        get;
        init => field = value is int most ? Require.AtLeast(most, 1, name: nameof(MaxDegreeOfParallelism)) : null;
    }
}
