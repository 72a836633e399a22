using OxyPlot;

namespace PerfModels.Charts.Drawing;

/// <summary>How a series is drawn, in the plot and in the legend. With neither a line nor a marker, it fills an area.</summary>
/// <param name="Name">Its entry in the legend, or null for none.</param>
/// <param name="Color">Its colour.</param>
/// <param name="Line">The line through its points.</param>
/// <param name="Marker">The mark at each point.</param>
internal sealed record Pen(string? Name, OxyColor Color, LineStyle Line = LineStyle.None, MarkerType Marker = MarkerType.None)
{
    public const double SampleWidth = 24;

    public double Thickness { get; init; } = 2;

    public double MarkerSize { get; init; } = 3.5;

    public OxyColor Outline { get; init; } = OxyColors.Undefined;

    /// <summary>One of several curves, which differ in shape as well as colour: by their markers, or by dashes if they are dense.</summary>
    public static Pen Curve(string? name, int series, bool marked) =>
        marked
            ? new(name, Palette.Color(series), LineStyle.Solid, Palette.Marker(series))
            : new(name, Palette.Color(series), Palette.Dash(series));

    /// <summary>A thin dashed line to compare the data with.</summary>
    public static Pen Guide(string? name) => new(name, Palette.Muted, LineStyle.Dash) { Thickness = 1.2 };

    public void Stroke(SvgCanvas canvas, IList<ScreenPoint> points) =>
        canvas.DrawReducedLine(
            points, minDistSquared: 1, Color, Thickness, EdgeRenderingMode.Automatic, Line.GetDashArray(), LineJoin.Round);

    public void Mark(SvgCanvas canvas, IList<ScreenPoint> points, MarkerType marker) =>
        canvas.DrawMarkers(
            points, marker, markerOutline: null, [MarkerSize], Color, marker == MarkerType.Cross ? Color : Outline,
            markerStrokeThickness: 1, EdgeRenderingMode.PreferGeometricAccuracy);

    public void Fill(SvgCanvas canvas, OxyRect box) => canvas.DrawRectangle(box, Color, Outline, 1, EdgeRenderingMode.Automatic);

    public void Fill(SvgCanvas canvas, IList<ScreenPoint> corners) =>
        canvas.DrawReducedPolygon(corners, minDistSquared: 1, Color, Outline, 1, EdgeRenderingMode.Automatic);

    /// <summary>Draws its sample in the legend, from a point rightwards.</summary>
    public void Sample(SvgCanvas canvas, ScreenPoint left)
    {
        if (Line != LineStyle.None) Stroke(canvas, [left, new(left.X + SampleWidth, left.Y)]);
        if (Marker != MarkerType.None) Mark(canvas, [new(left.X + SampleWidth / 2, left.Y)], Marker);
        else if (Line == LineStyle.None) Fill(canvas, new OxyRect(left.X, left.Y - 6, SampleWidth, 12));
    }
}
