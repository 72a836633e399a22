using System.Numerics.Tensors;

namespace PerfModels.Numerics;

/// <summary>Finds predictors that say the same thing.</summary>
public static class Collinearity
{
    private const double Alike = 1e-9;

    /// <summary>Each predictor's VIF: 1 / (1 − R²) of its regression on the others and an intercept. O(n·p²).</summary>
    /// <param name="predictors">Series of one length, with distinct names.</param>
    /// <returns>1 for a predictor unrelated to the others; infinity for one that is constant or that they determine exactly.</returns>
    public static ImmutableArray<double> VarianceInflationFactors(IEnumerable<DataSeries> predictors)
    {
        var all = DataSeries.Aligned(predictors, length: null, nameof(predictors));
        var qr = new IncrementalQr();
        List<int> added = [];
        HashSet<int> determined = [];
        foreach (var (index, direction) in all.Select(series => series.Direction()).Index())
        {
            if (qr.TryAdd(direction)) added.Add(index);
            else determined.UnionWith(qr.Sources(direction).Select(column => added[column]).Append(index));
        }
        return [.. all.Select((_, index) => determined.Contains(index)
            ? double.PositiveInfinity
            : Math.Max(1, TensorPrimitives.SumOfSquares<double>(qr.InverseRow(added.IndexOf(index)))))];
    }

    /// <summary>Leaves out each series that is constant, or whose correlation with an earlier one is within 1e-9 of ±1.</summary>
    /// <param name="series">Series of one length, with distinct names.</param>
    /// <remarks>Only series with nearly the same projection on a fixed direction are compared, so thousands take little time.</remarks>
    public static ImmutableArray<DataSeries> WithoutDuplicates(IEnumerable<DataSeries> series)
    {
        var all = DataSeries.Aligned(series, length: null, nameof(series));
        if (all.IsEmpty) return all;
        double[] probe = [.. all[0].Values.Select((_, row) => Math.Sin((row + 1.0) * (row + 1.0)))];
        double width = Math.Sqrt(2 * Alike) * TensorPrimitives.Norm<double>(probe);
        Dictionary<long, List<double[]>> buckets = [];
        return [.. all.Where(one => !one.IsConstant && IsNew(one.Direction()))];

        bool IsNew(double[] direction)
        {
            long bucket = (long)(Math.Abs(TensorPrimitives.Dot<double>(direction, probe)) / width);
            for (long near = bucket - 1; near <= bucket + 1; near++)
            {
                if (buckets.TryGetValue(near, out var kept)
                    && kept.Any(other => Math.Abs(TensorPrimitives.Dot<double>(other, direction)) > 1 - Alike))
                    return false;
            }
            buckets.TryAdd(bucket, []);
            buckets[bucket].Add(direction);
            return true;
        }
    }
}
