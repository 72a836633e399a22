using System.Numerics.Tensors;

namespace PerfModels.Numerics;

/// <summary>Sweeps the balance equations until the error, judged from how fast the changes shrink, is negligible.</summary>
internal static class GaussSeidel
{
    private const double Tolerance = 1e-12;
    private const double RoundingNoise = 2e-15;
    private const double SlowRatio = 0.8;
    private const int SweepsPerCheck = 10;

    // Plain sweeps can cycle for ever; any relaxation below 1 converges.
    private const double Relaxation = 0.95;

    public static (double[] Probabilities, int Sweeps, bool Converged) Solve(
        SparseRates chain, int mostSweeps, CancellationToken cancellationToken)
    {
        double[] current = new double[chain.States], earlier = new double[chain.States];
        Array.Fill(current, 1.0 / chain.States);
        double lastChange = 0;
        bool isSlow = false;
        int sweeps = 0;
        while (sweeps < mostSweeps)
        {
            cancellationToken.ThrowIfCancellationRequested();
            current.CopyTo(earlier, 0);
            if (isSlow) Aggregation.Correct(chain, current, cancellationToken);
            for (int i = 0; i < SweepsPerCheck && sweeps < mostSweeps; i++, sweeps++) Sweep(chain, current);
            TensorPrimitives.Subtract(current, earlier, earlier);
            double change = TensorPrimitives.SumOfMagnitudes<double>(earlier);
            if (isSlow && (change <= RoundingNoise || (change < Tolerance && change * change < Tolerance * (lastChange - change))))
                return (current, sweeps, true);

            // Sweeps alone can also stand still because they cannot feel the rarest moves, so lumping has the last word.
            isSlow |= change < Tolerance || (lastChange > 0 && change > SlowRatio * lastChange);
            lastChange = change;
        }
        return (current, sweeps, false);
    }

    public static void Sweep(SparseRates chain, double[] probabilities)
    {
        for (int state = 0; state < probabilities.Length; state++)
        {
            var sources = chain.SourcesOf(state);
            var rates = chain.RatesInto(state);
            double inflow = 0;
            for (int i = 0; i < sources.Length; i++) inflow += probabilities[sources[i]] * rates[i];
            probabilities[state] += Relaxation * (inflow / chain.Outflow[state] - probabilities[state]);
        }
        TensorPrimitives.Multiply(probabilities, 1 / TensorPrimitives.Sum<double>(probabilities), probabilities);
    }
}
