using PerfModels.Scaling;

namespace PerfModels.Tests.Scaling;

public class ScalingLawTests
{
    [Fact]
    public void ClosedFormsMatchWorkedValues()
    {
        Expect.Close(6.4, ScalingLaw.Amdahl(0.1).Speedup(16));
        Expect.Close(14.5, ScalingLaw.Gustafson(0.1).Speedup(16));
        Expect.Close(3.7 / 0.325, ScalingLaw.GeneralizedScaled(0.1).Speedup(16));
        Expect.Close(57.7 / 3.7, ScalingLaw.SunNi(0.1, 1.5).Speedup(16));
        Expect.Close(16 / 4.9, ScalingLaw.Universal(0.1, 0.01).Speedup(16));
        Expect.Close(0.4, ScalingLaw.Amdahl(0.1).Efficiency(16));
    }

    [Fact]
    public void HillAndMartysChipsOf256BaseCoresReachTheirPublishedSpeedups()
    {
        Assert.Equal(51.2, Best(size => ScalingLaw.HillMartySymmetric(0.025, size)), 0.05);
        Assert.Equal(125.0, Best(size => ScalingLaw.HillMartyAsymmetric(0.025, size)), 0.05);
        Assert.Equal(223, ScalingLaw.HillMartyDynamic(0.01).Speedup(256), 0.5);

        static double Best(Func<double, ScalingLaw> chip) => Enumerable.Range(1, 256).Max(size => chip(size).Speedup(256));
    }

    [Theory]
    [InlineData(0.3, 2)]
    [InlineData(0.1, 12)]
    [InlineData(0.1, 82)]
    [InlineData(0.001, 900)]
    public void TheMemoryQueueFollowsErlangsLossFormula(double stalled, int cores)
    {
        // The memory is idle with the probability that Erlang's formula gives for n servers and a load of (1 − m)/m.
        double load = (1 - stalled) / stalled, idle = 1;
        for (int n = 1; n <= cores; n++) idle = load * idle / (n + load * idle);
        Expect.Close((1 - idle) / stalled, ScalingLaw.MemoryQueue(stalled).Speedup(cores));
    }

    [Fact]
    public void TheMemoryQueueTakesAnyNumberOfCores()
    {
        var law = ScalingLaw.MemoryQueue(0.5);
        Expect.Close([0.5, 1.3, 2], [law.Speedup(0.5), law.Speedup(1.5), law.Speedup(1e15)]);
        Assert.Equal(1e15, ScalingLaw.MemoryQueue(0).Speedup(1e15));
    }

    [Fact]
    public void OnlyTheUniversalLawPeaks()
    {
        var law = ScalingLaw.Universal(0.19, 0.01);
        Expect.Close([9, 9 / 3.24], [law.PeakCores ?? 0, law.SpeedupLimit]);
        Assert.Null(ScalingLaw.Universal(0.1, 0).PeakCores);
        Assert.Equal([10, double.PositiveInfinity], new[] { ScalingLaw.Amdahl(0.1).SpeedupLimit, ScalingLaw.Gustafson(0.1).SpeedupLimit });
    }

    [Fact]
    public void RefusesValuesOutOfRange()
    {
        Expect.Refused<ArgumentException>(() => ScalingLaw.Amdahl(5), "serial is 5", "from 0 to 1");
        Expect.Refused<ArgumentException>(() => ScalingLaw.Universal(0.1, double.NaN), "coherency");
        Expect.Refused<ArgumentException>(() => ScalingLaw.Amdahl(0.1).Speedup(0), "cores is 0");
    }
}
