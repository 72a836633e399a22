namespace PerfModels.Validation;

/// <summary>The tables of a <see cref="ValidationReport"/>. Those with nothing to show are left out.</summary>
internal static class ReportTables
{
    public static IEnumerable<ResultTable> Of(ValidationReport report)
    {
        bool power = report.Overall.Power is not null;
        ErrorGroup[] summary = [report.Overall, .. report.ByFrequency.Length > 1 ? report.ByFrequency : [], .. report.ByCluster];
        yield return new(
            "Simulator against hardware (a negative MPE means that the simulator's value is too high)",
            [new("Runs of"), new("Pairs"), .. ErrorColumns(power)],
            summary.Select(TableCell[] (group) => [group.Name, group.Pairs.Length, .. ErrorCells(group, power)]),
            report.Warnings);
        yield return new(
            "Error by workload",
            [new("Workload"), new("Cluster"), .. ErrorColumns(power)],
            report.ByWorkload.Select(TableCell[] (group) => [group.Name, group.Pairs[0].Cluster, .. ErrorCells(group, power)]));
        foreach (var table in report.HardwareEvents.ToTables().Concat(report.SimulatorEvents.ToTables())) yield return table;
        if (!report.MatchedEvents.IsEmpty) yield return Matched(report);
        if (power) yield return Components(report.Overall);
        if (!report.Scaling.IsEmpty) yield return Scaling(report);
    }

    public static IEnumerable<TableColumn> TableColumns(string? unit, string format, params string[] names) =>
        names.Select(name => new TableColumn(name, unit, format));

    private static IEnumerable<TableColumn> ErrorColumns(bool power) =>
        TableColumns("%", "F1", "Time MPE", "Time MAPE", "Power MPE", "Power MAPE", "Energy MPE", "Energy MAPE").Take(power ? 6 : 2);

    private static TableCell[] ErrorCells(ErrorGroup group, bool power) =>
        power
            ? [group.Time.Mean, group.Time.MeanAbsolute, group.Power?.Mean, group.Power?.MeanAbsolute, group.Energy?.Mean,
                group.Energy?.MeanAbsolute]
            : [group.Time.Mean, group.Time.MeanAbsolute];

    private static ResultTable Matched(ValidationReport report) =>
        new(
            "Matched events: the simulator's total over the hardware's",
            [
                new("Event"), new("Ratio", Format: "F2"), new("Total MAPE", "%", "F1"), new("Rate MAPE", "%", "F1"),
                .. report.ByCluster.Select(cluster => new TableColumn(cluster.Name, Format: "F2")),
            ],
            report.MatchedEvents.Select(
                TableCell[] (one) => [one.Event, one.Ratio, one.Total.MeanAbsolute, one.Rate.MeanAbsolute, .. one.RatioByCluster]));

    private static ResultTable Components(ErrorGroup group) =>
        new(
            "Mean power by component",
            [new("Component"), new("Hardware", "W", "F4"), new("Simulator", "W", "F4")],
            group.MeanPowerByComponent().Select(TableCell[] (part) => [part.Component, part.Hardware, part.Simulator]));

    private static ResultTable Scaling(ValidationReport report) =>
        new(
            $"Speed-up over {report.ByFrequency[0].Name}",
            [
                new("Frequency", "MHz"),
                .. TableColumns(null, "F2", "Hardware mean", "Hardware least", "Hardware most"),
                .. TableColumns(null, "F2", "Simulator mean", "Simulator least", "Simulator most"),
            ],
            report.Scaling.Select(TableCell[] (at) =>
            [
                at.Frequency / 1e6, at.Hardware, at.HardwareRange.Lower, at.HardwareRange.Upper,
                at.Simulator, at.SimulatorRange.Lower, at.SimulatorRange.Upper,
            ]));
}
