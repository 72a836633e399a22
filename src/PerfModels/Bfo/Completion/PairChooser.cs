using System.Numerics.Tensors;

namespace PerfModels.Bfo;

/// <summary>Picks, one after another, the pairs whose measurement would remove most variance from the unmeasured cells.</summary>
/// <remarks>
/// The cells are taken as jointly normal, with the covariance of the posterior's draws. After each pick the draws are conditioned on
/// it, as in an ensemble square-root filter, so that a batch does not ask the same question twice.
/// </remarks>
internal sealed class PairChooser
{
    private readonly List<(int Job, int Beside, Cell[] Cells)> candidates;
    private readonly double[][] targets;

    public PairChooser(LowRankPosterior posterior, IEnumerable<(int Job, int Beside)> pairs, Func<int, int, bool> isUnknown)
    {
        candidates = [.. pairs.Select(pair => (pair.Job, pair.Beside, Cells(pair.Job, pair.Beside)))];
        targets = [.. candidates.SelectMany(candidate => candidate.Cells).Select(cell => cell.Deviations)];

        // Measurements that are all equal leave no noise at all, and the floor keeps 0/0 away.
        Cell[] Cells(int job, int beside) =>
        [
            .. new[] { (Job: job, Beside: beside), (Job: beside, Beside: job) }.Distinct()
                .Where(cell => isUnknown(cell.Job, cell.Beside))
                .Select(cell => new Cell(posterior.Deviations(cell.Job, cell.Beside), Math.Max(posterior.NoiseVariances[cell.Job], 1e-30))),
        ];
    }

    public IEnumerable<(int Job, int Beside)> Picks()
    {
        while (candidates.Count > 0)
        {
            var best = candidates.MaxBy(candidate => candidate.Cells.Sum(VarianceRemovedBy));
            candidates.Remove(best);
            yield return (best.Job, best.Beside);
            foreach (var cell in best.Cells) ConditionOn(cell);
        }
    }

    private double VarianceRemovedBy(Cell cell) =>
        targets.Sum(target => Math.Pow(TensorPrimitives.Dot<double>(cell.Deviations, target), 2)) / cell.Variance;

    private void ConditionOn(Cell cell)
    {
        double[] measured = [.. cell.Deviations];
        double gain = 1 / (cell.Variance + Math.Sqrt(cell.Noise * cell.Variance));
        foreach (double[] target in targets)
            TensorPrimitives.MultiplyAdd<double>(measured, -gain * TensorPrimitives.Dot<double>(measured, target), target, target);
    }

    private sealed record Cell(double[] Deviations, double Noise)
    {
        /// <summary>The variance of a measurement of the cell.</summary>
        public double Variance => TensorPrimitives.SumOfSquares<double>(Deviations) + Noise;
    }
}
