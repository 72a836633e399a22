using OxyPlot;
using PerfModels.Charts.Drawing;
using PerfModels.Scaling;

namespace PerfModels.Charts;

/// <summary>Charts of scaling laws.</summary>
public static class ScalingCharts
{
    private const int CurvePoints = 120;

    /// <summary>The measured throughput, and the fitted law with its confidence band.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="unit">The unit of the throughputs, such as "requests/s", which the fit does not know.</param>
    public static ResultChart ToChart(this ScalingFit fit, string? unit = null)
    {
        ArgumentNullException.ThrowIfNull(fit);
        var plot = Draw([fit], unit);
        plot.Note([FitWording.Errors(fit.Error, fit.CrossValidatedError), .. fit.Warnings]);
        return plot.ToChart("Fitted and measured throughput");
    }

    /// <summary>The measured throughput, and each law that was fitted, from the best.</summary>
    /// <param name="comparison">The fits.</param>
    /// <param name="unit">The unit of the throughputs, such as "requests/s", which the fits do not know.</param>
    public static ResultChart ToChart(this ScalingComparison comparison, string? unit = null)
    {
        ArgumentNullException.ThrowIfNull(comparison);
        var best = comparison.Best;
        var plot = Draw([.. comparison.Fits.OrderBy(fit => fit != best).Take(Palette.Count)], unit);
        plot.Note($"Best: {best.Law.Kind}. {FitWording.Errors(best.Error, best.CrossValidatedError)}");
        plot.Note([.. comparison.Warnings, .. Palette.Omitted(comparison.Fits.Length, "laws")]);
        return plot.ToChart("Scaling laws against the measured throughput");
    }

    private static Plot Draw(ScalingFit[] fits, string? unit)
    {
        var data = fits[0].Data;
        double least = data.Cores.Min(), most = data.Cores.Max();

        // In geometric steps, because the laws bend most at few cores.
        double[] cores = [.. Enumerable.Range(0, CurvePoints + 1)
            .Select(i => Math.Clamp(least * Math.Pow(most / least, (double)i / CurvePoints), least, most))];
        ScalingPrediction[][] curves = [.. fits.Select(fit => cores.Select(fit.Predict).ToArray())];
        double highest = curves.SelectMany(curve => curve.Select(at => at.Throughput.Value)).Concat(data.Throughputs).Max();

        // A band that the data hardly determine is cut off, lest it flatten the curve.
        double top = fits.Length == 1 ? Math.Min(curves[0].Max(at => at.Throughput.Upper), 1.5 * highest) : highest;
        var plot = new Plot(Scale.Counts("Cores", data.Cores), Scale.Linear("Throughput", unit, [highest, top]));
        if (fits.Length == 1)
        {
            plot.Band(
                new("Confidence band", Palette.Tint(Palette.Blue)),
                curves[0].Select(at => (at.Cores, new ValueRange(at.Throughput.Lower, at.Throughput.Upper))));
        }
        foreach (var (k, curve) in curves.Index())
            plot.Draw(Pen.Curve($"{fits[k].Law.Kind}", k, marked: false), curve.Select(at => (at.Cores, at.Throughput.Value)));
        plot.Draw(new("Measured", Palette.Ink, Marker: MarkerType.Circle), data.Cores.Zip(data.Throughputs));
        return plot;
    }
}
