using PerfModels.Numerics;

namespace PerfModels.Scaling;

/// <summary>Least squares of one law on some rows of the data. The unknowns are the law's parameters and then X1.</summary>
internal sealed class ScalingSearch
{
    private const int Starts = 3;

    private readonly ScalingLawKind kind;
    private readonly double[] cores, throughputs, weights;

    private ScalingSearch(ScalingLawKind kind, ScalingData data, int[] rows, bool relative)
    {
        this.kind = kind;
        cores = [.. rows.Select(row => data.Cores[row])];
        throughputs = [.. rows.Select(row => data.Throughputs[row])];
        double largest = throughputs.Max();
        weights = [.. throughputs.Select(throughput => 1 / (relative ? throughput : largest))];
    }

    /// <summary>Since minima can be local, starts from the best few points of a grid, or the best for each second parameter.</summary>
    public static NonlinearFit Fit(
        ScalingLawKind kind, ScalingData data, int[] rows, ScalingOptions options, CancellationToken cancellationToken)
    {
        var search = new ScalingSearch(kind, data, rows, options.RelativeErrors);
        var terms = ScalingTerm.Of(kind);
        double most = Math.Max(search.cores.Max(), 1);
        IEnumerable<double[]> grid = [[]];
        foreach (var term in terms) grid = grid.SelectMany(start => term.Starts(most).Select(value => (double[])[.. start, value]));
        var ranked = grid.Select(search.WithBestScale).OrderBy(search.Loss);
        return (terms.Length == 1 ? ranked.Take(Starts) : ranked.DistinctBy(start => start[1]))
            .Select(start => NonlinearFit.Fit(
                terms.Select((term, k) => new FitParameter(term.Name, start[k], term.Lower, term.Upper))
                    .Append(FitParameter.Positive("X1", start[^1])),
                rows.Length,
                search.Residuals,
                new() { Confidence = options.Confidence },
                progress: null,
                cancellationToken))
            .Aggregate((best, fit) => fit.Loss < best.Loss ? fit : best);
    }

    public static ScalingLaw LawOf(ScalingLawKind kind, ReadOnlySpan<double> values) => new(kind, values[..^1]);

    public static double[] Throughputs(ScalingLawKind kind, ReadOnlySpan<double> values, IEnumerable<double> cores)
    {
        double scale = values[^1];
        return [.. cores.Select(LawOf(kind, values).Curve()).Select(speedup => scale * speedup)];
    }

    // The throughput is linear in X1, so its best value for a given shape is a ratio of two sums.
    private double[] WithBestScale(double[] shape)
    {
        double[] speedups = Throughputs(kind, [.. shape, 1], cores);
        double products = 0, squares = 0;
        for (int i = 0; i < cores.Length; i++)
        {
            products += speedups[i] * weights[i] * (throughputs[i] * weights[i]);
            squares += Math.Pow(speedups[i] * weights[i], 2);
        }
        return [.. shape, products / squares];
    }

    private double Loss(double[] values)
    {
        double[] residuals = new double[cores.Length];
        Residuals(values, residuals);
        return residuals.Sum(residual => residual * residual);
    }

    private void Residuals(ReadOnlySpan<double> values, Span<double> residuals)
    {
        double[] predicted = Throughputs(kind, values, cores);
        for (int i = 0; i < cores.Length; i++) residuals[i] = (predicted[i] - throughputs[i]) * weights[i];
    }
}
