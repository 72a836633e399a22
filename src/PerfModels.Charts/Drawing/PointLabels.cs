using OxyPlot;

namespace PerfModels.Charts.Drawing;

/// <summary>Labels the points of some curves, each on a side where it covers no curve and no other label.</summary>
internal static class PointLabels
{
    private const double Clearance = 6, Height = Lettering.Size * Lettering.Leading;

    private static readonly ImmutableArray<(int X, int Y)> Sides = [(0, -1), (0, 1), (1, 0), (-1, 0), (-1, -1), (1, 1), (1, -1), (-1, 1)];

    /// <summary>Writes the labels that have room, the ends of each curve first, and adds a note if some have none.</summary>
    public static void Write(Plot plot, (double X, double Y, string Text)[][] curves)
    {
        ScreenPoint[][] pixels = [.. curves.Select(curve => curve.Select(point => plot.At(point.X, point.Y)).ToArray())];
        ScreenPoint[] ink = [.. pixels.SelectMany(Along).DistinctBy(at => ((int)at.X / 2, (int)at.Y / 2))];
        var labels = curves.SelectMany((curve, c) => curve.Select((point, i) =>
            (point.Text, At: pixels[c][i], IsEnd: i == 0 || i == curve.Length - 1))).ToArray();

        List<OxyRect> taken = [];
        foreach (var (text, at, _) in labels.OrderByDescending(label => label.IsEnd).Take(Plot.Resolution))
        {
            foreach (var box in Sides.Select(side => Beside(at, side, Lettering.Width(text))).Where(IsFree).Take(1))
            {
                plot.Write(box.Center, text, new() { Align = HorizontalAlignment.Center });
                taken.Add(box);
            }
        }
        if (taken.Count < labels.Length) plot.Note("Some points are too close to label.");

        bool IsFree(OxyRect box) =>
            box.Left > 0 && box.Bottom < plot.Area.Bottom && !ink.Any(box.Inflate(3, 3).Contains) && !taken.Any(other => Touch(box, other));
    }

    private static OxyRect Beside(ScreenPoint at, (int X, int Y) side, double width) =>
        new(at.X + side.X * (Clearance + width / 2) - width / 2, at.Y + side.Y * (Clearance + Height / 2) - Height / 2, width, Height);

    private static bool Touch(OxyRect a, OxyRect b) => a.Left < b.Right + 4 && b.Left < a.Right + 4 && a.Top < b.Bottom && b.Top < a.Bottom;

    private static IEnumerable<ScreenPoint> Along(ScreenPoint[] curve) =>
        curve.Zip(curve.Skip(1)).SelectMany(ends =>
        {
            int steps = 1 + (int)(ends.First.DistanceTo(ends.Second) / 4);
            return Enumerable.Range(0, steps).Select(step => ends.First + (ends.Second - ends.First) * ((double)step / steps));
        }).Concat(curve);
}
