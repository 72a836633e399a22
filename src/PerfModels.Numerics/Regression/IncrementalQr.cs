using System.Numerics.Tensors;

namespace PerfModels.Numerics;

/// <summary>A thin QR factorisation that grows a column at a time, by Gram-Schmidt applied twice.</summary>
/// <remarks>
/// MathNet's QR can neither grow nor say which column depends on which, and selection and our errors need both. Two passes keep Q
/// orthogonal to working precision: Giraud, Langou, Rozložník and van den Eshof (2005), Numerische Mathematik 101.
/// </remarks>
internal sealed class IncrementalQr
{
    /// <summary>
    /// A column is dependent if less than this share of its length is new. NIST's Filip, which is solvable, gets to 5e-8.
    /// </summary>
    public const double Tolerance = 1e-10;

    private readonly List<double[]> q = [];
    private readonly List<double[]> r = [];
    private readonly List<double[]> inverse = [];

    public int Count => q.Count;

    /// <summary>The orthonormal columns.</summary>
    public IReadOnlyList<double[]> Q => q;

    /// <summary>A power of two that brings the largest value near 1: it rounds nothing, and squares then cannot overflow.</summary>
    public static double ScaleFor(ReadOnlySpan<double> values)
    {
        double largest = Math.Abs(TensorPrimitives.MaxMagnitude(values));
        return largest == 0 ? 1 : Math.ScaleB(1, Math.Clamp(-Math.ILogB(largest), -1000, 1000));
    }

    /// <summary>Takes the part along a unit vector out of <paramref name="vector"/>, and returns that part's size.</summary>
    public static double Remove(double[] unit, Span<double> vector)
    {
        double along = TensorPrimitives.Dot<double>(unit, vector);
        TensorPrimitives.MultiplyAdd<double>(unit, -along, vector, vector);
        return along;
    }

    /// <summary>Adds a column, unless it depends on those already there.</summary>
    public bool TryAdd(ReadOnlySpan<double> column)
    {
        double[] rest = [.. column];
        double[] along = Project(rest);
        double length = TensorPrimitives.Norm<double>(rest);
        if (length <= Tolerance * TensorPrimitives.Norm(column)) return false;
        TensorPrimitives.Divide(rest, length, rest);
        double[] back = Solve(along);
        TensorPrimitives.Divide(back, -length, back);
        q.Add(rest);
        r.Add([.. along, length]);
        inverse.Add([.. back, 1 / length]);
        return true;
    }

    /// <summary>The columns that a dependent one is a combination of.</summary>
    public IEnumerable<int> Sources(ReadOnlySpan<double> column)
    {
        double[] weights = Solve(Project([.. column]));
        double negligible = 1e-6 * TensorPrimitives.Norm(column);
        return Enumerable.Range(0, Count).Where(j => Math.Abs(weights[j]) * TensorPrimitives.Norm<double>(r[j]) > negligible);
    }

    /// <summary>Returns Qᵀv, and leaves in <paramref name="vector"/> the part that the columns cannot explain.</summary>
    public double[] Project(Span<double> vector)
    {
        var along = new double[Count];
        for (int pass = 0; pass < 2; pass++)
        {
            for (int j = 0; j < Count; j++) along[j] += Remove(q[j], vector);
        }
        return along;
    }

    /// <summary>R⁻¹v.</summary>
    public double[] Solve(ReadOnlySpan<double> vector)
    {
        double[] x = [.. vector];
        for (int j = Count - 1; j >= 0; j--)
        {
            x[j] /= r[j][j];
            for (int i = 0; i < j; i++) x[i] -= r[j][i] * x[j];
        }
        return x;
    }

    /// <summary>R⁻ᵀv.</summary>
    public double[] SolveTransposed(ReadOnlySpan<double> vector)
    {
        double[] x = [.. vector];
        for (int j = 0; j < Count; j++) x[j] = (x[j] - TensorPrimitives.Dot<double>(r[j].AsSpan(0, j), x.AsSpan(0, j))) / r[j][j];
        return x;
    }

    /// <summary>One row of R⁻¹. Its squared length is that diagonal element of (XᵀX)⁻¹.</summary>
    public double[] InverseRow(int row)
    {
        var values = new double[Count];
        for (int j = row; j < Count; j++) values[j] = inverse[j][row];
        return values;
    }

    /// <summary>Qv.</summary>
    public void Combine(ReadOnlySpan<double> weights, Span<double> result)
    {
        result.Clear();
        for (int j = 0; j < Count; j++) TensorPrimitives.MultiplyAdd<double>(q[j], weights[j], result, result);
    }
}
