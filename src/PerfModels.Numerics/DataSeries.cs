using System.Numerics.Tensors;

namespace PerfModels.Numerics;

/// <summary>A named list of finite numbers: a predictor of a regression, or an item to cluster. Immutable and thread-safe.</summary>
public sealed class DataSeries
{
    // Values that differ only by the rounding of a few operations, such as count / seconds, carry no information.
    private const double ConstantSpread = 1e-13;

    /// <summary>Copies and checks the values.</summary>
    /// <param name="name">What results and errors call the series.</param>
    /// <param name="values">At least one value; each finite.</param>
    public DataSeries(string name, ReadOnlySpan<double> values)
    {
        Name = Require.Name(name);
        if (values.IsEmpty) throw new ArgumentException($"'{name}' has no values.", nameof(values));
        Values = [.. Require.AllFinite(values, $"'{name}'")];
        double least = TensorPrimitives.Min(values), most = TensorPrimitives.Max(values);
        IsConstant = most - least <= ConstantSpread * Math.Max(Math.Abs(least), Math.Abs(most));
    }

    /// <summary>What results and errors call the series.</summary>
    public string Name { get; }

    /// <summary>The values, in order.</summary>
    public ImmutableArray<double> Values { get; }

    /// <summary>Whether all the values are the same, but for rounding.</summary>
    public bool IsConstant { get; }

    /// <summary>Pearson's r, from −1 to 1, or null where either series is constant. O(n).</summary>
    /// <param name="other">A series of the same length.</param>
    public double? CorrelationWith(DataSeries other)
    {
        ArgumentNullException.ThrowIfNull(other);
        Require.Length(other.Values.AsSpan(), Values.Length, $"as '{Name}' has", nameof(other));
        return IsConstant || other.IsConstant ? null : Math.Clamp(TensorPrimitives.Dot<double>(Direction(), other.Direction()), -1, 1);
    }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Name} ({Values.Length} values)");

    /// <summary>Checks that the series have distinct names and <paramref name="length"/> values each, or as many as the first.</summary>
    internal static ImmutableArray<DataSeries> Aligned(IEnumerable<DataSeries> series, int? length, string argument)
    {
        var all = Require.Items(series, least: 0, argument);
        _ = new NameIndex(all.Select(one => one.Name), "series", argument);
        foreach (var one in all)
        {
            length ??= one.Values.Length;
            if (one.Values.Length != length)
                throw new ArgumentException(Invariant($"'{one.Name}' has {one.Values.Length} values; it must have {length}."), argument);
        }
        return all;
    }

    /// <summary>The values less their mean, at unit length: the dot product of two is their correlation. Zeros where constant.</summary>
    internal double[] Direction()
    {
        var direction = new double[Values.Length];
        if (IsConstant) return direction;
        TensorPrimitives.Multiply(Values.AsSpan(), IncrementalQr.ScaleFor(Values.AsSpan()), direction);
        TensorPrimitives.Subtract(direction, TensorPrimitives.Average<double>(direction), direction);
        TensorPrimitives.Divide(direction, TensorPrimitives.Norm<double>(direction), direction);
        return direction;
    }

    internal DataSeries Rows(int[] rows) => new(Name, Array.ConvertAll(rows, row => Values[row]));
}
