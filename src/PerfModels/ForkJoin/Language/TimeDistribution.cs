using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace PerfModels.ForkJoin;

/// <summary>How a time varies about its mean. It is only a shape: the step or class gives the mean. Immutable and thread-safe.</summary>
public sealed class TimeDistribution
{
    private const int MostStages = 10_000;
    private const double MostVariation = 100;

    private readonly double[] scaledSamples = [];
    private readonly double rareShare;
    private readonly double logDeviation;

    private TimeDistribution(TimeDistributionKind kind, double variation, int stages = 0)
    {
        (Kind, CoefficientOfVariation, Stages) = (kind, variation, stages);
        double squared = variation * variation;
        if (kind == TimeDistributionKind.Hyperexponential) rareShare = (1 - Math.Sqrt((squared - 1) / (squared + 1))) / 2;
        logDeviation = Math.Sqrt(SpecialFunctions.Log1p(squared));
    }

    private TimeDistribution(ImmutableArray<double> samples, double[] scaled)
        : this(TimeDistributionKind.Empirical, Math.Sqrt(scaled.Average(time => (time - 1) * (time - 1)))) =>
        (Samples, scaledSamples) = (samples, scaled);

    /// <summary>Memoryless times, the default. As the time between arrivals, it gives a Poisson stream.</summary>
    public static TimeDistribution Exponential { get; } = new(TimeDistributionKind.Exponential, 1);

    /// <summary>Times that never vary.</summary>
    public static TimeDistribution Deterministic { get; } = new(TimeDistributionKind.Deterministic, 0);

    /// <summary>The family.</summary>
    public TimeDistributionKind Kind { get; }

    /// <summary>The standard deviation over the mean.</summary>
    public double CoefficientOfVariation { get; }

    /// <summary>The stages of an Erlang distribution; otherwise 0.</summary>
    public int Stages { get; }

    /// <summary>The samples of an empirical distribution, as given; otherwise empty.</summary>
    public ImmutableArray<double> Samples { get; } = [];

    internal bool IsExponential => Kind == TimeDistributionKind.Exponential;

    internal double SquaredVariation => CoefficientOfVariation * CoefficientOfVariation;

    /// <summary>The values, in ascending order, of a distribution that takes only a few, each as likely; otherwise empty.</summary>
    internal double[] Atoms => Kind == TimeDistributionKind.Deterministic ? [1] : scaledSamples;

    /// <summary>The sum of equal exponential stages: steadier than exponential, with a coefficient of variation of 1/√stages.</summary>
    /// <param name="stages">From 1, which is <see cref="Exponential"/>, to 10,000.</param>
    public static TimeDistribution Erlang(int stages) =>
        Require.InRange(stages, 1, MostStages) == 1 ? Exponential : new(TimeDistributionKind.Erlang, 1 / Math.Sqrt(stages), stages);

    /// <summary>A choice between two exponentials that contribute equally to the mean: mostly short, now and then long.</summary>
    /// <param name="coefficientOfVariation">
    /// The standard deviation over the mean, from 1, which is <see cref="Exponential"/>, to 100.
    /// </param>
    public static TimeDistribution Hyperexponential(double coefficientOfVariation) =>
        Variation(coefficientOfVariation, least: 1) == 1 ? Exponential : new(TimeDistributionKind.Hyperexponential, coefficientOfVariation);

    /// <summary>Times whose logarithm is normal.</summary>
    /// <param name="coefficientOfVariation">
    /// The standard deviation over the mean, from 0, which is <see cref="Deterministic"/>, to 100.
    /// </param>
    public static TimeDistribution LogNormal(double coefficientOfVariation) =>
        Variation(coefficientOfVariation, least: 0) < 1e-12 ? Deterministic : new(TimeDistributionKind.LogNormal, coefficientOfVariation);

    /// <summary>
    /// A random choice among measured times, scaled to the step's mean. To replay them as measured, use their mean as the demand.
    /// </summary>
    /// <param name="samples">Times of 0 or more, in any unit; at least one above 0.</param>
    public static TimeDistribution Empirical(params ReadOnlySpan<double> samples)
    {
        double[] sorted = [.. Require.AllNonNegative(samples)];
        Array.Sort(sorted);
        double mean = Require.Positive(sorted.Sum(time => time / sorted.Length), name: "The mean of the samples");
        return new([.. samples], Array.ConvertAll(sorted, time => time / mean));
    }

    /// <summary>The family and its parameter.</summary>
    public override string ToString() => Kind switch
    {
        TimeDistributionKind.Exponential or TimeDistributionKind.Deterministic => Kind.ToString(),
        TimeDistributionKind.Erlang => Invariant($"Erlang({Stages})"),
        TimeDistributionKind.Empirical => Invariant($"Empirical({Samples.Length} samples)"),
        _ => Invariant($"{Kind}({CoefficientOfVariation})"),
    };

    internal static double SampleExponential(Random random) => -Math.Log(1 - random.NextDouble());

    /// <summary>Draws a time with mean 1.</summary>
    internal double Sample(Random random) => Kind switch
    {
        TimeDistributionKind.Exponential => SampleExponential(random),
        TimeDistributionKind.Deterministic => 1,
        TimeDistributionKind.Erlang => Gamma.Sample(random, Stages, Stages),
        TimeDistributionKind.Hyperexponential =>
            SampleExponential(random) / (2 * (random.NextDouble() < rareShare ? rareShare : 1 - rareShare)),
        TimeDistributionKind.LogNormal => Math.Exp(logDeviation * (Normal.Sample(random, 0, 1) - logDeviation / 2)),
        _ => scaledSamples[random.Next(scaledSamples.Length)],
    };

    /// <summary>The probability that a time with mean 1 exceeds <paramref name="time"/>.</summary>
    internal double Survival(double time) => Kind switch
    {
        TimeDistributionKind.Exponential => Math.Exp(-time),
        TimeDistributionKind.Erlang => SpecialFunctions.GammaUpperRegularized(Stages, Stages * time),
        TimeDistributionKind.Hyperexponential =>
            rareShare * Math.Exp(-2 * rareShare * time) + (1 - rareShare) * Math.Exp(-2 * (1 - rareShare) * time),
        TimeDistributionKind.LogNormal => SpecialFunctions.Erfc((Math.Log(time) / logDeviation + logDeviation / 2) / Constants.Sqrt2) / 2,
        _ => ShareOfAtomsAbove(time),
    };

    private double ShareOfAtomsAbove(double time)
    {
        double[] atoms = Atoms;
        int low = 0, high = atoms.Length;
        while (low < high)
        {
            int middle = low + (high - low) / 2;
            if (atoms[middle] > time) high = middle;
            else low = middle + 1;
        }
        return (double)(atoms.Length - low) / atoms.Length;
    }

    private static double Variation(double coefficientOfVariation, double least) =>
        coefficientOfVariation >= least && coefficientOfVariation <= MostVariation
            ? coefficientOfVariation
            : throw Require.OutOfRange(
                nameof(coefficientOfVariation), of: null, coefficientOfVariation, Invariant($"from {least} to {MostVariation}"));
}
