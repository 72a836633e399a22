using System.Runtime.CompilerServices;

namespace PerfModels;

/// <summary>
/// Argument checks. Each names the argument, its owner, the value and what is accepted; each rejects NaN,
/// returns what it checked, and allocates nothing when it passes.
/// </summary>
/// <remarks><c>of</c> names the owner as a user would: "station 'disk'".</remarks>
internal static class Require
{
    public static double Finite(double value, string? of = null, [CallerArgumentExpression(nameof(value))] string name = "") =>
        double.IsFinite(value) ? value : throw OutOfRange(name, of, value, "a finite number");

    public static double Positive(double value, string? of = null, [CallerArgumentExpression(nameof(value))] string name = "") =>
        double.IsFinite(value) && value > 0 ? value : throw OutOfRange(name, of, value, "a finite number above 0");

    public static double NonNegative(double value, string? of = null, [CallerArgumentExpression(nameof(value))] string name = "") =>
        double.IsFinite(value) && value >= 0 ? value : throw OutOfRange(name, of, value, "a finite number, 0 or more");

    public static double Fraction(double value, string? of = null, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value is >= 0 and <= 1 ? value : throw OutOfRange(name, of, value, "a fraction from 0 to 1");

    public static double OpenFraction(double value, string? of = null, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value is > 0 and < 1 ? value : throw OutOfRange(name, of, value, "a fraction above 0 and below 1");

    public static int AtLeast(int value, int least, string? of = null, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= least ? value : throw OutOfRange(name, of, value, Invariant($"{least} or more"));

    public static long AtLeast(long value, long least, string? of = null, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= least ? value : throw OutOfRange(name, of, value, Invariant($"{least} or more"));

    public static int InRange(
        int value, int least, int most, string? of = null, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= least && value <= most ? value : throw OutOfRange(name, of, value, Invariant($"from {least} to {most}"));

    public static T Defined<T>(T value, [CallerArgumentExpression(nameof(value))] string name = "") where T : struct, Enum =>
        Members<T>.All.Contains(value)
            ? value
            : throw new ArgumentOutOfRangeException(name, $"{name} is {value}; it must be one of {string.Join(", ", Enum.GetNames<T>())}.");

    public static ReadOnlySpan<double> AllFinite(
        ReadOnlySpan<double> values, string? of = null, [CallerArgumentExpression(nameof(values))] string name = "") =>
        AllAtLeast(values, double.MinValue, name, of, "a finite number");

    public static ReadOnlySpan<double> AllPositive(
        ReadOnlySpan<double> values, string? of = null, [CallerArgumentExpression(nameof(values))] string name = "") =>
        AllAtLeast(values, double.Epsilon, name, of, "a finite number above 0");

    public static ReadOnlySpan<double> AllNonNegative(
        ReadOnlySpan<double> values, string? of = null, [CallerArgumentExpression(nameof(values))] string name = "") =>
        AllAtLeast(values, 0, name, of, "a finite number, 0 or more");

    /// <summary>Checks a span's length; <paramref name="meaning"/> reads like "one per station".</summary>
    public static void Length<T>(
        ReadOnlySpan<T> values, int length, string meaning, [CallerArgumentExpression(nameof(values))] string name = "")
    {
        if (values.Length != length)
            throw new ArgumentException(Invariant($"{name} has {values.Length} values; it must have {length}, {meaning}."), name);
    }

    public static void Square<T>(T[,] matrix, int size, string meaning, [CallerArgumentExpression(nameof(matrix))] string name = "")
    {
        ArgumentNullException.ThrowIfNull(matrix, name);
        var (rows, columns) = (matrix.GetLength(0), matrix.GetLength(1));
        if (rows != size || columns != size)
            throw new ArgumentException(Invariant($"{name} is {rows} by {columns}; it must be {size} by {size}, {meaning}."), name);
    }

    public static string Name(string? value, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        ArgumentNullException.ThrowIfNull(value, name);
        return string.IsNullOrWhiteSpace(value) ? throw new ArgumentException($"{name} is blank; it must hold some text.", name) : value;
    }

    /// <summary>Copies a sequence, refusing null items and fewer than <paramref name="least"/> of them.</summary>
    public static ImmutableArray<T> Items<T>(
        IEnumerable<T>? items, int least = 1, [CallerArgumentExpression(nameof(items))] string name = "")
    {
        ArgumentNullException.ThrowIfNull(items, name);
        ImmutableArray<T> copy = [.. items];
        if (copy.Length < least)
            throw new ArgumentException(Invariant($"{name} has {copy.Length} items; it needs at least {least}."), name);
        for (int i = 0; i < copy.Length; i++)
        {
            if (copy[i] is null) throw new ArgumentException(Invariant($"{name}[{i}] is null."), name);
        }
        return copy;
    }

    public static ArgumentOutOfRangeException OutOfRange(string name, string? of, double value, string accepted, int? index = null)
    {
        string subject = index is null ? name : Invariant($"{name}[{index}]");
        string? parameter = name.Contains(' ') ? null : name; // A derived quantity is named in words.
        return new(parameter, Invariant($"{subject}{(of is null ? "" : " of " + of)} is {value}; it must be {accepted}."));
    }

    private static ReadOnlySpan<double> AllAtLeast(ReadOnlySpan<double> values, double least, string name, string? of, string accepted)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (!(values[i] >= least && values[i] <= double.MaxValue)) throw OutOfRange(name, of, values[i], accepted, i);
        }
        return values;
    }

    // Enum.IsDefined allocates whenever a collection has dropped the runtime's own cache.
    private static class Members<T> where T : struct, Enum
    {
        public static readonly ImmutableArray<T> All = [.. Enum.GetValues<T>()];
    }
}
