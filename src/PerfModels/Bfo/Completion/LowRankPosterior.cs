using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;

namespace PerfModels.Bfo;

/// <summary>A measured cell, by the indices of its job types.</summary>
internal readonly record struct MeasuredCell(int Job, int Beside, double Slowdown);

/// <summary>Draws of <see cref="LowRankModel"/> that are all plausible given some measured cells.</summary>
internal sealed class LowRankPosterior
{
    private const int Chains = 4, DrawsPerChain = 50, DrawCount = Chains * DrawsPerChain;

    private readonly List<LowRankModel> draws = [];
    private readonly double center, spread;

    public LowRankPosterior(MeasuredCell[] cells, int jobTypes, CompletionOptions options, CancellationToken cancellationToken)
    {
        double[] logs = [.. cells.Select(cell => Math.Log(cell.Slowdown))];
        (center, spread) = (logs.Mean(), logs.PopulationStandardDeviation());
        double[] values = [.. logs.Select(log => spread > 0 ? (log - center) / spread : 0)];
        int[] jobs = [.. cells.Select(cell => cell.Job)], neighbors = [.. cells.Select(cell => cell.Beside)];
        var random = new Xoshiro256StarStar(options.Seed, threadSafe: false);
        int spacing = options.Sweeps / 2 / DrawsPerChain;
        for (int i = 0; i < Chains; i++)
        {
            var chain = new LowRankChain(jobs, neighbors, values, jobTypes, options.Rank, random);
            for (int left = options.Sweeps - 1; left >= 0; left--)
            {
                cancellationToken.ThrowIfCancellationRequested();
                chain.Sweep();
                if (left < spacing * DrawsPerChain && left % spacing == 0) draws.Add(chain.Model.Copy());
            }
        }
        NoiseVariances = [.. Enumerable.Range(0, jobTypes).Select(NoiseOf)];

        double NoiseOf(int job) => spread * spread * draws.Average(draw => draw.NoiseVariance / draw.Calmness[job]);
    }

    /// <summary>For each job, the squared scale of the part of its log slowdown that the model cannot explain.</summary>
    public double[] NoiseVariances { get; }

    public static double SlowdownOf(double log) => Math.Clamp(Math.Exp(log), PairSlowdown.Least, PairSlowdown.Greatest);

    public double Slowdown(int job, int beside) => SlowdownOf(Moments(job, beside).Mean);

    /// <summary>The mean and variance of a cell's log slowdown over the draws.</summary>
    public (double Mean, double Variance) Moments(int job, int beside)
    {
        double sum = 0, squares = 0;
        foreach (var draw in draws)
        {
            double value = draw.Predict(job, beside);
            sum += value;
            squares += value * value;
        }
        double mean = sum / DrawCount;
        return (center + spread * mean, spread * spread * Math.Max(squares / DrawCount - mean * mean, 0));
    }

    /// <summary>A cell's distance from its mean in each draw, scaled so that the dot product of two cells is their covariance.</summary>
    public double[] Deviations(int job, int beside)
    {
        double[] values = [.. draws.Select(draw => draw.Predict(job, beside))];
        double mean = values.Average();
        return [.. values.Select(value => (value - mean) * spread / Math.Sqrt(DrawCount))];
    }
}
