using PerfModels.Caches;
using PerfModels.Charts.Drawing;

namespace PerfModels.Charts;

/// <summary>Charts of caches.</summary>
public static class CacheCharts
{
    private const string Title = "Miss ratio of a fully associative LRU cache";

    /// <summary>The miss ratio against the cache's size, from one line to more than the trace touches.</summary>
    public static ResultChart ToChart(this MissRatioCurve curve)
    {
        ArgumentNullException.ThrowIfNull(curve);
        var plot = Draw([(null, curve)]);
        plot.Note(Invariant($"{curve.Accesses:N0} accesses to {curve.DistinctLines:N0} lines of {curve.LineBytes} bytes."));
        return plot.ToChart(Title);
    }

    /// <summary>Several miss curves on the same axes.</summary>
    /// <param name="curves">At least one curve, by name, such as a dictionary. The first eight are drawn.</param>
    public static ResultChart ToChart(this IEnumerable<KeyValuePair<string, MissRatioCurve>> curves)
    {
        var all = Require.Items(curves);
        Require.Items(all.Select(named => named.Value), name: nameof(curves));
        var plot = Draw([.. all.Take(Palette.Count).Select(named => (Require.Name(named.Key, nameof(curves)), named.Value))]);
        plot.Note(Palette.Omitted(all.Length, "curves"));
        return plot.ToChart(Title);
    }

    private static Plot Draw((string? Name, MissRatioCurve Curve)[] curves)
    {
        double least = curves.Min(one => one.Curve.LineBytes);
        double most = 2 * curves.Max(one => Math.Max(one.Curve.DistinctLines, 1) * one.Curve.LineBytes);
        long[] sizes = [.. Enumerable.Range(0, Plot.Resolution + 1)
            .Select(i => (long)Math.Round(least * Math.Pow(most / least, (double)i / Plot.Resolution)))];
        (double Size, double Percent)[][] points = [.. curves.Select(one => Points(one.Curve))];
        var plot = new Plot(
            Scale.Bytes("Cache size", least, most),
            Scale.Spread("Miss ratio", "%", [.. points.SelectMany(curve => curve.Select(point => point.Percent))], fromZero: true));
        foreach (var (k, curve) in points.Index()) plot.Draw(Pen.Curve(curves[k].Name, k, marked: false), curve);
        return plot;

        // A cache holds whole lines.
        (double, double)[] Points(MissRatioCurve curve) =>
        [
            .. sizes.Select(size => size - size % curve.LineBytes).Where(size => size > 0).Distinct()
                .Select(size => ((double)size, 100 * curve.MissRatio(size))),
        ];
    }
}
