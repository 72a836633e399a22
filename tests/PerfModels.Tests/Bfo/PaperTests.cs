using PerfModels.Bfo;
using PerfModels.Numerics;

namespace PerfModels.Tests.Bfo;

/// <summary>The equations and tables of Jorge and Wille.</summary>
public class PaperTests
{
    [Fact]
    public void EquationsOneToEightForTwoPartlyLoadedCores()
    {
        var load = BfoExamples.CoreI7.LoadOf([new("INT128", 0, 0.5), new("FFT", 1, 0.8)]);

        double overhead = (0.1785 + 0.3691) * 0.5 * 0.8;
        Expect.Close(
            [1.3, overhead, 1.3 + overhead, 1.3 - overhead], [load.IdealLoad, load.OverheadLoad, load.TotalLoad, load.EffectiveLoad]);
        Expect.Close(0.1785 * 0.5 * 0.8, BfoExamples.CoreI7.OverheadLoad([0.5, 0, 0, 0], [0, 0.8, 0, 0]));
        Assert.False(load.IsOutOfRange);
    }

    [Fact]
    public void EquationEightGoesNegativeOnThePapersOwnTableAndThePredictionDoesNot()
    {
        var load = BfoExamples.CoreI7.LoadOf([new("CALLF", 0), new("CALLF", 1)]);

        Expect.Close(2 - 2 * 2.0482, load.EffectiveLoad);
        Assert.True(load.IsOutOfRange);
        Assert.Contains("out of range", load.ToString(), StringComparison.Ordinal);
        Expect.Close(2 / (1 + 2 * 2.0482), BfoExamples.CoreI7.ToInterferenceMatrix().Predict("CALLF", "CALLF").Throughput);
    }

    [Fact]
    public void EquationsTenToEighteenSplitTheOverheadByTheSoloCounts()
    {
        var factors = CouplingMatrix.Calibrate([("A", 90), ("A", 110), ("B", 300)], [("A", "B", 310), ("B", "A", 330), ("A", "A", 160)]);

        Assert.Equal([0.0625, 0.1875, 0.125, null], new[] { factors["A", "B"], factors["B", "A"], factors["A", "A"], factors["B", "B"] });
        var slowdowns = factors.ToInterferenceMatrix().Predict("A", "B").Slowdowns;
        Expect.Close(320, 100 / slowdowns[0] + 300 / slowdowns[1]);
        Expect.Refused<ArgumentException>(() => factors.OverheadLoad([0, 1], [0, 1]), "'B' on 'B' is missing");
        Expect.Refused<ArgumentException>(() => CouplingMatrix.Calibrate([("A", 1)], [("A", "A", 0)]), "'A' beside 'A'", "above 0");
    }

    [Fact]
    public void TableTwoSplitsInTheRatioOfTableOneButForOneMisprint()
    {
        (CouplingMatrix Beta, IReadOnlyDictionary<string, double> Mips)[] systems =
        [
            (BfoExamples.CoreI7, BfoExamples.CoreI7Mips),
            (BfoExamples.Opteron, BfoExamples.OpteronMips),
            (BfoExamples.Xeon, BfoExamples.XeonMips),
        ];
        var outliers =
            from system in systems
            from a in system.Beta.JobTypes
            from b in system.Beta.JobTypes
            where system.Beta[a, b] / system.Beta[b, a] > 1.02 * system.Mips[a] / system.Mips[b]
            select system.Beta[a, b];
        Assert.Equal(0.7054, Assert.Single(outliers));
    }

    [Fact]
    public void SizesAreCorrectedAsInTheWorkedExample()
    {
        Assert.Equal(12_902, new CoRunTask("INT128", 10_000, 0).CorrectedSize(2000, BfoExamples.CoreI7Mips["INT128"]), 0.5);
        Assert.Equal(3781, new CoRunTask("CALLF", 10_000, 0).CorrectedSize(2000, BfoExamples.CoreI7Mips["CALLF"]), 0.5);
    }

    [Theory]
    [InlineData("INT128", 84_327, 45)]
    [InlineData("FFT", 359_172, 90)]
    [InlineData("MPROD", 942_928, 180)]
    [InlineData("CALLF", 2_220_793, 360)]
    [InlineData("INT128", 1_349_244, 720)]
    public void TableThreeIsMetWithoutAClockTick(string stressor, double size, double seconds)
    {
        var machine = new CoRunMachine(BfoExamples.Xeon.ToInterferenceMatrix(), 14);
        Expect.Close(seconds, machine.Simulate([new(stressor, size, 0)], new() { SoloRates = BfoExamples.XeonMips }).Makespan, 2e-4);
    }

    [Fact]
    public void EquationNineteenAppliesEvenToAPair()
    {
        var matrix = Matrices.Uniform(1.2).WithCorrection(CoRunCorrection.JorgeWille);

        Expect.Close(1 + 0.2 * 1.1, matrix.Predict("a", "a").Slowdowns[0]);
        Expect.Close(1 + 7 * 0.2 * 1.3, matrix.Predict(Enumerable.Repeat("a", 8)).Slowdowns[0]);
        Expect.Close(
            12 * 0.0752 * 1.2, BfoExamples.Xeon.LoadOf(Enumerable.Range(0, 4).Select(core => new CoRunJob("FFT", core)), 0.1).OverheadLoad);
    }

    [Fact]
    public void EquationNineIsTheRootMeanSquareOfRelativeErrors() =>
        Expect.Close(Math.Sqrt((100 + 400) / 2.0), ErrorMeasures.RootMeanSquarePercentageError([2, 5], [2.2, 4]));
}
