using PerfModels.Numa;

namespace PerfModels.Tests.Numa;

public class ContentionFitTests
{
    private static readonly MachineTopology Twelve = MachineTopology.SingleDomain(12);

    [Theory]
    [InlineData(0.02)]
    [InlineData(0.4)]
    [InlineData(0.9)]
    public void TwoJobsGiveTheSquareRootOfTheirSlowdown(double stalled)
    {
        // With two jobs the slowdown is 1 + stalled².
        var fit = ContentionFit.Fit(Twelve, [new(1, 0.003), new(2, 0.003 * (1 + stalled * stalled))]);
        Expect.Close([stalled, 0.003], [fit.Demands.StalledShare, fit.Demands.SoloTime], 1e-6);
        Assert.Equal((null, false, true), (fit.CrossValidatedError, fit.Predict(2).Extrapolates, fit.Predict(3).Extrapolates));
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void ThePapersDemandsAreRecoveredFromItsTimes()
    {
        var fit = ContentionFit.Fit(Twelve, [new(1, 29.84), new(12, 106.5607), new(18, 159.8406)], disk: 0.8);
        Expect.Close([20.16, 8.88], [fit.Demands.Core, fit.Demands.Memory], 1e-5);
    }

    [Fact]
    public void ThreadsAreFittedAcrossDomainsAndCrossValidated()
    {
        // Two threads in a domain take 11.6 s for the work that takes one 10 s.
        var fit = ContentionFit.Fit(
            MachineTopology.Symmetric(2, 2), [new(1, 10), new(2, 5), new(3, 11.6 / 3), new(4, 11.6 / 4)], new() { AreThreads = true });
        Expect.Close([6, 4], [fit.Demands.Core, fit.Demands.Memory], 1e-6);
        Assert.InRange(fit.CrossValidatedError ?? 1, 0, 1e-4);
    }

    [Fact]
    public void TwoRunsPredictMeasuredBandwidthCurves()
    {
        var curves = BandwidthCurves.Score(OutsideData.PathOf("samples/scaling"));
        Assert.InRange(curves.Average(curve => curve.Domain), 0, 4);
        Assert.InRange(curves.Average(curve => curve.Across) ?? 0, 0, 3);
    }

    [Fact]
    public void TimesThatTheModelCannotMeetAreFlagged()
    {
        Assert.Contains("no memory contention", ContentionFit.Fit(Twelve, [new(1, 10), new(12, 9.9)]).ToString(), StringComparison.Ordinal);
        var worse = ContentionFit.Fit(Twelve, [new(1, 10), new(4, 90)]);
        Assert.Equal(2, worse.Warnings.Length);
        Assert.Contains("lock", worse.Warnings[0], StringComparison.Ordinal);
    }

    [Fact]
    public void RunsThatSayNothingAboutMemoryAreRefused()
    {
        Expect.Refused<ArgumentException>(() => ContentionFit.Fit(Twelve, [new(4, 10), new(4, 11)]), "Measure one job alone");
        Expect.Refused<ArgumentException>(() => ContentionFit.Fit(Twelve, [new(12, 10), new(24, 20)]), "12 and 24 jobs");
        Expect.Refused<ArgumentException>(() => ContentionFit.Fit(MachineTopology.Symmetric(2, 4), [new(1, 10), new(2, 10)]), "same load");
        Expect.Refused<ArgumentException>(() => ContentionFit.Fit(Twelve, [new(1, 10), new(2, 0)]), "runs[1] is 0");
        Expect.Refused<ArgumentException>(() => ContentionFit.Fit(Twelve, [new(1, 10), new(2, 12)], delay: 10), "no CPU time");
    }
}
