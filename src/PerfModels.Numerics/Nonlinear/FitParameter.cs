namespace PerfModels.Numerics;

/// <summary>An unknown of a <see cref="NonlinearFit"/>: where the search starts, and the range that it keeps to. Immutable.</summary>
/// <remarks>A parameter whose lower bound is above 0 is searched by its logarithm, so it can cross many orders of magnitude.</remarks>
public sealed class FitParameter
{
    private const double PositiveRange = 1e9;

    private readonly double scale;

    /// <summary>Checks the start and the bounds.</summary>
    /// <param name="name">The name in results and warnings.</param>
    /// <param name="start">The first guess, within the bounds. Its size sets the search's unit of step; 0 gives a unit of 1.</param>
    /// <param name="lower">The least value allowed.</param>
    /// <param name="upper">The greatest value allowed; above <paramref name="lower"/>.</param>
    public FitParameter(string name, double start, double lower = double.NegativeInfinity, double upper = double.PositiveInfinity)
    {
        Name = Require.Name(name);
        string of = $"parameter '{name}'";
        if (!(lower < upper)) throw Require.OutOfRange(nameof(upper), of, upper, Invariant($"above the lower bound, {lower}"));
        if (Require.Finite(start, of) < lower || start > upper)
            throw Require.OutOfRange(nameof(start), of, start, Invariant($"from {lower} to {upper}"));
        (Start, Lower, Upper) = (start, lower, upper);
        scale = start == 0 ? Math.Min(1, upper - lower) : Math.Min(Math.Abs(start), upper - lower);
        (LeastCoordinate, GreatestCoordinate) = (CoordinateOf(lower), CoordinateOf(upper));
    }

    /// <summary>The name in results and warnings.</summary>
    public string Name { get; }

    /// <summary>The first guess.</summary>
    public double Start { get; }

    /// <summary>The least value allowed.</summary>
    public double Lower { get; }

    /// <summary>The greatest value allowed.</summary>
    public double Upper { get; }

    internal double LeastCoordinate { get; }

    internal double GreatestCoordinate { get; }

    /// <summary>A parameter that stays above 0, within a factor of 10⁹ of its start.</summary>
    /// <param name="name">The name in results and warnings.</param>
    /// <param name="start">The first guess; above 0.</param>
    public static FitParameter Positive(string name, double start) =>
        new(name, Require.Positive(start, $"parameter '{name}'"), Math.Max(start / PositiveRange, double.Epsilon), start * PositiveRange);

    // The searches work in coordinates in which a step of 1 is large for every parameter.
    internal double CoordinateOf(double value) => Lower > 0 ? Math.Log(value / Start) : value / scale;

    internal double ValueAt(double coordinate) =>
        coordinate <= LeastCoordinate ? Lower
        : coordinate >= GreatestCoordinate ? Upper
        : Math.Clamp(Lower > 0 ? Start * Math.Exp(coordinate) : coordinate * scale, Lower, Upper);
}
