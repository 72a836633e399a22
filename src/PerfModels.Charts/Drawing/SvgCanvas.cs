using System.Net;
using System.Text;
using OxyPlot;

namespace PerfModels.Charts.Drawing;

/// <summary>Collects shapes as SVG elements, and keeps the box that holds them all.</summary>
/// <remarks>
/// OxyPlot's own exporter numbers its clip paths from 1 in every picture, so that charts on one page clip each other, and it
/// measures text as Helvetica, which is too narrow for other fonts. This one uses no ids, and clips nothing: the scales hold the data.
/// </remarks>
internal sealed class SvgCanvas(OxyRect area = default) : ClippingRenderContext
{
    private const string Crisp = " shape-rendering=\"crispEdges\"";

    private readonly StringBuilder svg = new();
    private string? openStyle;

    /// <summary>The box around the first area and all that was drawn.</summary>
    public OxyRect Bounds { get; private set; } = area;

    public static string Escape(string text) => WebUtility.HtmlEncode(Wording.OneLine(text));

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[]? dashArray,
        LineJoin lineJoin)
    {
        if (points.Count < 2 || stroke.IsInvisible() || thickness <= 0) return;
        string dashes = dashArray is { Length: > 0 }
            ? $" stroke-dasharray=\"{string.Join(' ', dashArray.Select(dash => Invariant($"{dash * thickness:0.#}")))}\""
            : "";
        string edges = ShouldUseAntiAliasingForLine(edgeRenderingMode, points) ? " stroke-linejoin=\"round\"" : Crisp;
        Add(Paint(OxyColors.Undefined, stroke, thickness) + dashes + edges, $"<polyline points=\"{Path(points)}\"/>");
    }

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray, LineJoin lineJoin) =>
        Add(Paint(fill, stroke, thickness), $"<polygon points=\"{Path(points)}\"/>");

    public override void DrawRectangle(OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode)
    {
        if (fill.IsInvisible() && (stroke.IsInvisible() || thickness <= 0)) return;
        Include(rect);

        // The edges are rounded, and not the size, so that neighbours still touch.
        double left = Math.Round(rect.Left, 1), top = Math.Round(rect.Top, 1);
        double width = Math.Round(rect.Right, 1) - left, height = Math.Round(rect.Bottom, 1) - top;
        Add(Paint(fill, stroke, thickness) + Crisp,
            Invariant($"<rect x=\"{left:0.#}\" y=\"{top:0.#}\" width=\"{width:0.#}\" height=\"{height:0.#}\"/>"));
    }

    public override void DrawEllipse(OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode)
    {
        Include(rect);
        Add(Paint(fill, stroke, thickness),
            Invariant($"<circle cx=\"{rect.Center.X:0.#}\" cy=\"{rect.Center.Y:0.#}\" r=\"{rect.Width / 2:0.#}\"/>"));
    }

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight, double rotation,
        HorizontalAlignment horizontalAlignment, VerticalAlignment verticalAlignment, OxySize? maxSize)
    {
        double toMiddle = -(int)verticalAlignment * fontSize * Lettering.Leading / 2;
        Write(new(p.X, p.Y + toMiddle), text, new() { Align = horizontalAlignment, Color = fill, Size = fontSize });
    }

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        new(Lettering.Width(text, fontSize), fontSize * Lettering.Leading);

    /// <summary>Writes one line, whose middle passes through a point. Text that was shortened keeps its whole as a tooltip.</summary>
    public void Write(ScreenPoint at, string text, TextStyle style)
    {
        string shown = Lettering.Fit(text, style.MaxWidth, style.Size);
        double length = Lettering.Width(shown, style.Size), height = style.Size * Lettering.Leading;
        double before = length * ((int)style.Align + 1) / 2;
        Include(style.Upwards
            ? new(at.X - height / 2, at.Y + before - length, height, length)
            : new(at.X - before, at.Y - height / 2, length, height));

        // Viewers disagree on dominant-baseline, so the baseline is placed here.
        double drop = 0.35 * style.Size;
        string place = style.Upwards
            ? Invariant($"transform=\"translate({at.X + drop:0.#} {at.Y:0.#}) rotate(-90)\"")
            : Invariant($"x=\"{at.X:0.#}\" y=\"{at.Y + drop:0.#}\"");
        string anchor = style.Align switch { HorizontalAlignment.Left => "start", HorizontalAlignment.Center => "middle", _ => "end" };
        string tooltip = shown == Wording.OneLine(text) ? "" : $"<title>{Escape(text)}</title>";
        Add(Invariant($"fill=\"{Hex(style.Color)}\" font-size=\"{style.Size}\" text-anchor=\"{anchor}\""),
            $"<text {place}>{Escape(shown)}{tooltip}</text>");
    }

    public override string ToString() => openStyle is null ? "" : svg + "</g>\n";

    protected override void SetClip(OxyRect clippingRectangle)
    {
    }

    protected override void ResetClip()
    {
    }

    private static string Hex(OxyColor color) => Invariant($"#{color.R:x2}{color.G:x2}{color.B:x2}");

    private static string Paint(OxyColor fill, OxyColor stroke, double thickness) =>
        (fill.IsInvisible() ? "fill=\"none\"" : $"fill=\"{Hex(fill)}\"")
        + (fill.A is > 0 and < 255 ? Invariant($" fill-opacity=\"{fill.A / 255.0:0.##}\"") : "")
        + (stroke.IsInvisible() || thickness <= 0 ? "" : Invariant($" stroke=\"{Hex(stroke)}\" stroke-width=\"{thickness:0.#}\""));

    private string Path(IList<ScreenPoint> points)
    {
        foreach (var point in points) Include(new(point, point));
        return string.Join(' ', points.Select(point => Invariant($"{point.X:0.#},{point.Y:0.#}")));
    }

    private void Include(OxyRect box) =>
        Bounds = OxyRect.Create(
            Math.Min(Bounds.Left, box.Left), Math.Min(Bounds.Top, box.Top),
            Math.Max(Bounds.Right, box.Right), Math.Max(Bounds.Bottom, box.Bottom));

    // Consecutive elements of one style share a group, which halves a heat map.
    private void Add(string style, string element)
    {
        if (style != openStyle) svg.Append(openStyle is null ? "" : "</g>\n").Append("<g ").Append(style).Append('>');
        openStyle = style;
        svg.Append(element);
    }
}
