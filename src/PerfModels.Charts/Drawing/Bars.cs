using OxyPlot;

namespace PerfModels.Charts.Drawing;

/// <summary>One colour of a bar chart, with a value for each bar.</summary>
internal sealed record Layer(Pen Pen, double[] Values);

/// <summary>Bar charts. Named bars lie flat, so that long names stay readable; numbered ones stand.</summary>
internal static class Bars
{
    private const int MostFullRows = 300, MostColumns = 180;
    private const double RowPitch = 18, CrowdedHeight = 900, HalfBar = 0.38;

    /// <summary>A plot with a row for each name, which grows to hold them all up to a limit.</summary>
    public static Plot Rows(Scale values, IReadOnlyCollection<string> names, int barsPerRow = 1)
    {
        double pitch = (names.Count <= 12 ? 28 : RowPitch) + 8 * (barsPerRow - 1);
        double height = names.Count > MostFullRows ? CrowdedHeight : Math.Max(names.Count, 1) * pitch;
        return new(values, Scale.Categories(null, names), width: 460, height);
    }

    /// <summary>A row for each name, with the layers end to end: positive values rightwards from 0, and negative ones leftwards.</summary>
    public static Plot Stacked(string quantity, string? unit, string[] names, Layer[] layers, IEnumerable<double>? alsoHolding = null)
    {
        var parts = Stack(layers);
        var plot = Rows(Scale.Linear(quantity, unit, parts.Select(part => part.To).Concat(alsoHolding ?? [])), names);
        foreach (var (pen, row, from, to) in parts) DrawBar(plot, pen, row, from, to);
        DrawZero(plot, names.Length);
        return plot;
    }

    /// <summary>A row for each name, with the layers side by side.</summary>
    public static Plot Grouped(string quantity, string? unit, string[] names, params Layer[] layers)
    {
        var plot = Rows(Scale.Linear(quantity, unit, layers.SelectMany(layer => layer.Values)), names, layers.Length);
        double thickness = 2 * HalfBar / layers.Length;
        foreach (var (k, layer) in layers.Index())
        {
            foreach (var (row, value) in layer.Values.Index())
                plot.Box(layer.Pen, 0, row - HalfBar + k * thickness, value, row - HalfBar + (k + 1) * thickness);
        }
        DrawZero(plot, names.Length);
        return plot;
    }

    /// <summary>Stacked columns at 1, 2, … <paramref name="count"/>. Where they would be too thin, neighbours are averaged.</summary>
    public static Plot Columns(string counted, int count, string quantity, string unit, Layer[] layers)
    {
        int merged = (count + MostColumns - 1) / MostColumns;
        var parts = Stack([.. layers.Select(layer => layer with { Values = [.. layer.Values.Chunk(merged).Select(Enumerable.Average)] })]);
        var plot = new Plot(Scale.Columns(counted, count), Scale.Linear(quantity, unit, parts.Select(part => part.To)));
        double half = count <= 60 ? HalfBar : 0.5;
        foreach (var (pen, column, from, to) in parts)
            plot.Box(pen, column * merged + 1 - half, from, Math.Min((column + 1) * merged, count) + half, to);
        if (merged > 1) plot.Note(Invariant($"Each column is the mean of up to {merged} neighbours."));
        return plot;
    }

    public static void DrawBar(Plot plot, Pen pen, int row, double from, double to) =>
        plot.Box(pen, from, row - HalfBar, to, row + HalfBar);

    /// <summary>Draws the line that the bars of some rows start from.</summary>
    public static void DrawZero(Plot plot, int rows) =>
        plot.Draw(new(null, Palette.Muted, LineStyle.Solid) { Thickness = 1 }, [(0, -0.5), (0, Math.Max(rows, 1) - 0.5)]);

    private static List<(Pen Pen, int Bar, double From, double To)> Stack(Layer[] layers)
    {
        List<(Pen, int, double, double)> parts = [];
        int bars = layers.Select(layer => layer.Values.Length).FirstOrDefault();
        double[] above = new double[bars], below = new double[bars];
        foreach (var layer in layers)
        {
            foreach (var (bar, value) in layer.Values.Index().Where(item => item.Item != 0))
            {
                double[] ends = value > 0 ? above : below;
                parts.Add((layer.Pen, bar, ends[bar], ends[bar] += value));
            }
        }
        return parts;
    }
}
