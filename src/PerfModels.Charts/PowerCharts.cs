using OxyPlot;
using PerfModels.Charts.Drawing;
using PerfModels.Power;

namespace PerfModels.Charts;

/// <summary>Charts of power and energy.</summary>
public static class PowerCharts
{
    private const int MostNamedRuns = 60;
    private const string Extrapolation = "Some powers lie outside their model's training data.";

    /// <summary>The power of each component in one run.</summary>
    public static ResultChart ToChart(this PowerPrediction prediction)
    {
        ArgumentNullException.ThrowIfNull(prediction);
        var parts = prediction.Components;
        var plot = Bars.Grouped(
            "Power", "W", [.. parts.Select(part => part.Name)], new Layer(new(null, Palette.Blue), [.. parts.Select(part => part.Power)]));
        plot.Note(prediction.Warnings);
        return plot.ToChart(Invariant($"Power of {prediction.Run} by component: {prediction.Power:G3} W in all"));
    }

    /// <summary>The power of each run, stacked by component. Up to 60 runs are named, and show their measured power too.</summary>
    /// <remarks>Beyond eight components, the smallest are summed. A component that corrects another lies below 0.</remarks>
    public static ResultChart ToChart(this PowerProfile profile)
    {
        ArgumentNullException.ThrowIfNull(profile);
        var runs = profile.Predictions;
        Plot plot;
        if (runs.Length > MostNamedRuns)
        {
            plot = Bars.Columns("Run", runs.Length, "Power", "W", Layers(runs));
        }
        else
        {
            double[] measured = [.. runs.Select(one => one.Run.Power ?? double.NaN)];
            plot = Bars.Stacked("Power", "W", [.. runs.Select(one => $"{one.Run}")], Layers(runs), alsoHolding: measured);
            foreach (var (row, watts) in measured.Index().Where(run => !double.IsNaN(run.Item)))
                plot.Draw(new("Measured", OxyColors.White, Marker: MarkerType.Diamond) { Outline = Palette.Ink }, [(watts, row)]);
        }
        if (runs.Any(one => one.Components.Any(part => part.Power < 0))) plot.Note("The parts below 0 are to be subtracted.");
        if (profile.Extrapolates) plot.Note(Extrapolation);
        return plot.ToChart("Predicted power by component");
    }

    /// <summary>Predicted against measured power, for the runs that have a measurement.</summary>
    /// <exception cref="ArgumentException">No run has a measured power.</exception>
    public static ResultChart ToAccuracyChart(this PowerProfile profile)
    {
        ArgumentNullException.ThrowIfNull(profile);
        PowerPrediction[] runs = [.. profile.Predictions.Where(one => one.Run.Power is not null)];
        if (runs.Length == 0) throw new ArgumentException("No run has a measured power to compare with.", nameof(profile));
        var plot = Parity.Draw("power", "W", [.. runs.Select(one => one.Run.Power ?? 0)], [.. runs.Select(one => one.Power)]);
        if (runs.Length < profile.Predictions.Length)
            plot.Note(Invariant($"Only {runs.Length} of {profile.Predictions.Length} runs have a measured power."));
        if (runs.Any(one => one.Extrapolates)) plot.Note(Extrapolation);
        return plot.ToChart("Predicted against measured power");
    }

    /// <summary>Predicted against measured power: with each workload held out where the fit was cross-validated, else in sample.</summary>
    public static ResultChart ToChart(this PowerFit fit)
    {
        ArgumentNullException.ThrowIfNull(fit);
        var heldOut = fit.CrossValidation;
        var plot = Parity.Draw(
            "power", "W", (heldOut?.Measured ?? fit.Measured).AsSpan(), (heldOut?.Predicted ?? fit.Regression.Fitted).AsSpan());
        plot.Note(fit.Warnings);
        return plot.ToChart($"Predicted against measured power, {(heldOut is null ? "in sample" : "on workloads held out")}");
    }

