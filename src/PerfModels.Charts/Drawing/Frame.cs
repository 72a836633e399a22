using OxyPlot;

namespace PerfModels.Charts.Drawing;

/// <summary>Draws the axes around a plot's area, whose corner is the origin. The labels lie outside, in what room they need.</summary>
/// <remarks>
/// OxyPlot's PlotModel could do this, but it reaches reflection, which makes every trimmed program warn (IL2067), and it reads a name
/// such as <c>a_{b}</c> as a subscript.
/// </remarks>
internal sealed class Frame(SvgCanvas canvas, OxyRect area)
{
    private const double Gap = 6, TickLength = 4, TickPitch = 56, NamePitch = 15, BarWidth = 12;

    // Names get the first of these widths that keeps them apart. Those of gem5's statistics need the last.
    private static readonly ImmutableArray<double> NameWidths = [280, 480, 760];

    private static readonly Pen Grid = new(null, Palette.Grid, LineStyle.Solid) { Thickness = 1 };
    private static readonly Pen Rule = Grid with { Color = Palette.Muted };
    private static readonly TextStyle Centered = new() { Align = HorizontalAlignment.Center };
    private static readonly TextStyle FlushRight = new() { Align = HorizontalAlignment.Right };

    private double TicksAcross => area.Width / TickPitch;

    private double TicksUp => Math.Max(area.Height / TickPitch, 8);

    /// <summary>Draws everything, and returns a note for each axis that leaves names out.</summary>
    public IEnumerable<string> Draw(Scale x, Scale y, (Scale Scale, OxyPalette Colors)? colorBar)
    {
        foreach (double at in x.Gridlines(TicksAcross)) Line(Grid, at * area.Width, 0, at * area.Width, area.Height);
        foreach (double at in y.Gridlines(TicksUp)) Line(Grid, 0, Down(at), area.Width, Down(at));
        if (x.Names.IsEmpty) DrawNumbersAcross(x);
        if (y.Names.IsEmpty) DrawNumbersUp(y);
        int[] strides = [DrawNamesAcross(x.Names), DrawNamesDown(y.Names)];
        if (colorBar is var (scale, colors)) DrawColorBar(scale, colors);

        var labels = canvas.Bounds;
        var upright = Centered with { Upwards = true, MaxWidth = Math.Max(area.Height, 240) };
        if (x.Title is not null)
            canvas.Write(new(area.Center.X, labels.Bottom + 2 * Gap), x.Title, Centered with { MaxWidth = area.Width });
        if (y.Title is not null) canvas.Write(new(labels.Left - 2 * Gap, area.Center.Y), y.Title, upright);
        if (colorBar?.Scale.Title is string title) canvas.Write(new(labels.Right + 2 * Gap, area.Center.Y), title, upright);
        return strides.Where(stride => stride > 1).Select(stride => Invariant($"One name in {stride} is shown."));
    }

    private static double NameWidth(ImmutableArray<string> names)
    {
        int distinct = names.Distinct().Count();
        return NameWidths.FirstOrDefault(width => names.DistinctBy(name => Lettering.Fit(name, width)).Count() == distinct, NameWidths[^1]);
    }

    // Whole cells come out a rounding error short of the pitch.
    private static int Stride(double pitch) => Math.Max((int)Math.Ceiling(NamePitch / pitch - 1e-9), 1);

    private double Down(double fraction) => (1 - fraction) * area.Height;

    private void Line(Pen pen, double x0, double y0, double x1, double y1) => pen.Stroke(canvas, [new(x0, y0), new(x1, y1)]);

    private void DrawNumbersAcross(Scale scale)
    {
        var ticks = scale.Ticks(TicksAcross);
        Line(Rule, 0, area.Height, area.Width, area.Height);
        foreach (var (at, _) in ticks) Line(Rule, at * area.Width, area.Height, at * area.Width, area.Height + TickLength);
        foreach (var (at, label) in ticks) canvas.Write(new(at * area.Width, area.Height + TickLength + 2 * Gap), label, Centered);
    }

    private void DrawNumbersUp(Scale scale)
    {
        var ticks = scale.Ticks(TicksUp);
        Line(Rule, 0, 0, 0, area.Height);
        foreach (var (at, _) in ticks) Line(Rule, -TickLength, Down(at), 0, Down(at));
        foreach (var (at, label) in ticks) canvas.Write(new(-2 * TickLength, Down(at)), label, FlushRight);
    }

    private int DrawNamesAcross(ImmutableArray<string> names)
    {
        double pitch = area.Width / names.Length;
        bool fitLevel = names.All(name => Lettering.Width(name) + Gap <= pitch);
        var style = fitLevel ? Centered : FlushRight with { Upwards = true, MaxWidth = NameWidth(names) };
        for (int i = 0; i < names.Length; i += Stride(pitch))
            canvas.Write(new((i + 0.5) * pitch, area.Height + (fitLevel ? 2 * Gap : Gap)), names[i], style);
        return Stride(pitch);
    }

    private int DrawNamesDown(ImmutableArray<string> names)
    {
        double pitch = area.Height / names.Length;
        var style = FlushRight with { MaxWidth = NameWidth(names) };
        for (int i = 0; i < names.Length; i += Stride(pitch)) canvas.Write(new(-Gap, (i + 0.5) * pitch), names[i], style);
        return Stride(pitch);
    }

    private void DrawColorBar(Scale scale, OxyPalette palette)
    {
        double left = area.Width + 3 * Gap, right = left + BarWidth, step = area.Height / palette.Colors.Count;
        foreach (var (k, color) in palette.Colors.Index())
            new Pen(null, color).Fill(canvas, new OxyRect(left, area.Height - (k + 1) * step, BarWidth, step));
        var ticks = scale.Ticks(TicksUp);
        foreach (var (at, _) in ticks) Line(Rule, right, Down(at), right + TickLength, Down(at));
        foreach (var (at, label) in ticks) canvas.Write(new(right + 2 * TickLength, Down(at)), label, new());
    }
}
