using System.Numerics.Tensors;

namespace PerfModels.ForkJoin;

/// <summary>
/// Speeds up a fixed-point iteration, and tames one that oscillates, by mixing its last few steps so that their residuals cancel.
/// Anderson (1965), JACM 12(4). MathNet's Broyden solver needs a Jacobian to start from, which would cost more than this whole iteration.
/// </summary>
internal sealed class AndersonAcceleration
{
    private const int Depth = 5;
    private const double Dependent = 1e-7, LongestLeap = 1;

    private readonly List<(double[] Residual, double[] Improved)> history = [];

    /// <summary>The next guess, given what the iteration made of the last.</summary>
    public double[] Next(double[] guess, double[] improved)
    {
        double[] residual = Difference(improved, guess), left = [.. residual], next = [.. improved];

        // Gram-Schmidt on the changes in the residual, newest first, with the same operations on the changes in the result.
        var basis = new List<(double[] Residual, double[] Improved)>(Depth);
        foreach (var earlier in history)
        {
            double[] change = Difference(residual, earlier.Residual), effect = Difference(improved, earlier.Improved);
            double length = TensorPrimitives.Norm<double>(change);
            foreach (var direction in basis) RemoveComponent(direction, change, effect);
            if (TensorPrimitives.Norm<double>(change) <= Dependent * length) continue;
            basis.Add((change, effect));
            RemoveComponent(basis[^1], left, next);
        }
        history.Insert(0, (residual, improved));
        if (history.Count > Depth) history.RemoveAt(Depth);

        if (TensorPrimitives.Distance<double>(next, improved) <= LongestLeap) return next;
        history.RemoveRange(1, history.Count - 1);
        TensorPrimitives.MultiplyAdd(residual, 0.5, guess, next);
        return next;
    }

    private static void RemoveComponent((double[] Residual, double[] Improved) direction, double[] residual, double[] improved)
    {
        double share =
            TensorPrimitives.Dot<double>(residual, direction.Residual) / TensorPrimitives.SumOfSquares<double>(direction.Residual);
        TensorPrimitives.MultiplyAdd(direction.Residual, -share, residual, residual);
        TensorPrimitives.MultiplyAdd(direction.Improved, -share, improved, improved);
    }

    private static double[] Difference(double[] x, double[] y)
    {
        double[] difference = new double[x.Length];
        TensorPrimitives.Subtract(x, y, difference);
        return difference;
    }
}
