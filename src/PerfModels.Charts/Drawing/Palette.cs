using OxyPlot;

namespace PerfModels.Charts.Drawing;

/// <summary>The colours of Okabe and Ito (2008), which stay apart under the common kinds of colour blindness, and some greys.</summary>
internal static class Palette
{
    public static readonly OxyColor
        Blue = OxyColor.FromRgb(0x00, 0x72, 0xb2), Orange = OxyColor.FromRgb(0xe6, 0x9f, 0x00), Green = OxyColor.FromRgb(0x00, 0x9e, 0x73),
        Vermilion = OxyColor.FromRgb(0xd5, 0x5e, 0x00), Sky = OxyColor.FromRgb(0x56, 0xb4, 0xe9),
        Purple = OxyColor.FromRgb(0xcc, 0x79, 0xa7), Yellow = OxyColor.FromRgb(0xf0, 0xe4, 0x42);

    public static readonly OxyColor Ink = Gray(0x22), Muted = Gray(0x66), Shade = Gray(0xd9), Grid = Gray(0xea);

    private static readonly ImmutableArray<OxyColor> Colors = [Blue, Orange, Green, Vermilion, Sky, Purple, Muted, Yellow];

    private static readonly ImmutableArray<MarkerType> Markers =
        [MarkerType.Circle, MarkerType.Square, MarkerType.Triangle, MarkerType.Diamond];

    private static readonly ImmutableArray<LineStyle> Dashes = [LineStyle.Solid, LineStyle.Dash, LineStyle.DashDot, LineStyle.Dot];

    /// <summary>How many series can be told apart.</summary>
    public static int Count => Colors.Length;

    public static OxyColor Color(int series) => Colors[series % Count];

    public static MarkerType Marker(int series) => Markers[series % Markers.Length];

    public static LineStyle Dash(int series) => Dashes[series % Dashes.Length];

    /// <summary>A tint for the band around a line.</summary>
    public static OxyColor Tint(OxyColor color) => OxyColor.FromAColor(56, color);

    /// <summary>A note that only the first of some series are drawn, or nothing where the colours suffice.</summary>
    public static IEnumerable<string> Omitted(int series, string what) =>
        series > Count ? [Invariant($"Only the first {Count} of {series} {what} are drawn.")] : [];

    private static OxyColor Gray(byte level) => OxyColor.FromRgb(level, level, level);
}
