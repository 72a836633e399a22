using PerfModels.Validation;

namespace PerfModels.Tests.Validation;

public class ValidationTests
{
    private static readonly WorkloadRun[] Hardware =
        [Run("a", 1e9, 10, 100), Run("a", 2e9, 5, 100), Run("b", 1e9, 20, 4000), Run("b", 2e9, 16, 4000)];
    private static readonly WorkloadRun[] Simulator =
        [Run("b", 2e9, 12, 4000), Run("b", 1e9, 24, 4000), Run("a", 1.998e9, 4, 300), Run("a", 1e9, 8, 300)];

    [Fact]
    public void ErrorsAreGroupedByWorkloadClusterAndFrequency()
    {
        // The errors are 20, 20, −20 and 25 percent.
        var report = ValidationReport.Compare(Hardware, Simulator, new() { WorkloadClusters = 2 });
        Assert.Equal(new PercentageErrors(11.25, 21.25), report.Overall.Time);
        Assert.Equal(
            [("a", new(20, 20)), ("b", new PercentageErrors(2.5, 22.5))], report.ByWorkload.Select(group => (group.Name, group.Time)));
        Assert.Equal([("1000 MHz", 0), ("2000 MHz", 22.5)], report.ByFrequency.Select(group => (group.Name, group.Time.Mean)));
        Assert.Equal([20, 2.5], report.ByCluster.Select(group => group.Time.Mean));
        Assert.Equal(new FrequencyScaling(2e9, 1.625, new(1.25, 2), 2, new(2, 2)), Assert.Single(report.Scaling));
        Assert.Null(report.Overall.Power);
    }

    [Fact]
    public void MatchedEventsAreComparedAsTotalsAndAsRates()
    {
        var report =
            ValidationReport.Compare(Hardware, Simulator, new() { WorkloadClusters = 2, Mapping = new(("branches", "branches / 2")) });
        var branches = Assert.Single(report.MatchedEvents);
        Expect.Close(
            [1, 1.5, 0.5, 50], [branches.Ratio, .. branches.RatioByCluster.Select(ratio => ratio ?? 0), branches.Total.MeanAbsolute]);
        Expect.Close((87.5 + 87.5 + 100 * 7 / 12.0 + 100 / 3.0) / 4, branches.Rate.MeanAbsolute);
    }

    [Fact]
    public void EventsThatNeverMatchGetAWarning()
    {
        var report = ValidationReport.Compare(Hardware, Simulator.Select(run => run with { Rates = new(("cpu.branches", 1)) }));
        Assert.Contains("ValidationOptions.Mapping", Assert.Single(report.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void EnergyCanBeFarOutWherePowerIsRight()
    {
        var report = ValidationReport.Compare(
            Hardware, Simulator, new() { Power = run => [new("static", 1), new("clock", run.Point.Voltage ?? 2)] });
        Assert.Equal((new PercentageErrors(0, 0), report.Overall.Time), (report.Overall.Power, report.Overall.Energy));
        Assert.Equal([("static", 1, 1), ("clock", 2, 2)], report.Overall.MeanPowerByComponent());
        Assert.Contains("Energy MAPE", report.ToHtml(), StringComparison.Ordinal);
    }

    [Fact]
    public void RunsWithoutAPartnerAreNamed()
    {
        var report = ValidationReport.Compare(Hardware, [.. Simulator[1..], Run("c", 1e9, 1, 1)]);
        Assert.Equal(
            (Hardware[3], "c", 3), (Assert.Single(report.HardwareOnly), Assert.Single(report.SimulatorOnly).Workload, report.Pairs.Length));
        Assert.Contains("'b' at 2000 MHz", report.Warnings[0], StringComparison.Ordinal);
        Expect.Refused<ArgumentException>(
            () => ValidationReport.Compare(Hardware, [Run("A", 1e9, 1, 1)]), "No run has a partner", "'A' at 1000 MHz");
        Expect.Refused<ArgumentException>(
            () => ValidationReport.Compare(Hardware, [Simulator[0] with { Time = null }]), "'b' at 2000 MHz has no Time");
        Expect.Refused<ArgumentException>(
            () => ValidationReport.Compare(Hardware, Simulator, new() { Frequency = 3e9 }), "1000 MHz, 2000 MHz");
    }

    [Fact]
    public void RepeatsGiveTheirMedianAndOneSideMayOmitTheOnlyFrequency()
    {
        var report = ValidationReport.Compare([Run("a", 1e9, 30, 1), Run("a", 1e9, 9, 1), Run("a", 1e9, 10, 1)], [Run("a", null, 8, 1)]);
        Assert.Equal((20, 1e9), (report.Overall.Time.Mean, report.Frequency));
        Assert.Contains("median", report.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void APlantedFaultIsFound()
    {
        // The simulator charges 30 ns too much for each mispredicted branch.
        WorkloadRun[] real = [.. Enumerable.Range(1, 30).Select(k => new WorkloadRun($"w{k}", new(
            ("loads", 1e8 * (2 + Math.Sin(k * k))), ("mispredicts", 1e7 * (1 + Math.Sin(3 * k * k))),
            ("flushes", 1e7 * (1.1 + Math.Sin(3 * k * k) + 0.1 * Math.Sin(k))),
            ("ticks", 1e12))) { Time = 1 + k % 7 })];
        var report =
            ValidationReport.Compare(real, real.Select(run => run with { Time = run.Time * (1 + 30e-9 * run.Rates["mispredicts"]) }));

        var sources = report.HardwareEvents;
        Assert.Equal(["mispredicts", "flushes", "loads"], sources.Correlations.Select(one => one.Event));
        Expect.Close([-1, -30e-9, 1],
            [sources.Correlations[0].Correlation, sources.Regression?.Fit.Coefficients[1] ?? 0, sources.CrossValidatedRSquared ?? 0]);
        Assert.Equal("mispredicts (total)", Assert.Single(sources.Regression?.Steps ?? []).Name);
        Assert.Equal([true, true, false], sources.Correlations.Select(one => one.Cluster == sources.Correlations[0].Cluster));
        Assert.Null(report.SimulatorEvents.Correlations[^1].Cluster);
        Assert.Null(ValidationReport.Compare(real, real).HardwareEvents.Regression);
    }

    [Fact]
    public void ANewVersionPassesOnlyWithinEachThreshold()
    {
        // 'a' goes from 20% to 30% at one frequency, and 'b' from 25% to 0 at one.
        var before = ValidationReport.Compare(Hardware, Simulator);
        var after = ValidationReport.Compare(Hardware, [Hardware[3], Simulator[1], Simulator[2], Run("a", 1e9, 7, 300)]);
        var comparison = new VersionComparison(before, after);
        Assert.True(comparison.Passed);
        Assert.Equal([-3.75, 5, -12.5], comparison.ByWorkload.Prepend(comparison.Overall).Select(change => change.Increase));

        Fails(new(after, before), "rose by 3.75");
        Fails(new(before, after, new() { MaxWorkloadErrorIncrease = 4 }), "'a' rose by 5.00");
        Fails(new(before, after, new() { MaxError = 15 }), "is 17.50%");
        Fails(new(before, ValidationReport.Compare(Hardware, Simulator[1..])), "lacks 'b' at 2000 MHz");

        static void Fails(VersionComparison result, string why)
        {
            Assert.False(result.Passed);
            Assert.Contains(why, Assert.Single(result.Failures), StringComparison.Ordinal);
        }
    }

    private static WorkloadRun Run(string workload, double? frequency, double seconds, double branches) =>
        new(workload, new(("branches", branches / seconds)), new(frequency)) { Time = seconds };
}
