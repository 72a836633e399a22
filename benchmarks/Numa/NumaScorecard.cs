using PerfModels.Formats;
using PerfModels.Numa;
using PerfModels.Numerics;

namespace PerfModels.Benchmarks.Numa;

/// <summary>The contention model's errors on measured bandwidth curves, and its cost.</summary>
internal sealed class NumaScorecard : IScorecardArea
{
    public string Name => "numa";

    public void Measure()
    {
        if (Scorecard.DataFor("numa.*.error", "samples/scaling") is string folder)
        {
            var curves = BandwidthCurves.Score(folder);
            Scorecard.Print("numa.domain.error", curves.Average(curve => curve.Domain));
            Scorecard.Print("numa.domain.worst_error", curves.Max(curve => curve.Domain));
            Scorecard.Print("numa.linear.error", curves.Average(curve => curve.Linear));
            if (curves.Average(curve => curve.Across) is double across) Scorecard.Print("numa.across.error", across);
            if (curves.Average(curve => curve.AcrossOneQueue) is double shared) Scorecard.Print("numa.across_one_queue.error", shared);
        }

        if (Scorecard.DataFor("numa.stalled.*", "samples/corun/kandalintsev_solo_counters.csv") is string counters)
            PrintStalledCycleErrors(counters);

        var suite = new NumaBenchmarks();
        (string Key, Func<ContentionStatus> Predict)[] cases =
            [("exact", suite.OneJobPerCore), ("quick", suite.Quick), ("crowded", suite.Crowded), ("crowded_disk", suite.CrowdedWithDisk)];
        foreach (var (key, predict) in cases)
        {
            Timing.WarmUp(() => predict(), seconds: 0.7);
            Scorecard.Print($"numa.{key}.us", 1e6 * Timing.BestSeconds(() => predict(), calls: 20));
        }
        Scorecard.Print("numa.bytes", cases.Max(c => Allocation.BytesPerCall(() => c.Predict())));
    }

    // Predicts measured pair slowdowns from each job's stalled share alone, on the machines that count stalls.
    private static void PrintStalledCycleErrors(string countersPath)
    {
        var solo = DelimitedTable.Read(countersPath);
        DelimitedColumn stalls = solo.Column("stalled_cycles_backend"), cycles = solo.Column("cycles");
        var demands = Enumerable.Range(0, solo.RowCount).Where(row => stalls.NumberOrNull(row) > 0).ToDictionary(
            row => (Machine: solo.Column("machine").Text(row), Job: solo.Column("job").Text(row)),
            row => new SoloRun(elapsed: 1, stalls.Number(row) / cycles.Number(row)).Demands);
        var pairs = DelimitedTable.Read(countersPath.Replace("solo_counters", "pairs", StringComparison.Ordinal));
        foreach (var machine in Enumerable.Range(0, pairs.RowCount).GroupBy(pairs.Column("machine").Text)
            .Where(m => demands.Keys.Any(key => key.Machine == m.Key)))
        {
            JobGroup Group(string role, int row) => new(role, demands[(machine.Key, pairs.Column(role).Text(row))]);
            double[] measured = [.. machine.Select(pairs.Column("slowdown").Number)];
            double[] predicted = [.. machine.Select(row =>
                new ContentionModel(MachineTopology.SingleDomain(2), [Group("victim", row), Group("aggressor", row)]).Predict()
                    .Group("victim").Slowdown)];
            Scorecard.Print($"numa.stalled.{machine.Key}.error", ErrorMeasures.MeanAbsolutePercentageError(measured, predicted));
            Scorecard.Print(
                $"numa.no_slowdown.{machine.Key}.error",
                ErrorMeasures.MeanAbsolutePercentageError(measured, [.. measured.Select(_ => 1.0)]));
        }
    }
}
