using OxyPlot;

namespace PerfModels.Charts.Drawing;

/// <summary>A pair of axes to draw on, in the data's own units. What is drawn later lies on top.</summary>
internal sealed class Plot
{
    /// <summary>The most points that a curve needs: more than its pixels across.</summary>
    public const int Resolution = 600;

    /// <summary>The most points of a curve that get a marker each.</summary>
    public const int MostMarked = 40;

    private readonly SvgCanvas canvas;
    private readonly List<Pen> legend = [];
    private readonly List<string> notes = [];
    private readonly Scale x, y;

    /// <summary>Draws the axes around an area of the given pixels. Their labels lie outside it, and take what room they need.</summary>
    public Plot(Scale x, Scale y, double width = 540, double height = 280, (Scale Scale, OxyPalette Colors)? colorBar = null)
    {
        (this.x, this.y, Area) = (x, y, new(0, 0, width, height));
        canvas = new(Area);
        notes.AddRange(new Frame(canvas, Area).Draw(x, y, colorBar));
    }

    /// <summary>The pixels between the axes.</summary>
    public OxyRect Area { get; }

    /// <summary>Whole numbers from 1 to <paramref name="last"/>: all of them, or enough to draw a smooth curve.</summary>
    public static int[] Steps(int last, int most = Resolution) =>
        [.. Enumerable.Range(0, Math.Min(last, most)).Select(i => 1 + (last <= most ? i : (int)((last - 1L) * i / (most - 1))))];

    /// <summary>The pixel of a point.</summary>
    public ScreenPoint At(double across, double up) =>
        new(x.Fraction(across) * Area.Width, (y.Names.IsEmpty ? 1 - y.Fraction(up) : y.Fraction(up)) * Area.Height);

    /// <summary>Draws a pen's line and markers. A point whose Y is NaN leaves a gap, and a point between two gaps gets a marker.</summary>
    public void Draw(Pen pen, IEnumerable<(double X, double Y)> points)
    {
        foreach (var run in Runs(points, point => double.IsFinite(point.Y)))
        {
            ScreenPoint[] pixels = [.. run.Select(point => At(point.X, point.Y))];
            if (pen.Line != LineStyle.None) pen.Stroke(canvas, pixels);
            var marker = pen.Marker == MarkerType.None && pixels.Length == 1 ? MarkerType.Circle : pen.Marker;
            if (marker != MarkerType.None) pen.Mark(canvas, [.. pixels.DistinctBy(at => (Math.Round(at.X), Math.Round(at.Y)))], marker);
            List(pen);
        }
    }

    /// <summary>Fills the space between two curves. An end that is NaN leaves a gap.</summary>
    public void Band(Pen pen, IEnumerable<(double X, ValueRange Y)> points)
    {
        foreach (var run in Runs(points, point => !double.IsNaN(point.Y.Lower) && !double.IsNaN(point.Y.Upper)))
        {
            ScreenPoint[] lower = [.. run.Select(point => At(point.X, point.Y.Lower))];
            ScreenPoint[] upper = [.. run.Select(point => At(point.X, point.Y.Upper))];
            if (lower[0].X == lower[^1].X) pen.Fill(canvas, new OxyRect(lower[0], upper[0]).Inflate(4, 0));
            else pen.Fill(canvas, [.. lower, .. Enumerable.Reverse(upper)]);
            List(pen);
        }
    }

    /// <summary>Fills the rectangle between two corners.</summary>
    public void Box(Pen pen, double x0, double y0, double x1, double y1)
    {
        pen.Fill(canvas, new OxyRect(At(x0, y0), At(x1, y1)));
        List(pen);
    }

    /// <summary>Draws a line from the lower left corner to the upper right.</summary>
    public void Diagonal(Pen pen)
    {
        pen.Stroke(canvas, [Area.BottomLeft, Area.TopRight]);
        List(pen);
    }

    /// <summary>Writes one line at a pixel.</summary>
    public void Write(ScreenPoint at, string text, TextStyle style) => canvas.Write(at, text, style);

    /// <summary>Adds sentences to show beneath the plot.</summary>
    public void Note(params IEnumerable<string> sentences) => notes.AddRange(sentences);

    public ResultChart ToChart(string title) => new(title, new(canvas.ToString(), canvas.Bounds, [.. legend]), [.. notes.Distinct()]);

    private static IEnumerable<List<T>> Runs<T>(IEnumerable<T> points, Func<T, bool> exists)
    {
        List<T> run = [];
        foreach (var point in points)
        {
            if (exists(point))
            {
                run.Add(point);
            }
            else if (run.Count > 0)
            {
                yield return run;
                run = [];
            }
        }
        if (run.Count > 0) yield return run;
    }

    private void List(Pen pen)
    {
        if (pen.Name is not null && !legend.Contains(pen)) legend.Add(pen);
    }
}
