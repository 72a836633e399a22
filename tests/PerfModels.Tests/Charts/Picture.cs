using System.Globalization;
using System.Xml.Linq;
using PerfModels.Charts;

namespace PerfModels.Tests.Charts;

/// <summary>Reads a chart as a person does: values come from the shapes' positions against the numbers on the axes.</summary>
internal sealed class Picture(ResultChart chart)
{
    public const string Blue = "#0072b2", Sky = "#56b4e9", Orange = "#e69f00", Vermilion = "#d55e00", Ink = "#222222", Gray = "#666666";

    // From the baseline of a label to its middle.
    private const double Drop = 4.2;

    public XElement Root { get; } = XElement.Parse(chart.ToSvg());

    /// <summary>The visible text, without tooltips.</summary>
    public string[] Texts => [.. All(Root, "text").Select(Shown)];

    /// <summary>The corners of the only shaded band.</summary>
    public (double X, double Y)[] Band => Corners(Assert.Single(All(Plot, "polygon")));

    private XElement Plot => Root.Elements().Last();

    public static IEnumerable<XElement> All(XElement parent, string name) => parent.Descendants().Where(one => one.Name.LocalName == name);

    public static double Number(XElement element, string attribute) => (double?)element.Attribute(attribute) ?? 0;

    public static string Shown(XElement text) => string.Concat(text.Nodes().OfType<XText>().Select(node => node.Value));

    /// <summary>The value at a pixel across; for a logarithmic axis, give the function that turns a label into its logarithm.</summary>
    public double X(double pixel, Func<string, double?>? read = null) => ValueAt(pixel, "middle", text => Number(text, "x"), read);

    public double Y(double pixel, Func<string, double?>? read = null) => ValueAt(pixel, "end", text => Number(text, "y") - Drop, read);

    /// <summary>The text on the vertical axis that is nearest to a pixel.</summary>
    public string Row(double pixel) => Shown(Labels("end").OrderBy(text => Math.Abs(Number(text, "y") - Drop - pixel)).First());

    public (double Left, double Top, double Right, double Bottom)[] Boxes(string color) =>
    [
        .. Painted("rect", "fill", color).Select(box =>
            (Number(box, "x"), Number(box, "y"), Number(box, "x") + Number(box, "width"), Number(box, "y") + Number(box, "height"))),
    ];

    public (double X, double Y)[] Dots(string color) =>
        [.. Painted("circle", "fill", color).Select(dot => (Number(dot, "cx"), Number(dot, "cy")))];

    public (double X, double Y)[][] Lines(string color, bool dashed = false) =>
    [
        .. Painted("polyline", "stroke", color).Where(line => line.Parent?.Attribute("stroke-dasharray") is not null == dashed)
            .Select(Corners),
    ];

    public IEnumerable<XElement> Labels(string anchor) =>
        Painted("text", "text-anchor", anchor).Where(text => text.Attribute("x") is not null);

    public static double? Parse(string text) => double.TryParse(text, CultureInfo.InvariantCulture, out double value) ? value : null;

    private static (double X, double Y)[] Corners(XElement shape) =>
        [.. $"{shape.Attribute("points")?.Value}".Split(' ', ',').Select(word => Parse(word) ?? double.NaN).Chunk(2)
            .Select(xy => (xy[0], xy[1]))];

    private IEnumerable<XElement> Painted(string name, string attribute, string value) =>
        All(Plot, name).Where(shape => (string?)shape.Parent?.Attribute(attribute) == value);

    private double ValueAt(double pixel, string anchor, Func<XElement, double> position, Func<string, double?>? read)
    {
        (double At, double Value)[] ticks =
            [.. Labels(anchor).Select(text => (position(text), (read ?? Parse)(Shown(text)) ?? double.NaN))
                .Where(tick => !double.IsNaN(tick.Item2))];
        return double.Lerp(ticks[0].Value, ticks[^1].Value, (pixel - ticks[0].At) / (ticks[^1].At - ticks[0].At));
    }
}
