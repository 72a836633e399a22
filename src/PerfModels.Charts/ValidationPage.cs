using PerfModels.Validation;
using static PerfModels.Charts.Drawing.SvgCanvas;

namespace PerfModels.Charts;

/// <summary>Writes a <see cref="ValidationReport"/> as one HTML file, which is also well-formed XML.</summary>
internal static class ValidationPage
{
    private const string Style = """
        body { font: 15px/1.45 Helvetica, Arial, sans-serif; color: #222; background: #fff }
        body { max-width: 60em; margin: 2em auto; padding: 0 1em }
        h1, p, li { overflow-wrap: anywhere }
        h2 { margin-top: 1.8em; border-bottom: 1px solid #d9d9d9 }
        section { overflow-x: auto }
        svg { margin: .8em 0; break-inside: avoid }
        table { border-collapse: collapse; margin: .6em 0; font-size: 14px; font-variant-numeric: tabular-nums }
        caption { min-width: 30em }
        th, td { border-bottom: 1px solid #eaeaea }
        th { border-bottom-color: #666 }
        ul { border-left: 4px solid #e69f00; padding-left: 1.8em }
        """;

    public static string Write(ValidationReport report, string title) =>
        $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8"/>
        <meta name="viewport" content="width=device-width, initial-scale=1"/>
        <title>{Escape(title)}</title>
        <style>
        {Style}
        </style>
        </head>
        <body>
        <h1>{Escape(title)}</h1>
        {string.Join('\n', Sections(report))}
        </body>
        </html>

        """;

    private static IEnumerable<string> Sections(ValidationReport report)
    {
        yield return Section("Summary", [.. Findings(report).Select(Paragraph), Warnings(report), report.ToAccuracyChart().ToHtml()]);
        var tree = report.WorkloadTree?.ToChart(report.ByCluster.Length).WithTitle("Workloads, clustered by their rates on hardware");
        yield return Section("Error by workload", report.ToClusterChart().ToHtml(), report.ToChart().ToHtml(), tree?.ToHtml());
        yield return Section(
            "Sources of the error", Sources(report.HardwareEvents, "hardware"), Sources(report.SimulatorEvents, "simulator"));
        if (report.Overall.Power is not null) yield return Section("Power", report.ToPowerChart().ToHtml());

        // The warnings already stand in the summary.
        yield return Section("Tables", report.ToTables().Select(table => new ResultTable(
            table.Title, table.Columns, table.Rows.Select(row => row.ToArray()), table.Notes.Except(report.Warnings)).ToHtml()));
    }

    private static IEnumerable<string> Findings(ValidationReport report)
    {
        var (all, worst) = (report.Overall, report.ByWorkload.OrderByDescending(workload => workload.Time.MeanAbsolute).First());
        yield return Invariant($"Runs compared: {report.Pairs.Length}. Workloads: {report.ByWorkload.Length}. ")
            + "Each error is 100 · (hardware − simulator) / hardware. MPE is their mean, and MAPE the mean of their sizes.";
        yield return $"Run time: {all.Time}." + (all.Power is null ? "" : $" Power: {all.Power}. Energy: {all.Energy}.");
        yield return $"The largest error in run time is that of {worst.Name}: {worst.Time}.";
    }

    private static string? Warnings(ValidationReport report) =>
        report.Warnings.IsEmpty ? null : $"<ul>{string.Concat(report.Warnings.Select(warning => $"<li>{Escape(warning)}</li>"))}</ul>";

    private static string Sources(ErrorSources sources, string side) =>
        sources.Correlations.IsEmpty
            ? Paragraph($"No {side} event could be correlated with the error. {ValidationCharts.TooFew}")
            : sources.ToChart().WithTitle($"Correlation of {side} event rates with the time error").ToHtml();

    private static string Paragraph(string text) => $"<p>{Escape(text)}</p>";

    private static string Section(string heading, params IEnumerable<string?> parts) =>
        $"<section>\n<h2>{heading}</h2>\n{string.Join('\n', parts.OfType<string>())}\n</section>";
}
