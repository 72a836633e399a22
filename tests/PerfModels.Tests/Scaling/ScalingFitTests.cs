using MathNet.Numerics.Distributions;
using PerfModels.Formats;
using PerfModels.Scaling;

namespace PerfModels.Tests.Scaling;

public class ScalingFitTests
{
    private static readonly double[] Cores = [1, 2, 4, 6, 8, 12, 16, 24, 32, 48];

    private static readonly ScalingLaw[] Laws =
    [
        ScalingLaw.Amdahl(0.07), ScalingLaw.Gustafson(0.3), ScalingLaw.GeneralizedScaled(0.2), ScalingLaw.MemoryQueue(0.08),
        ScalingLaw.Universal(0.03, 0.002), ScalingLaw.SunNi(0.2, 0.25), ScalingLaw.HillMartySymmetric(0.1, 3),
        ScalingLaw.HillMartyAsymmetric(0.1, 9), ScalingLaw.HillMartyDynamic(0.3),
    ];

    public static TheoryData<ScalingLawKind> Kinds => [.. Enum.GetValues<ScalingLawKind>()];

    // The parameters are those of R's usl package, and the standard errors those of SciPy's curve_fit.
    [Theory]
    [InlineData("usl_raytracer.csv", 0.05777, 0, 21.849, 0.013294, 1.1793e-4, 2.1962)]
    [InlineData("usl_specsdm91.csv", 0.02773, 1.044e-4, 89.995, 0.0091208, 1.9861e-5, 14.213)]
    public void TheUniversalLawMatchesPublishedFits(
        string file, double contention, double coherency, double unit, double contentionError, double coherencyError, double unitError)
    {
        var table = DelimitedTable.Read(OutsideData.PathOf($"samples/scaling/{file}"));
        var fit =
            ScalingFit.Fit(ScalingLawKind.Universal, ScalingData.FromThroughputs(table.Columns[0].Numbers(), table.Columns[1].Numbers()));

        Expect.Close([contention, coherency], fit.Law.Parameters.AsSpan(), 4e-4);
        Expect.Close(unit, fit.UnitThroughput.Value, 3e-5);
        Expect.Close(
            [contentionError, coherencyError, unitError],
            [.. fit.Parameters.Append(fit.UnitThroughput).Select(p => p.StandardError)],
            2e-3);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void EachLawIsRecoveredAndChosenFromItsOwnTimes(ScalingLawKind kind)
    {
        var law = Laws.Single(candidate => candidate.Kind == kind);
        var data = ScalingData.FromTimes(Cores, [.. Cores.Select(cores => 250 / law.Speedup(cores))]);
        var best = ScalingComparison.Fit(data, kind < ScalingLawKind.HillMartySymmetric ? null : [ScalingLawKind.Amdahl, kind]).Best;

        Assert.Equal(kind, best.Law.Kind);
        Expect.Close(law.Parameters.AsSpan(), best.Law.Parameters.AsSpan(), 1e-6);
        Expect.Close(250 / law.Speedup(100), best.Predict(100).Time, 1e-6);
        Assert.Equal((true, false), (best.Predict(100).Extrapolates, best.Predict(10).Extrapolates));
    }

    [Fact]
    public void AChipsCoreSizeIsFoundAmongLocalMinima()
    {
        var law = ScalingLaw.HillMartyAsymmetric(0.256, 11.92);
        double[] cores = [1, 2, 3, 5, 8, 16, 40];
        var fit = ScalingFit.Fit(law.Kind, ScalingData.FromThroughputs(cores, [.. cores.Select(law.Speedup)]));
        Expect.Close(law.Parameters.AsSpan(), fit.Law.Parameters.AsSpan(), 1e-6);
    }

    [Fact]
    public void IntervalsCoverTheTruthAsOftenAsTheySay()
    {
        var law = ScalingLaw.Universal(0.03, 0.002);
        var random = new Random(1);
        var fits = Enumerable.Range(0, 100)
            .Select(
                _ => ScalingData.FromThroughputs(Cores, [.. Cores.Select(cores => law.Speedup(cores) * Normal.Sample(random, 1, 0.02))]))
            .Select(data => ScalingFit.Fit(ScalingLawKind.Universal, data, new() { RelativeErrors = true, Confidence = 0.8 })).ToList();

        Assert.InRange(fits.Count(fit => fit.Parameters[0].Lower <= 0.03 && fit.Parameters[0].Upper >= 0.03), 68, 92);
        Assert.InRange(fits.Count(fit => fit.PeakCores?.Lower <= law.PeakCores && fit.PeakCores?.Upper >= law.PeakCores), 68, 92);
    }

    [Theory]
    [InlineData(1e-90, 1)]
    [InlineData(1e90, 1)]
    [InlineData(1, 1e4)]
    public void TheScaleOfTheDataDoesNotMatter(double unit, double users)
    {
        var law = ScalingLaw.Universal(0.03 / users, 0.002 / users / users);
        var data = ScalingData.FromThroughputs([.. Cores.Select(n => n * users)], [.. Cores.Select(n => unit * law.Speedup(n * users))]);
        Expect.Close(law.Parameters.AsSpan(), ScalingComparison.Fit(data).Best.Law.Parameters.AsSpan(), 1e-5);
    }

    [Fact]
    public void SuperlinearDataEndOnTheBoundsWithWarnings()
    {
        var fit = ScalingFit.Fit(ScalingLawKind.Universal, ScalingData.FromThroughputs([1, 2, 4, 8], [1, 3, 9, 27]));

        Assert.Equal([0, 0], fit.Law.Parameters);
        Assert.Null(fit.PeakCores);
        Assert.Contains(fit.Warnings, warning => warning.Contains("misses the measurements", StringComparison.Ordinal));
        Assert.Contains(fit.Warnings, warning => warning.Contains("3.38 times as much among 8 as among 1", StringComparison.Ordinal));
    }

    [Fact]
    public void LinearDataHaveNoCeiling()
    {
        double[] cores = [1, 2, 4, 8, 16, 32];
        var fit = ScalingFit.Fit(ScalingLawKind.Amdahl, ScalingData.FromThroughputs(cores, cores));
        Assert.Equal((0, double.PositiveInfinity), (fit.Law.Parameters[0], fit.ThroughputLimit));
    }

    [Fact]
    public void TwoPointsGiveAmdahlsLawAndNoChoice()
    {
        var data = ScalingData.FromTimes([1, 4], [100, 40]);
        var comparison = ScalingComparison.Fit(data);

        Assert.False(comparison.IsCrossValidated);
        Expect.Close(0.2, comparison.Best.Law.Parameters[0], 1e-8);
        Assert.Equal((0, 1), (comparison.Best.Parameters[0].Lower, comparison.Best.Parameters[0].Upper));
        Assert.Contains("Universal was left out", comparison.ToString(), StringComparison.Ordinal);
        Expect.Refused<ArgumentException>(() => ScalingFit.Fit(ScalingLawKind.Universal, data), "at least 3");
    }

    [Fact]
    public void RefusesBadData()
    {
        Expect.Refused<ArgumentException>(() => ScalingData.FromTimes([1, 2], [1, 0]), "times[1] is 0");
        Expect.Refused<ArgumentException>(() => ScalingData.FromTimes([2, 2], [1, 1]), "2 different");
        Expect.Refused<ArgumentException>(() => ScalingData.FromThroughputs([1, 2], [1]), "one per number of cores");
        Expect.Refused<LimitExceededException>(
            () => ScalingFit.Fit(ScalingLawKind.MemoryQueue, ScalingData.FromTimes([1, 1e9], [2, 1])), "MaxQueueSteps");
    }
}
