using PerfModels.Bfo;

namespace PerfModels.Benchmarks;

/// <summary>A seeded matrix of 16 job types, and one job on every core, listed in no order.</summary>
internal sealed class RandomMix
{
    private const int Types = 16;

    private readonly CoRunMachine machine;
    private readonly CoRunWorkspace workspace = new();
    private readonly int[] types, cores;
    private readonly double[] loads, slowdowns, coefficients;

    public RandomMix(int coreCount)
    {
        var random = new Random(1);
        string[] names = [.. Enumerable.Range(0, Types).Select(type => $"job{type}")];
        var matrix = InterferenceMatrix.Calibrate(
            from job in names from beside in names select new PairSlowdown(job, beside, 1 + 0.3 * random.NextDouble()));
        coefficients = [.. Enumerable.Range(0, Types).SelectMany(type => matrix.CoefficientsOn(type).ToArray())];
        machine = new(matrix, coreCount);
        cores = [.. Enumerable.Range(0, coreCount)];
        random.Shuffle(cores);
        types = [.. cores.Select(_ => random.Next(Types))];
        loads = [.. cores.Select(_ => 0.5 + 0.5 * random.NextDouble())];
        slowdowns = new double[coreCount];
    }

    public double Predict() => machine.Predict(types, cores, loads, slowdowns, workspace);

    /// <summary>The same throughput by a loop over every two jobs, as Equation 7 is written.</summary>
    public double DoubleSum()
    {
        double throughput = 0;
        for (int job = 0; job < types.Length; job++)
        {
            double slowdown = 1;
            for (int other = 0; other < types.Length; other++)
            {
                if (cores[other] != cores[job]) slowdown += coefficients[types[job] * Types + types[other]] * loads[other];
            }
            throughput += loads[job] / slowdown;
        }
        return throughput;
    }
}
