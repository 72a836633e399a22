using OxyPlot;

namespace PerfModels.Charts.Drawing;

/// <summary>How a line of text is set.</summary>
internal sealed record TextStyle
{
    public HorizontalAlignment Align { get; init; } = HorizontalAlignment.Left;

    public OxyColor Color { get; init; } = Palette.Ink;

    public double Size { get; init; } = Lettering.Size;

    /// <summary>Pixels, beyond which the text is shortened.</summary>
    public double MaxWidth { get; init; } = double.PositiveInfinity;

    /// <summary>Whether it reads from the bottom to the top.</summary>
    public bool Upwards { get; init; }
}
