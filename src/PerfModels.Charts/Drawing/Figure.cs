using OxyPlot;

namespace PerfModels.Charts.Drawing;

/// <summary>A finished plot, ready to be set between a title and notes.</summary>
/// <param name="Body">Its SVG elements.</param>
/// <param name="Bounds">The box that holds them.</param>
/// <param name="Legend">The pens that have a name.</param>
internal sealed record Figure(string Body, OxyRect Bounds, ImmutableArray<Pen> Legend)
{
    private const double Margin = 16, LeastWidth = 560, TitleSize = 15, LegendPitch = 20, LegendNameWidth = 240;

    private double InnerWidth => Math.Ceiling(Math.Max(Bounds.Width, LeastWidth));

    /// <summary>The whole picture: from the top, the title, the legend, the plot and the notes.</summary>
    public string ToSvg(string title, ImmutableArray<string> notes, string attributes)
    {
        var canvas = new SvgCanvas();
        double top = DrawLegend(canvas, Paragraph(canvas, title, Margin - 4, new() { Size = TitleSize }) + 4) + 8;
        double bottom = top + Bounds.Height + (notes.IsEmpty ? 0 : 8);
        foreach (string note in notes) bottom = Paragraph(canvas, note, bottom, new() { Color = Palette.Muted });

        double width = InnerWidth + 2 * Margin, height = Math.Ceiling(bottom + Margin - 4);
        double right = Math.Round((width - Bounds.Width) / 2 - Bounds.Left), down = Math.Round(top - Bounds.Top);
        string description = notes.IsEmpty ? "" : $"<desc>{SvgCanvas.Escape(string.Join(' ', notes))}</desc>\n";
        return Invariant($"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img"
             font-family="Helvetica, Arial, sans-serif"{attributes}>
            <title>{SvgCanvas.Escape(title)}</title>
            {description}<rect width="{width}" height="{height}" fill="#ffffff"/>
            {canvas}<g transform="translate({right} {down})">
            {Body}</g>
            </svg>

            """);
    }

    private double Paragraph(SvgCanvas canvas, string text, double top, TextStyle style)
    {
        double pitch = style.Size * Lettering.Leading + 1;
        foreach (string line in Lettering.Wrap(text, InnerWidth, style.Size, mostLines: 4))
        {
            canvas.Write(new(Margin, top + pitch / 2), line, style);
            top += pitch;
        }
        return top;
    }

    private double DrawLegend(SvgCanvas canvas, double top)
    {
        double left = 0;
        foreach (var pen in Legend)
        {
            string name = pen.Name ?? "";
            double indent = Pen.SampleWidth + 5, width = indent + Lettering.Width(Lettering.Fit(name, LegendNameWidth));
            if (left + width > InnerWidth) (left, top) = (0, top + LegendPitch);
            pen.Sample(canvas, new(Margin + left, top + LegendPitch / 2));
            canvas.Write(new(Margin + left + indent, top + LegendPitch / 2), name, new() { MaxWidth = LegendNameWidth });
            left += width + 10;
        }
        return Legend.IsEmpty ? top : top + LegendPitch;
    }
}
