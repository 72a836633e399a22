using PerfModels.Charts.Drawing;
using PerfModels.Validation;

namespace PerfModels.Charts;

/// <summary>Charts of a simulator against hardware, after Figures 3 to 7 of Walker et al. (2018), and the report that holds them.</summary>
public static class ValidationCharts
{
    internal const string TooFew = "This needs five workloads or more, whose errors and event rates differ.";

    private const int MostEvents = 30;
    private const string Sign = "A negative error means that the simulator takes too long.";

    /// <summary>Each workload's mean error in run time, ordered and coloured by its cluster.</summary>
    public static ResultChart ToChart(this ValidationReport report)
    {
        ArgumentNullException.ThrowIfNull(report);
        var workloads = report.ByWorkload;
        int clusters = report.ByCluster.Length;
        var plot = Bars.Rows(
            Scale.Linear("Mean error in run time", "%", workloads.Select(workload => workload.Time.Mean)),
            [.. workloads.Select(workload => clusters > 1 ? Invariant($"{workload.Name} ({workload.Pairs[0].Cluster})") : workload.Name)]);
        foreach (var (row, workload) in workloads.Index())
            Bars.DrawBar(plot, ClusterColors.Pen(workload.Pairs[0].Cluster, clusters), row, 0, workload.Time.Mean);
        Bars.DrawZero(plot, workloads.Length);
        plot.Note([Sign, .. ClusterColors.Note(clusters)]);
        return plot.ToChart(clusters > 1 ? "Error by workload (and its cluster)" : "Error by workload");
    }

    /// <summary>The mean error and the mean absolute error in run time of each cluster of workloads.</summary>
    public static ResultChart ToClusterChart(this ValidationReport report)
    {
        ArgumentNullException.ThrowIfNull(report);
        ErrorGroup[] groups = [.. report.ByCluster, report.Overall];
        var plot = Bars.Grouped(
            "Error in run time", "%", [.. groups.Select(group => Invariant($"{group.Name} (n = {group.Pairs.Length})"))],
            new(new("Mean (MPE)", Palette.Blue), [.. groups.Select(group => group.Time.Mean)]),
            new(new("Mean absolute (MAPE)", Palette.Orange), [.. groups.Select(group => group.Time.MeanAbsolute)]));
        plot.Note(Sign);
        return plot.ToChart("Error by workload cluster");
    }

    /// <summary>The simulated against the measured time of every run.</summary>
    public static ResultChart ToAccuracyChart(this ValidationReport report)
    {
        ArgumentNullException.ThrowIfNull(report);
        double[] measured = [.. report.Pairs.Select(pair => pair.Hardware.Time ?? 0)];
        double[] simulated = [.. report.Pairs.Select(pair => pair.Simulator.Time ?? 0)];
        return Parity.Draw("run time", "s", measured, simulated, verb: "Simulated").ToChart("Simulated against measured run time");
    }

    /// <summary>The mean power of each component, on hardware and in the simulator.</summary>
    /// <exception cref="ArgumentException">The power of some run is not known.</exception>
    public static ResultChart ToPowerChart(this ValidationReport report)
    {
        ArgumentNullException.ThrowIfNull(report);
        if (report.Overall.Power is null)
            throw new ArgumentException("The power of some run is not known. Set ValidationOptions.Power.", nameof(report));
        var parts = report.Overall.MeanPowerByComponent();
        return Bars.Grouped(
            "Mean power", "W", [.. parts.Select(part => part.Component)],
            new(new("Hardware", Palette.Blue), [.. parts.Select(part => part.Hardware)]),
            new(new("Simulator", Palette.Orange), [.. parts.Select(part => part.Simulator)])).ToChart("Power by component");
    }

    /// <summary>The 30 events whose rates correlate most with the time error.</summary>
    public static ResultChart ToChart(this ErrorSources sources)
    {
        ArgumentNullException.ThrowIfNull(sources);
        EventCorrelation[] shown = [.. sources.Correlations.Take(MostEvents).OrderBy(one => one.Correlation)];
        var plot = Bars.Rows(
            Scale.Linear("Correlation (Pearson's r)", null, [-1, 1]), [.. shown.Select(one => one.Event).DefaultIfEmpty("")]);
        foreach (var (row, one) in shown.Index())
            Bars.DrawBar(plot, new(null, one.Correlation < 0 ? Palette.Orange : Palette.Blue), row, 0, one.Correlation);
        Bars.DrawZero(plot, shown.Length);
        plot.Note(shown.Length == 0 ? TooFew : "Negative means that the simulator takes too long where the event is frequent.");
        if (sources.Correlations.Length > MostEvents) plot.Note(Invariant($"The strongest {MostEvents} of {sources.Correlations.Length}."));
        return plot.ToChart("Correlation of event rates with the time error");
    }

    /// <summary>A whole HTML page with the findings, every chart and every table. It loads nothing and runs no script.</summary>
    /// <param name="report">The report.</param>
    /// <param name="title">The page's heading.</param>
    /// <returns>The text of the page, to be saved as UTF-8.</returns>
    public static string ToHtmlPage(this ValidationReport report, string title = "Simulator against hardware")
    {
        ArgumentNullException.ThrowIfNull(report);
        return ValidationPage.Write(report, Require.Name(title));
    }
}
