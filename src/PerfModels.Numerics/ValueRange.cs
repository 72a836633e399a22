namespace PerfModels;

/// <summary>A closed interval, such as a confidence interval or the range of a model's training data.</summary>
/// <param name="Lower">The least value inside.</param>
/// <param name="Upper">The greatest value inside.</param>
public readonly record struct ValueRange(double Lower, double Upper)
{
    /// <summary>Whether <paramref name="value"/> lies inside, ends included. NaN does not.</summary>
    public bool Contains(double value) => value >= Lower && value <= Upper;

    /// <summary>Both ends to five significant digits, whatever the culture.</summary>
    public override string ToString() => Invariant($"{Lower:G5} to {Upper:G5}");
}
