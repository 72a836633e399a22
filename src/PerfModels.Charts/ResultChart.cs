using PerfModels.Charts.Drawing;

namespace PerfModels.Charts;

/// <summary>A picture of a result, as <c>ToChart()</c> gives it. A notebook shows it as it is. Immutable and thread-safe.</summary>
/// <remarks>The same result always gives the same text, whatever the current culture.</remarks>
[TypeFormatterSource(typeof(NotebookFormatters))]
public sealed class ResultChart : IShownAsHtml
{
    private readonly Figure figure;

    internal ResultChart(string title, Figure figure, ImmutableArray<string> notes) => (Title, this.figure, Notes) = (title, figure, notes);

    /// <summary>What the chart shows.</summary>
    public string Title { get; }

    /// <summary>The sentences beneath the plot: the result's warnings, and whatever the picture merges or leaves out.</summary>
    public ImmutableArray<string> Notes { get; }

    /// <summary>Any predictions against their measurements, with the mean absolute error unless a measurement is 0.</summary>
    /// <param name="measured">At least one finite value.</param>
    /// <param name="predicted">A finite value for each.</param>
    /// <param name="quantity">What they are, as it reads inside a sentence: "run time".</param>
    /// <param name="unit">Their unit, such as "s", or null where they have none.</param>
    public static ResultChart PredictedAgainstMeasured(
        ReadOnlySpan<double> measured, ReadOnlySpan<double> predicted, string quantity, string? unit = null)
    {
        if (measured.IsEmpty) throw new ArgumentException("measured has no values; it needs at least 1.", nameof(measured));
        Require.Length(predicted, measured.Length, "one per measurement");
        return Parity.Draw(Require.Name(quantity), unit, Require.AllFinite(measured), Require.AllFinite(predicted))
            .ToChart($"Predicted against measured {quantity}");
    }

    /// <summary>A copy with another title.</summary>
    public ResultChart WithTitle(string title) => new(Require.Name(title), figure, Notes);

    /// <summary>The text of an SVG file, to be saved as UTF-8. It has a white background, scales freely, and loads nothing.</summary>
    public string ToSvg() => figure.ToSvg(Title, Notes, attributes: "");

    /// <summary>An HTML fragment with the SVG inline, which shrinks to fit its page. Any number can share a page.</summary>
    public string ToHtml() => $"<div>\n{figure.ToSvg(Title, Notes, " style=\"max-width:100%;height:auto\"")}</div>";

    /// <summary>The title.</summary>
    public override string ToString() => Wording.OneLine(Title);
}
