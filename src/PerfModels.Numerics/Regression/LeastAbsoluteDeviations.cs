using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace PerfModels.Numerics;

/// <summary>
/// Minimises Σ|y − Qc| by the Frisch-Newton interior-point method: Portnoy and Koenker (1997), Statistical Science 12(4).
/// </summary>
/// <remarks>
/// It solves the dual, to maximise yᵀa with Qᵀa = Qᵀ1 / 2 and 0 ≤ a ≤ 1, in about fifteen steps of O(n·p²). Reweighted least squares
/// needs hundreds, and where several fits tie a simplex method picks one by the order of the rows. MathNet has no linear programming.
/// </remarks>
internal sealed class LeastAbsoluteDeviations
{
    private const int MostSteps = 100;
    private const double StepShare = 0.9995;

    private readonly IncrementalQr qr;
    private readonly double[][] cholesky;

    // a and its slack 1 − a; the parts of each residual below and above the fit; and a step in each.
    private readonly double[] a, slack, below, above, stepA, stepBelow, stepAbove;
    private readonly double[] weights, pullBelow, pullAbove, scratch;

    private LeastAbsoluteDeviations(IncrementalQr qr, double[] residuals)
    {
        this.qr = qr;
        cholesky = [.. Enumerable.Range(1, qr.Count).Select(length => new double[length])];
        double margin = TensorPrimitives.SumOfMagnitudes<double>(residuals) / residuals.Length;
        (a, slack) = (Array.ConvertAll(residuals, _ => 0.5), Array.ConvertAll(residuals, _ => 0.5));
        above = Array.ConvertAll(residuals, residual => Math.Max(residual, 0) + margin);
        below = Array.ConvertAll(residuals, residual => Math.Max(-residual, 0) + margin);
        (stepA, stepBelow, stepAbove, weights, pullBelow, pullAbove, scratch) = (New(), New(), New(), New(), New(), New(), New());

        double[] New() => new double[residuals.Length];
    }

    private double Gap => TensorPrimitives.Dot<double>(a, below) + TensorPrimitives.Dot<double>(slack, above);

    public static (double[] Solution, bool Converged) Solve(WeightedDesign design)
    {
        double[] residuals = [.. design.Response];
        double[] fit = design.Qr.Project(residuals);
        if (TensorPrimitives.SumOfSquares<double>(residuals) <= design.NegligibleSquares) return (design.SolveLeastSquares(), true);

        var solver = new LeastAbsoluteDeviations(design.Qr, residuals);
        double start = solver.Gap;
        for (int step = 0; step < MostSteps && solver.Gap > 1e-12 * start; step++) solver.Advance(fit);
        return (design.Qr.Solve(fit), solver.Gap <= 1e-8 * start);
    }

    /// <summary>1 / (2 f(0)), which stands for σ in the fit's covariance, with the bandwidth of Hall and Sheather (1988).</summary>
    public static double Dispersion(double[] residuals, int terms)
    {
        // The fit passes through as many rows as it has terms, and their zeros say nothing about the density.
        double[] free = [.. residuals.OrderBy(Math.Abs).Skip(terms).Order()];
        double z = Normal.InvCDF(0, 1, 0.975), half = Math.Min(0.5, Math.Cbrt(1.5 * z * z / (2 * Math.PI) / free.Length));
        double spread = SortedArrayStatistics.Quantile(free, 0.5 + half) - SortedArrayStatistics.Quantile(free, 0.5 - half);
        return spread > 0 ? spread / (4 * half) : free.Average(Math.Abs);
    }

    // One step of Mehrotra's predictor and corrector.
    private void Advance(double[] fit)
    {
        for (int i = 0; i < a.Length; i++) weights[i] = 1 / (below[i] / a[i] + above[i] / slack[i]);
        Factorize();
        Array.Clear(pullBelow);
        Array.Clear(pullAbove);
        var (_, primal, dual) = Direction();

        double gap = Gap, reached = 0;
        for (int i = 0; i < a.Length; i++)
        {
            double move = primal * stepA[i];
            reached += (a[i] + move) * (below[i] + dual * stepBelow[i]) + (slack[i] - move) * (above[i] + dual * stepAbove[i]);
        }
        double target = Math.Pow(reached / gap, 3) * gap / (2 * a.Length);
        for (int i = 0; i < a.Length; i++)
        {
            pullBelow[i] = (target - stepA[i] * stepBelow[i]) / a[i];
            pullAbove[i] = (target + stepA[i] * stepAbove[i]) / slack[i];
        }

        (double[] stepFit, primal, dual) = Direction();
        TensorPrimitives.MultiplyAdd<double>(stepA, primal, a, a);
        TensorPrimitives.MultiplyAdd<double>(stepA, -primal, slack, slack);
        TensorPrimitives.MultiplyAdd<double>(stepBelow, dual, below, below);
        TensorPrimitives.MultiplyAdd<double>(stepAbove, dual, above, above);
        TensorPrimitives.MultiplyAdd<double>(stepFit, dual, fit, fit);
    }

    // Newton's direction, and the longest steps along it that keep every variable above 0.
    private (double[] StepFit, double Primal, double Dual) Direction()
    {
        for (int i = 0; i < a.Length; i++) stepA[i] = weights[i] * (above[i] - below[i] + pullBelow[i] - pullAbove[i]);
        double[] stepFit = [.. qr.Q.Select(column => TensorPrimitives.Dot<double>(column, stepA))];
        SolveNormalEquations(stepFit);
        qr.Combine(stepFit, scratch);

        double primal = StepShare, dual = StepShare;
        for (int i = 0; i < a.Length; i++)
        {
            stepA[i] -= weights[i] * scratch[i];
            double fall = -stepA[i] / a[i], rise = stepA[i] / slack[i];
            stepBelow[i] = pullBelow[i] - below[i] * (1 - fall);
            stepAbove[i] = pullAbove[i] - above[i] * (1 - rise);
            primal = double.MaxNative(primal, double.MaxNative(fall, rise));
            dual = double.MaxNative(dual, double.MaxNative(-stepBelow[i] / below[i], -stepAbove[i] / above[i]));
        }
        return (stepFit, StepShare / primal, StepShare / dual);
    }

    // Cholesky's factor of QᵀWQ. Near a tied optimum a pivot vanishes; making it infinite freezes that direction (Wright, 1999).
    private void Factorize()
    {
        for (int j = 0; j < cholesky.Length; j++)
        {
            double[] row = cholesky[j];
            TensorPrimitives.Multiply<double>(qr.Q[j], weights, scratch);
            for (int k = 0; k <= j; k++)
            {
                double product = TensorPrimitives.Dot<double>(scratch, qr.Q[k]);
                double rest = product - TensorPrimitives.Dot<double>(row.AsSpan(0, k), cholesky[k].AsSpan(0, k));
                row[k] = k < j ? rest / cholesky[k][k] : rest > 1e-14 * product ? Math.Sqrt(rest) : double.PositiveInfinity;
            }
        }
    }

    private void SolveNormalEquations(double[] x)
    {
        for (int j = 0; j < x.Length; j++)
            x[j] = (x[j] - TensorPrimitives.Dot<double>(cholesky[j].AsSpan(0, j), x.AsSpan(0, j))) / cholesky[j][j];
        for (int j = x.Length - 1; j >= 0; j--)
        {
            x[j] /= cholesky[j][j];
            for (int k = 0; k < j; k++) x[k] -= cholesky[j][k] * x[j];
        }
    }
}
