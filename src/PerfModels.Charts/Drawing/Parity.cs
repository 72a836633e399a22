using OxyPlot;
using PerfModels.Numerics;

namespace PerfModels.Charts.Drawing;

/// <summary>Predictions against measurements on equal scales, with the diagonal on which they would agree.</summary>
internal static class Parity
{
    private const double Side = 380;
    private const int Crowd = 300;

    public static Plot Draw(
        string quantity, string? unit, ReadOnlySpan<double> measured, ReadOnlySpan<double> predicted, string verb = "Predicted")
    {
        double[] both = [.. measured, .. predicted];
        var plot = new Plot(
            Scale.Spread($"Measured {quantity}", unit, both, fromZero: false),
            Scale.Spread($"{verb} {quantity}", unit, both, fromZero: false),
            Side, Side);
        plot.Diagonal(Pen.Guide("Perfect agreement"));
        var dots = new Pen(null, OxyColor.FromAColor(200, Palette.Blue), Marker: MarkerType.Circle);
        if (measured.Length > Crowd) dots = dots with { Color = OxyColor.FromAColor(110, Palette.Blue), MarkerSize = 2 };
        plot.Draw(dots, measured.ToArray().Zip(predicted.ToArray()));

        // A measurement at or near 0 leaves no percentage worth printing.
        if (!measured.Contains(0) && ErrorMeasures.MeanAbsolutePercentageError(measured, predicted) is < 1e6 and double error)
            plot.Note(Invariant($"Mean absolute error: {error:F1}% (n = {measured.Length})."));
        return plot;
    }
}