    /// <summary>Energy against performance at each frequency of each core type, as means relative to the baseline.</summary>
    public static ResultChart ToChart(this DvfsAnalysis analysis)
    {
        ArgumentNullException.ThrowIfNull(analysis);
        var plot = TradeOff(
            ("Performance", "× baseline"), ("Energy", "× baseline"),
            [.. analysis.Settings.Select(at => (at.Core, at.Frequency, at.Performance, at.Energy))]);
        plot.Note($"Means over the workloads. The baseline is {analysis.Settings[0].Core} at {Megahertz(analysis.Settings[0].Frequency)}.");
        if (analysis.Extrapolates) plot.Note(Extrapolation);
        return plot.ToChart("Energy against performance");
    }

    /// <summary>One workload's energy against its run time, at each frequency of each core type.</summary>
    /// <param name="analysis">The analysis.</param>
    /// <param name="workload">The workload's name.</param>
    public static ResultChart ToChart(this DvfsAnalysis analysis, string workload)
    {
        ArgumentNullException.ThrowIfNull(analysis);
        Require.Name(workload);
        DvfsPoint[] points = [.. analysis.Points.Where(point => point.Workload == workload)];
        if (points.Length == 0)
        {
            throw new ArgumentException(
                NameIndex.DescribeUnknown("workload", workload, [.. analysis.Points.Select(point => point.Workload).Distinct()]),
                nameof(workload));
        }
        var plot = TradeOff(("Run time", "s"), ("Energy", "J"), [.. points.Select(at => (at.Core, at.Frequency, at.Time, at.Energy))]);
        if (points.Any(point => point.Prediction.Extrapolates)) plot.Note(Extrapolation);
        return plot.ToChart($"Energy against run time of {workload}");
    }

    private static Plot TradeOff(
        (string Name, string Unit) x, (string Name, string Unit) y, (string Core, double Frequency, double X, double Y)[] points)
    {
        var plot = new Plot(
            Scale.Linear(x.Name, x.Unit, points.Select(point => point.X), fromZero: false),
            Scale.Linear(y.Name, y.Unit, points.Select(point => point.Y)));
        var cores = points.GroupBy(point => point.Core).ToArray();
        foreach (var (k, core) in cores.Take(Palette.Count).Index())
            plot.Draw(Pen.Curve(core.Key, k, marked: true), core.Select(point => (point.X, point.Y)));
        PointLabels.Write(
            plot, [.. cores.Take(Palette.Count).Select(core => core.Select(at => (at.X, at.Y, Megahertz(at.Frequency))).ToArray())]);
        plot.Note(Palette.Omitted(cores.Length, "core types"));
        return plot;
    }

    private static string Megahertz(double frequency) => new OperatingPoint(frequency).ToString();

    // One model made every prediction, so the components are in one order. Only a run whose sum was raised to 0 W has one more.
    private static Layer[] Layers(ImmutableArray<PowerPrediction> runs)
    {
        var fullest = runs.OrderByDescending(one => one.Components.Length).First().Components;
        int[] all = [.. Enumerable.Range(0, fullest.Length)];
        int[] kept = all.Length <= Palette.Count
            ? all
            : [.. all.OrderByDescending(k => runs.Sum(one => Math.Abs(Power(one, k)))).Take(Palette.Count - 1).Order()];
        int[] rest = [.. all.Except(kept)];
        List<Layer> layers = [.. kept.Select((k, place) => Sum(fullest[k].Name, place, [k]))];
        if (rest.Length > 0) layers.Add(Sum(Invariant($"{rest.Length} others"), kept.Length, rest));
        return [.. layers];

        static double Power(PowerPrediction run, int k) => k < run.Components.Length ? run.Components[k].Power : 0;

        Layer Sum(string name, int place, int[] components) =>
            new(new(name, Palette.Color(place)), [.. runs.Select(one => components.Sum(k => Power(one, k)))]);
    }
}
