using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace PerfModels.Numerics;

/// <summary>What the data say of each direction in parameter space, from the singular values of a Jacobian with unit columns.</summary>
internal sealed class FitSensitivity
{
    // Numerical derivatives are good to about this, so a weaker direction may as well have no effect at all.
    private const double Negligible = 1e-7;
    private const double LeastShareOfBlindDirection = 1e-3;
    private const double TellingCorrelation = 0.995;

    private readonly Vector<double> norms;
    private readonly Matrix<double> inverseCurvature;
    private readonly Matrix<double> blindProjector;

    public FitSensitivity(Matrix<double> jacobian)
    {
        int count = jacobian.ColumnCount;
        norms = jacobian.ColumnNorms(2);
        double largest = norms.Maximum();
        HasEffect = [.. norms.Select(norm => norm > 1e-10 * largest)];
        norms = norms.MapIndexed((k, norm) => HasEffect[k] ? norm : 1, Zeros.Include);
        var unit = Matrix<double>.Build.Dense(
            Math.Max(jacobian.RowCount, count), count, (i, k) => i < jacobian.RowCount && HasEffect[k] ? jacobian[i, k] / norms[k] : 0);

        // MathNet's SVD builds the whole square U, so it gets the small triangle rather than a row per observation.
        var svd = unit.QR(QRMethod.Thin).R.Svd();
        Rank = svd.S.Count(value => value > Negligible);
        inverseCurvature = Weighted(value => value > Negligible ? 1 / (value * value) : 0);
        blindProjector = Weighted(value => value > Negligible ? 0 : 1);

        Matrix<double> Weighted(Func<double, double> weight) =>
            svd.VT.TransposeThisAndMultiply(Matrix<double>.Build.DenseOfDiagonalArray([.. svd.S.Select(weight)]) * svd.VT);
    }

    public int Rank { get; }

    public bool[] HasEffect { get; }

    /// <summary>The variance of a quantity with this gradient, per unit of residual variance; infinite if the data cannot see it.</summary>
    public double Variance(Vector<double> gradient)
    {
        var scaled = gradient.PointwiseDivide(norms);
        return (blindProjector * scaled).L2Norm() > LeastShareOfBlindDirection * scaled.L2Norm()
            ? double.PositiveInfinity
            : Math.Max(scaled * (inverseCurvature * scaled), 0);
    }

    public bool Confounds(int j, int k) =>
        Math.Abs(blindProjector[j, k]) > LeastShareOfBlindDirection
        || (HasEffect[j] && HasEffect[k]
            && Math.Abs(inverseCurvature[j, k]) > TellingCorrelation * Math.Sqrt(inverseCurvature[j, j] * inverseCurvature[k, k]));
}
