using System.Numerics.Tensors;

namespace PerfModels.Numerics;

/// <summary>
/// Grassmann, Taksar and Heyman's elimination within the chain's band. It never subtracts, so even tiny probabilities keep their
/// digits. MathNet has no sparse or banded factorisation.
/// </summary>
internal static class BandedElimination
{
    private const double RescaleAbove = 1e100;

    public static double Cells(SparseRates chain) => chain.States * (2.0 * chain.Bandwidth + 1);

    public static double Operations(SparseRates chain) => (double)chain.States * chain.Bandwidth * chain.Bandwidth;

    public static double[] Solve(SparseRates chain, CancellationToken cancellationToken)
    {
        int band = chain.Bandwidth;
        double[] cells = new double[(int)Cells(chain)];
        int At(int from, int to) => from * 2 * band + band + to;
        for (int to = 0; to < chain.States; to++)
        {
            var sources = chain.SourcesOf(to);
            for (int i = 0; i < sources.Length; i++) cells[At(sources[i], to)] += chain.RatesInto(to)[i];
        }

        for (int last = chain.States - 1; last > 0; last--)
        {
            cancellationToken.ThrowIfCancellationRequested();
            int first = Math.Max(0, last - band);
            while (first < last - 1 && cells[At(last, first)] == 0) first++;
            var exits = cells.AsSpan(At(last, first), last - first);
            double outflow = cells[At(last, last)] = Math.Max(TensorPrimitives.Sum<double>(exits), double.Epsilon);
            TensorPrimitives.Divide(exits, outflow, exits);
            for (int from = Math.Max(0, last - band); from < last; from++)
            {
                var row = cells.AsSpan(At(from, first), exits.Length);
                if (cells[At(from, last)] is > 0 and double rate) TensorPrimitives.MultiplyAdd(exits, rate, row, row);
            }
        }

        double[] weights = new double[chain.States];
        weights[0] = 1;
        for (int state = 1, live = 0; state < weights.Length; state++)
        {
            double inflow = 0, outflow = cells[At(state, state)];
            for (int from = Math.Max(0, state - band); from < state; from++) inflow += weights[from] * cells[At(from, state)];
            weights[state] = inflow / outflow;
            if (weights[state] <= RescaleAbove) continue;
            TensorPrimitives.Multiply(weights.AsSpan(live..state), outflow / inflow, weights.AsSpan(live..state));
            weights[state] = 1;
            while (weights[live] == 0) live++;
        }
        TensorPrimitives.Divide(weights, TensorPrimitives.Sum<double>(weights), weights);
        return weights;
    }
}
