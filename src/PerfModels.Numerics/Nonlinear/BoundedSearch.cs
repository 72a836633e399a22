using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace PerfModels.Numerics;

/// <summary>The searches behind <see cref="NonlinearFit"/>. Each moves the problem's best point, and says whether it converged.</summary>
internal static class BoundedSearch
{
    private const double LeastDamping = 1e-14;
    private const double MostDamping = 1e12;
    private const double SimplexSize = 0.25;

    // MathNet's Levenberg-Marquardt maps bounds away with a sine or a root, whose slope is 0 on the bound: it cannot leave one that it
    // starts on, and only nears one that binds. This one holds a parameter on its bound for as long as the gradient presses it there.
    public static bool LevenbergMarquardt(BoundedProblem problem)
    {
        double damping = 1e-3;
        while (problem.EvaluationsLeft > 0)
        {
            double before = problem.BestLoss;
            var jacobian = problem.Jacobian();
            var gradient = jacobian.TransposeThisAndMultiply(Vector<double>.Build.Dense(problem.BestResiduals));
            var curvature = jacobian.TransposeThisAndMultiply(jacobian);
            while (problem.Try(Step(problem, curvature, gradient, damping)) >= before)
            {
                damping *= 10;
                if (damping > MostDamping) return true;
            }
            if (before - problem.BestLoss <= problem.Options.Tolerance * before) return true;
            damping = Math.Max(damping / 10, LeastDamping);
        }
        return false;
    }

    // A simplex can collapse short of the minimum, so the search starts afresh from its best point until that gains nothing.
    public static bool NelderMead(BoundedProblem problem)
    {
        double unit = problem.BestLoss;
        var objective = ObjectiveFunction.Value(point =>
        {
            double[] inside = problem.Clamp(point);
            double outside = point.Zip(inside, (free, held) => Math.Abs(free - held)).Sum();
            // MathNet's test of convergence is relative. The small constant lets it end where the loss falls to 0.
            return Math.Min((problem.Try(inside) / unit + 1e-12) * (1 + outside), double.MaxValue / 4);
        });
        while (problem.BestLoss > 0)
        {
            double before = problem.BestLoss;
            if (problem.EvaluationsLeft <= 0) return false;
            var inwards =
                problem.Best.Select((at, k) => at + SimplexSize > problem.Parameters[k].GreatestCoordinate ? -SimplexSize : SimplexSize);
            try
            {
                NelderMeadSimplex.Minimum(
                    objective,
                    Vector<double>.Build.DenseOfArray(problem.Best),
                    Vector<double>.Build.DenseOfEnumerable(inwards),
                    problem.Options.Tolerance,
                    problem.EvaluationsLeft);
            }
            catch (MaximumIterationsException)
            {
                return false;
            }
            if (before - problem.BestLoss <= 10 * problem.Options.Tolerance * (before + 1e-6 * unit)) break;
        }
        return true;
    }

    private static double[] Step(BoundedProblem problem, Matrix<double> curvature, Vector<double> gradient, double damping)
    {
        double[] point = [.. problem.Best];
        int[] free = [.. Enumerable.Range(0, point.Length).Where(k => curvature[k, k] > 0 && !IsHeld(k))];
        if (free.Length == 0) return point;
        double[] scales = [.. free.Select(k => Math.Sqrt(curvature[k, k]))];
        var system = Matrix<double>.Build.Dense(
            free.Length, free.Length, (i, j) => i == j ? 1 + damping : curvature[free[i], free[j]] / scales[i] / scales[j]);
        var step = system.Solve(Vector<double>.Build.Dense(free.Length, i => -gradient[free[i]] / scales[i]));
        for (int i = 0; i < free.Length; i++) point[free[i]] += step[i] / scales[i];
        return problem.Clamp(point);

        bool IsHeld(int k) =>
            gradient[k] > 0 ? point[k] <= problem.Parameters[k].LeastCoordinate : point[k] >= problem.Parameters[k].GreatestCoordinate;
    }
}
