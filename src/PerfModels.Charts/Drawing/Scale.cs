using OxyPlot.Axes;

namespace PerfModels.Charts.Drawing;

/// <summary>One axis: its title, its range and how values map onto it.</summary>
/// <remarks>Values are mapped to numbers of an ordinary size first, so that any finite data get short tick labels.</remarks>
internal sealed record Scale
{
    private const double Padding = 0.04;
    private const int FewDecades = 4;

    private static readonly ImmutableArray<double> RoundSteps = [1, 2, 5, 10];
    private static readonly ImmutableArray<string> SmallPrefixes = ["", "m", "µ", "n", "p"];
    private static readonly ImmutableArray<string> ByteUnits = ["B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"];

    private Scale(string? title, double start, double end) => (Title, Start, End) = (title, start, end);

    public string? Title { get; }

    /// <summary>The names at 0, 1, 2 and so on; empty on an axis of numbers.</summary>
    public ImmutableArray<string> Names { get; private init; } = [];

    private double Start { get; }

    private double End { get; }

    private double LeastStep { get; init; }

    private IEnumerable<double> Between { get; init; } = [];

    private Func<double, double> Map { get; init; } = value => value;

    private Func<double, string> Label { get; init; } = Plain;

    /// <summary>A linear scale that holds the finite values, and by default 0.</summary>
    public static Scale Linear(string name, string? unit, IEnumerable<double> values, bool fromZero = true)
    {
        var (low, high) = Extremes(fromZero ? values.Append(0) : values);
        double size = Math.Max(-low, high);
        if (size < 1e-300) return new(Heading(name, unit), 0, 1);

        int exponent = size is >= 0.01 and < 1e5 ? 0 : 3 * (int)Math.Floor(Math.Log10(size) / 3);
        double factor = Math.Pow(10, exponent);
        (low, high) = (low / factor, high / factor);
        double margin = Math.Max(Padding * (high - low), 0.005 * size / factor);
        return new(Heading(name, Multiple(unit, exponent)), low == 0 ? 0 : low - margin, high + margin) { Map = value => value / factor };
    }

    /// <summary>A linear scale from 0 whose ticks are whole numbers if the values are.</summary>
    public static Scale Counts(string name, IReadOnlyCollection<double> values)
    {
        var scale = Linear(name, null, values);
        return values.All(double.IsInteger) ? scale with { LeastStep = scale.Map(1) } : scale;
    }

    /// <summary>A scale for columns at 1, 2, … <paramref name="count"/>.</summary>
    public static Scale Columns(string name, int count) => new(name, 0.3, count + 0.7) { LeastStep = 1 };

    /// <summary>A logarithmic scale where the values are positive and span two decades, and otherwise a linear one.</summary>
    public static Scale Spread(string name, string? unit, IReadOnlyCollection<double> values, bool fromZero)
    {
        var (low, high) = Extremes(values);
        if (low <= 0 || high / low < 100) return Linear(name, unit, values, fromZero);
        (low, high) = (Math.Log10(low), Math.Log10(high));
        double margin = Padding * (high - low);
        return new(Heading(name, unit is null ? "log scale" : $"{unit}, log scale"), low - margin, high + margin)
        {
            Map = Math.Log10,
            Between = high - low > FewDecades ? [] : Multiples((int)Math.Floor(low)),
            LeastStep = 1,
            Label = power => power is > -4.5 and < 5.5 ? Plain(Math.Pow(10, power)) : PowerOfTen((int)Math.Round(power)),
        };
    }

    /// <summary>A scale of sizes with a tick at powers of two.</summary>
    public static Scale Bytes(string name, double least, double most) =>
        Doublings(name, least, most) with
        {
            Label = power => Invariant($"{1 << (int)Math.Round(power) % 10} {ByteUnits[(int)Math.Round(power) / 10]}"),
        };

    /// <summary>A scale of ratios, from end to end: linear, unless a few large ones would hide the differences among the rest.</summary>
    public static Scale Ratios(string name, double least, double most) =>
        most / least < 8 ? new(name, least, Math.Max(most, 1.01 * least)) : Doublings($"{name}, log scale", least, most);

    /// <summary>A scale with one place for each name. Upright, the first is at the top.</summary>
    public static Scale Categories(string? title, IEnumerable<string> names)
    {
        ImmutableArray<string> all = [.. names];
        return new(title, -0.5, Math.Max(all.Length, 1) - 0.5) { Names = all };
    }

    /// <summary>How far along the axis a value lies, from 0 to 1. One beyond an end is put at that end.</summary>
    public double Fraction(double value) => Along(Map(value));

    /// <summary>Round numbers that cut the axis into at most <paramref name="most"/> parts, each with its place from 0 to 1.</summary>
    public (double At, string Label)[] Ticks(double most)
    {
        if (!Names.IsEmpty) return [];
        double least = Math.Max((End - Start) / most, LeastStep), decade = Math.Pow(10, Math.Floor(Math.Log10(least)));
        double step = decade * RoundSteps.First(round => round * decade >= least * (1 - 1e-9));
        return [.. AxisUtilities.CreateTickValues(Start, End, step).Select(tick => (Along(tick), Label(tick)))];
    }

    /// <summary>The places of the gridlines: those of the ticks, and on a short logarithmic scale some between.</summary>
    public IEnumerable<double> Gridlines(double mostTicks) =>
        Ticks(mostTicks).Select(tick => tick.At).Union(Between.Where(at => at > Start && at < End).Select(Along));

    private double Along(double mapped) => Math.Clamp((mapped - Start) / (End - Start), 0, 1);

    private static Scale Doublings(string title, double least, double most) =>
        new(title, Math.Log2(least), Math.Log2(most))
        {
            Map = Math.Log2,
            LeastStep = 1,
            Label = power => Invariant($"{Math.Pow(2, power):G4}"),
        };

    // 1, 2, … 9 in each decade, which shows at a glance that a scale is logarithmic.
    private static IEnumerable<double> Multiples(int firstPower) =>
        from power in Enumerable.Range(firstPower, FewDecades + 1) from digit in Enumerable.Range(1, 9) select power + Math.Log10(digit);

    private static (double Low, double High) Extremes(IEnumerable<double> values)
    {
        double[] finite = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        return (finite.Min(), finite.Max());
    }

    private static string Heading(string name, string? unit) => string.IsNullOrWhiteSpace(unit) ? name : $"{name} ({unit})";

    private static string? Multiple(string? unit, int exponent) =>
        exponent == 0 ? unit
        : unit is "s" or "W" or "J" && exponent is < 0 and >= -12 ? SmallPrefixes[-exponent / 3] + unit
        : $"× {PowerOfTen(exponent)} {unit}".TrimEnd();

    private static string PowerOfTen(int exponent) =>
        "10" + string.Concat(Invariant($"{exponent}").Select(digit => digit == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0']));

    // Adding 0 turns −0 into 0.
    private static string Plain(double value) => Invariant($"{Math.Round(value, 8) + 0.0:0.########}");
}
