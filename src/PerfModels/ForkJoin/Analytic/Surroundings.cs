using System.Numerics.Tensors;
using PerfModels.Mva;

namespace PerfModels.ForkJoin;

/// <summary>What an arriving job finds at one station: by the arrival theorem, the steady state of the network without that job.</summary>
/// <remarks>It starts as an empty network.</remarks>
/// <param name="classes">How many classes the network has.</param>
/// <param name="rates">The station's speeds. The last is 1, unless no more jobs can be present.</param>
/// <param name="mostJobs">The most jobs that can be found; infinite with an open class.</param>
internal sealed class Surroundings(int classes, double[] rates, double mostJobs)
{
    // Below about this slope, the stretch says little about the number of jobs.
    private const double FlatSlope = 0.03;

    private readonly double[] excessStretch = new double[rates.Length];
    private double totalJobs, averagedStretch;
    private double? networkStretch;
    private double[]? exact;

    public double[] Throughputs { get; } = new double[classes];

    /// <summary>The mean jobs of each class at the station.</summary>
    public double[] Jobs { get; } = new double[classes];

    public double TotalJobs => totalJobs;

    /// <summary>The time per unit of demand that the network gave the job.</summary>
    public double NetworkStretch => networkStretch ?? Stretch;

    /// <summary>The same, but averaged as <see cref="Mean"/> averages. Errors of that average cancel in a ratio to it.</summary>
    public double Stretch => totalJobs == 0 ? 1 / rates[0] : averagedStretch;

    /// <summary>How much the stretch grows with each further job found: 0 while servers are idle, and 1 at saturation.</summary>
    public double Slope { get; private set; }

    /// <summary>
    /// The share of the other jobs that are elsewhere. Near 1 they arrive at random; near 0 they return as soon as they leave.
    /// </summary>
    public double ShareAway => mostJobs > 0 ? 1 - totalJobs / mostJobs : 0;

    /// <summary>How far an arrival meets a service at a random point, and not at its start. The root fitted simulations best.</summary>
    public double Randomness => Math.Sqrt(ShareAway);

    /// <summary>The mean of a quantity that has one value for each number of jobs found. The last holds beyond the list.</summary>
    public double Mean(ReadOnlySpan<double> values) => exact is null ? Meet(values).Slowness : TensorPrimitives.Dot(exact, values);

    /// <summary>Takes in new <see cref="Jobs"/>, and scales them to agree with the stretch that the network found.</summary>
    public void Settle(double stretch)
    {
        networkStretch = stretch;
        double estimate = totalJobs = Jobs.Sum();
        if (estimate == 0) return;
        var arrival = Meet(rates);
        Slope = arrival.Slope;
        if (double.IsFinite(mostJobs))
        {
            double step = (stretch - arrival.Stretch) * arrival.Slope / (arrival.Slope * arrival.Slope + FlatSlope * FlatSlope);
            totalJobs = Math.Min(mostJobs, Math.Clamp(estimate + step, estimate / 2, estimate * 2));
            for (int r = 0; r < Jobs.Length; r++) Jobs[r] *= totalJobs / estimate;
        }
        AverageStretch();
    }

    /// <summary>Averages over these probabilities of 0, 1, … jobs from now on. The last stands for all larger counts.</summary>
    public void UseExact(double[] probabilities)
    {
        exact = probabilities;
        AverageStretch();
    }

    private void AverageStretch()
    {
        for (int jobs = 1; jobs <= rates.Length; jobs++) excessStretch[jobs - 1] = jobs / rates[jobs - 1] - jobs;
        averagedStretch = totalJobs + 1 + Mean(excessStretch);
    }

    private Arrival Meet(ReadOnlySpan<double> values) => FiniteSource.Meet(new(rates, values), totalJobs, mostJobs);
}
