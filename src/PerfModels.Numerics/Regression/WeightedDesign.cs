using System.Numerics.Tensors;

namespace PerfModels.Numerics;

/// <summary>A regression problem with its rows weighted, its columns scaled by powers of two, and its columns so far factorised.</summary>
internal sealed class WeightedDesign
{
    public const string InterceptName = "Intercept";

    private const int Refinements = 2;

    private readonly List<(string Name, double[] Values, double Scale)> columns = [];
    private readonly double[] rowFactors;

    public WeightedDesign(ReadOnlySpan<double> response, LeastSquaresOptions options)
    {
        if (response.IsEmpty) throw new ArgumentException("A fit needs at least one row, and the response is empty.", nameof(response));
        Require.AllFinite(response);
        if (!options.Weights.IsEmpty) Require.Length(options.Weights.AsSpan(), response.Length, "one per row", nameof(options.Weights));
        rowFactors = new double[response.Length];
        for (int i = 0; i < response.Length; i++) rowFactors[i] = RowFactor(response[i], i, options);
        (Response, ResponseScale) = Weigh(response);
        if (options.Intercept) TryAdd(InterceptName, [.. Enumerable.Repeat(1.0, Rows)]);

        double[] spread = [.. Response];
        Qr.Project(spread);
        TotalSquares = TensorPrimitives.SumOfSquares<double>(spread);
    }

    public IncrementalQr Qr { get; } = new();

    public int Rows => rowFactors.Length;

    public int DegreesOfFreedom => Rows - Qr.Count;

    public double[] Response { get; }

    public double ResponseScale { get; }

    /// <summary>The weighted sum of squares about the mean, or about 0 without an intercept.</summary>
    public double TotalSquares { get; }

    /// <summary>A sum of squared residuals this small is rounding.</summary>
    public double NegligibleSquares => 1e-26 * TensorPrimitives.SumOfSquares<double>(Response);

    public (double[] Values, double Scale) Weigh(ReadOnlySpan<double> values)
    {
        var weighted = new double[Rows];
        TensorPrimitives.Multiply(values, rowFactors, weighted);
        if (!double.IsFinite(TensorPrimitives.MaxMagnitude<double>(weighted)))
            throw new ArgumentException("A value overflows once its row is weighted. Rescale the data or the weights.", nameof(values));
        double scale = IncrementalQr.ScaleFor(weighted);
        TensorPrimitives.Multiply(weighted, scale, weighted);
        return (weighted, scale);
    }

    public bool TryAdd(string name, ReadOnlySpan<double> values)
    {
        var (weighted, scale) = Weigh(values);
        if (!Qr.TryAdd(weighted)) return false;
        columns.Add((name, weighted, scale));
        return true;
    }

    /// <summary>Says why <see cref="TryAdd"/> refused a predictor.</summary>
    public string DescribeDependence(DataSeries predictor)
    {
        string[] sources = [.. Qr.Sources(Weigh(predictor.Values.AsSpan()).Values).Select(j => $"'{columns[j].Name}'")];
        return sources.Length == 0 ? $"'{predictor.Name}' is 0 in every row"
            : predictor.IsConstant ? $"'{predictor.Name}' is constant, and so collinear with {string.Join(", ", sources)}"
            : $"'{predictor.Name}' is collinear with {string.Join(", ", sources)}";
    }

    /// <summary>What turns a coefficient of the scaled problem into the user's units.</summary>
    public double Unscale(int column) => columns[column].Scale / ResponseScale;

    public double RSquared(double residualSquares) => TotalSquares <= NegligibleSquares ? 1 : 1 - residualSquares / TotalSquares;

    public double AdjustedRSquared(double residualSquares, bool intercept) =>
        1 - (1 - RSquared(residualSquares)) * (Rows - (intercept ? 1 : 0)) / DegreesOfFreedom;

    /// <summary>Least squares, refined on the augmented system with sums in doubled precision: Björck (1967), BIT 7.</summary>
    /// <remarks>Without refinement a large residual costs κ² · ε, which leaves six digits on NIST's Wampler5.</remarks>
    public double[] SolveLeastSquares()
    {
        double[] residuals = [.. Response];
        double[] solution = Qr.Solve(Qr.Project(residuals));
        for (int round = 0; round < Refinements; round++)
        {
            double[] misfit = Residuals(solution, less: residuals);
            double[] slope = Qr.SolveTransposed([.. columns.Select(column => AccurateDot(column.Values, residuals))]);
            double[] step = Qr.Project(misfit);
            TensorPrimitives.Add<double>(step, slope, step);
            TensorPrimitives.Add<double>(solution, Qr.Solve(step), solution);
            TensorPrimitives.Add<double>(residuals, misfit, residuals);
            Qr.Combine(slope, misfit);
            TensorPrimitives.Subtract<double>(residuals, misfit, residuals);
        }
        return solution;
    }

    /// <summary>y − Xb of the scaled problem, less another vector if one is given, summed in doubled precision.</summary>
    public double[] Residuals(double[] solution, double[]? less = null)
    {
        double[] sums = [.. Response], errors = new double[Rows];
        for (int j = 0; j < columns.Count; j++) Subtract(columns[j].Values, solution[j]);
        if (less is not null) Subtract(less, 1);
        TensorPrimitives.Add<double>(sums, errors, sums);
        return sums;

        void Subtract(double[] values, double times)
        {
            for (int i = 0; i < values.Length; i++) Accumulate(-times, values[i], ref sums[i], ref errors[i]);
        }
    }

    private static double AccurateDot(double[] a, double[] b)
    {
        double sum = 0, error = 0;
        for (int i = 0; i < a.Length; i++) Accumulate(a[i], b[i], ref sum, ref error);
        return sum + error;
    }

    // Ogita, Rump and Oishi (2005), SIAM J. Sci. Comput. 26(6): the rounding of the product and of the sum are both kept.
    private static void Accumulate(double a, double b, ref double sum, ref double error)
    {
        double product = a * b, total = sum + product, added = total - sum;
        error += Math.FusedMultiplyAdd(a, b, -product) + (sum - (total - added) + (product - added));
        sum = total;
    }

    private static double RowFactor(double response, int row, LeastSquaresOptions options)
    {
        double weight = options.Weights.IsEmpty ? 1 : options.Weights[row];
        double factor = options.Loss == RegressionLoss.AbsolutePercentageError ? weight : Math.Sqrt(weight);
        if (options.Loss == RegressionLoss.SquaredError) return factor;
        return response != 0
            ? factor / Math.Abs(response)
            : throw Require.OutOfRange(nameof(response), of: null, response, "other than 0 for a percentage error", row);
    }
}
