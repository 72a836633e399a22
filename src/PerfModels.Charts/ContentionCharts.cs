using OxyPlot;
using PerfModels.Charts.Drawing;
using PerfModels.Numa;

namespace PerfModels.Charts;

/// <summary>Charts of memory contention.</summary>
public static class ContentionCharts
{
    // Each point of a fitted curve is a solution of the model.
    private const int MostPredictions = 48;

    // Work is in cool colours and waiting in warm ones.
    private static readonly ImmutableArray<(Pen Pen, Func<TimeBreakdown, double> Time)> Parts =
    [
        (new("Computing", Palette.Blue), time => time.Computing),
        (new("Memory", Palette.Sky), time => time.Memory),
        (new("Waiting for memory", Palette.Orange), time => time.WaitingForMemory),
        (new("Waiting for a core", Palette.Vermilion), time => time.WaitingForCore),
        (new("I/O", Palette.Green), time => time.InputOutput),
        (new("Delay", Palette.Muted), time => time.Delay),
    ];

    /// <summary>Where the run time goes with 1, 2, … jobs, as stacked columns.</summary>
    public static ResultChart ToChart(this ContentionCurve curve)
    {
        ArgumentNullException.ThrowIfNull(curve);
        var plot = Bars.Columns("Jobs", curve.Points.Length, "Run time", "s", Layers(curve.Points));
        plot.Note(Doubts(curve.Method, curve.IsExact, curve.Warnings));
        return plot.ToChart($"Where the run time of {curve.Points[0].Name} goes");
    }

    /// <summary>Where each group's run time goes, as stacked bars.</summary>
    public static ResultChart ToChart(this ContentionPrediction prediction)
    {
        ArgumentNullException.ThrowIfNull(prediction);
        string[] names = [.. prediction.Groups.Select(group => Invariant($"{group.Name} × {group.Count}"))];
        var plot = Bars.Stacked("Run time", "s", names, Layers(prediction.Groups));
        plot.Note(Doubts(prediction.Method, prediction.IsExact, prediction.Warnings));
        return plot.ToChart("Where the run time goes");
    }

    /// <summary>The measured run times, and the fitted model's between them. It makes up to 48 predictions.</summary>
    public static ResultChart ToChart(this ContentionFit fit)
    {
        ArgumentNullException.ThrowIfNull(fit);
        int least = fit.Runs.Min(run => run.Jobs), most = fit.Runs.Max(run => run.Jobs);
        (double Jobs, double Time)[] measured = [.. fit.Runs.Select(run => ((double)run.Jobs, run.Time))];
        (double Jobs, double Time)[] fitted =
        [
            .. Plot.Steps(most - least + 1, MostPredictions).Select(step => least - 1 + step)
                .Select(jobs => ((double)jobs, fit.Predict(jobs).Group().Time))
                .Concat(measured.Select((run, i) => (run.Jobs, fit.FittedTimes[i]))).Order(),
        ];
        var plot = new Plot(
            Scale.Counts("Jobs", [.. measured.Select(run => run.Jobs)]),
            Scale.Linear("Run time", "s", measured.Concat(fitted).Select(run => run.Time)));
        plot.Draw(Pen.Curve("Fitted", 0, marked: false), fitted);
        plot.Draw(new("Measured", Palette.Ink, Marker: MarkerType.Circle), measured);
        plot.Note([FitWording.Errors(fit.Error, fit.CrossValidatedError), .. fit.Warnings]);
        return plot.ToChart("Fitted and measured run time");
    }

    // A part that is only rounding error would get a legend entry and no ink.
    private static Layer[] Layers(ImmutableArray<GroupPrediction> groups) =>
    [
        .. Parts.Where(part => groups.Any(group => part.Time(group.Breakdown) > 1e-9 * group.Time))
            .Select(part => new Layer(part.Pen, [.. groups.Select(group => part.Time(group.Breakdown))])),
    ];

    private static ImmutableArray<string> Doubts(ContentionMethod method, bool isExact, ImmutableArray<string> warnings) =>
        method == ContentionMethod.Layered && isExact
            ? warnings
            : [$"Method: {method}, solved {(isExact ? "exactly" : "approximately")}.", .. warnings];
}
