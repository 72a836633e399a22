using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace PerfModels.Numerics;

/// <summary>A model seen in its parameters' search coordinates. It counts its calls and remembers the best point.</summary>
internal sealed class BoundedProblem(
    ImmutableArray<FitParameter> parameters,
    int observations,
    ResidualFunction model,
    NonlinearFitOptions options,
    IProgress<double>? progress,
    CancellationToken cancellationToken)
{
    // A minimum that lies exactly on a bound does not press against it, so rounding would leave it a hair inside.
    private const double Touching = 1e-12;

    private readonly double[] trial = new double[observations];

    public ImmutableArray<FitParameter> Parameters => parameters;

    public NonlinearFitOptions Options => options;

    public int Evaluations { get; private set; }

    public int EvaluationsLeft => options.MaxEvaluations - Evaluations;

    public double[] Best { get; private set; } = [.. parameters.Select(parameter => parameter.CoordinateOf(parameter.Start))];

    public double[] BestResiduals { get; } = new double[observations];

    public double BestLoss { get; private set; } = double.PositiveInfinity;

    public double[] Clamp(IEnumerable<double> point) =>
    [
        .. point.Zip(parameters, (coordinate, parameter) =>
            coordinate < parameter.LeastCoordinate + Touching ? parameter.LeastCoordinate
            : coordinate > parameter.GreatestCoordinate - Touching ? parameter.GreatestCoordinate
            : coordinate),
    ];

    /// <summary>The loss at a point within the bounds; infinite where the model has no answer.</summary>
    public double Try(double[] point)
    {
        if (!TensorPrimitives.IsFiniteAll<double>(point)) return double.PositiveInfinity;
        Evaluations++;
        model(ValuesAt(point), trial);
        double loss = options.Method == NonlinearFitMethod.NelderMeadAbsolute
            ? TensorPrimitives.SumOfMagnitudes<double>(trial)
            : TensorPrimitives.SumOfSquares<double>(trial);
        if (loss < BestLoss)
        {
            (Best, BestLoss) = (point, loss);
            trial.CopyTo(BestResiduals, 0);
            progress?.Report(loss);
        }
        cancellationToken.ThrowIfCancellationRequested();
        return double.IsNaN(loss) ? double.PositiveInfinity : loss;
    }

    public double[] ValuesAt(double[] point) => [.. point.Select((coordinate, k) => parameters[k].ValueAt(coordinate))];

    /// <summary>The derivative of each residual (rows) by each coordinate (columns) at the best point.</summary>
    public Matrix<double> Jacobian()
    {
        cancellationToken.ThrowIfCancellationRequested();
        Evaluations += 2 * parameters.Length;
        return Differentiate(parameters, Best, model, BestResiduals, options.DifferenceStep);
    }

    /// <summary>Central differences, or one-sided ones where a bound or a value with no answer is in the way.</summary>
    public static Matrix<double> Differentiate(
        ImmutableArray<FitParameter> parameters, double[] point, ResidualFunction function, double[] atPoint, double relativeStep)
    {
        var derivatives = Matrix<double>.Build.Dense(atPoint.Length, point.Length);
        double[] values = [.. point.Select((coordinate, k) => parameters[k].ValueAt(coordinate))];
        double[] above = new double[atPoint.Length], below = new double[atPoint.Length];
        for (int k = 0; k < point.Length; k++)
        {
            double step = relativeStep * (parameters[k].Lower > 0 ? 1 : Math.Max(Math.Abs(point[k]), 1));
            double width = Probe(k, step, above) - Probe(k, -step, below);
            for (int i = 0; width > 0 && i < atPoint.Length; i++) derivatives[i, k] = (above[i] - below[i]) / width;
        }
        return derivatives;

        double Probe(int k, double step, double[] results)
        {
            double moved = Math.Clamp(point[k] + step, parameters[k].LeastCoordinate, parameters[k].GreatestCoordinate);
            values[k] = parameters[k].ValueAt(moved);
            function(values, results);
            values[k] = parameters[k].ValueAt(point[k]);
            if (TensorPrimitives.IsFiniteAll<double>(results)) return moved;
            atPoint.CopyTo(results, 0);
            return point[k];
        }
    }
}
