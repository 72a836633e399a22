using PerfModels.Bfo;
using PerfModels.Formats;
using static PerfModels.Bfo.CoRunMeasurement;

namespace PerfModels.Tests.Bfo;

public class CalibrationTests
{
    [Fact]
    public void RepeatsAreAveragedAndTheirSpreadIsReported()
    {
        var calibration = CoRunCalibration.Fit(
        [
            FromTime("a", 9), FromTime("a", 11), FromTime("a", 12, "b"), FromTime("a", 18, "b"), FromTime("a", 20, "b", "a"),
            FromTime("a", 22, "a", "b"),
            FromThroughput("b", 100), FromThroughput("b", 80, "a"), FromThroughput("b", 0, "b"), FromThroughput("b", 50, "b"),
        ]);

        Assert.Equal(
            [1.5, 1.25, double.PositiveInfinity],
            new[] { calibration.Matrix["a", "b"], calibration.Matrix["b", "a"], calibration.Matrix["b", "b"] });
        Assert.Equal("'a' beside 'a', 'b': 2.1", Assert.Single(calibration.Mixes).ToString());

        // The means' relative errors are 1/10 and 3/15, and 1.5 · √(0.01 + 0.04) = 0.335.
        Assert.Contains("1.500 ± 0.335", calibration.Warnings[0], StringComparison.Ordinal);
        Assert.Contains("some of its runs", calibration.Warnings[^1], StringComparison.Ordinal);
    }

    [Fact]
    public void RefusesRunsThatCannotBeCompared()
    {
        Expect.Refused<ArgumentException>(() => CoRunCalibration.Fit([FromTime("a", 1), FromTime("b", 1, "a")]), "no solo run of 'b'");
        Expect.Refused<ArgumentException>(
            () => CoRunCalibration.Fit([FromTime("a", 1), FromThroughput("a", 1, "a")]), "both times and throughputs");
        Expect.Refused<ArgumentException>(() => FromThroughput("a", 0), "'a' alone");
        Expect.Refused<ArgumentException>(() => FromTime("a", 0, "b"), "'a' beside 'b'");
    }

    [Fact]
    public void PerfReportsGiveTimesOrInstructionRates()
    {
        PerfReport alone = Report("8000", "2.0"), together = Report("6000", "3.0");

        Assert.Equal(1.5, CoRunCalibration.Fit([alone.ToCoRunTime("a"), together.ToCoRunTime("a", "b")]).Matrix["a", "b"]);
        Assert.Equal(2, CoRunCalibration.Fit([alone.ToCoRunThroughput("a"), together.ToCoRunThroughput("a", "b")]).Matrix["a", "b"]);
        Expect.Refused<InputFormatException>(() => Report("<not supported>", "1.0").ToCoRunThroughput("a"), "not supported");
        Expect.Refused<InputFormatException>(
            () => PerfStat.Parse("8000,,instructions,100,100.00,,\n")[0].ToCoRunTime("a"), "duration_time");

        static PerfReport Report(string instructions, string seconds) =>
            PerfStat.Parse(
                $" Performance counter stats for 'a':\n\n  {instructions}  instructions\n\n  {seconds}00000000 seconds time elapsed\n")[0];
    }

    [Theory]
    [InlineData(CoRunCorrectionForm.HigherOrder, 0.4)]
    [InlineData(CoRunCorrectionForm.HigherOrder, -0.7)]
    [InlineData(CoRunCorrectionForm.HigherOrder, 3)]
    [InlineData(CoRunCorrectionForm.Logarithmic, 0.1)]
    [InlineData(CoRunCorrectionForm.Logarithmic, -0.3)]
    public void ACorrectionIsRecoveredFromLargerMixes(CoRunCorrectionForm form, double parameter)
    {
        MixSlowdown[] mixes =
            [.. Enumerable.Range(2, 6).Select(others => new MixSlowdown("a", Enumerable.Repeat("b", others), Slowdown(others)))];
        var fit = CoRunCorrectionFit.Fit(Matrices.Three, mixes, form);

        Expect.Close(parameter, fit.Parameter.Value, 1e-6);
        Assert.InRange(fit.CrossValidatedError ?? double.NaN, 0, 1e-4);
        Assert.InRange(fit.UncorrectedError, 5, 300);
        Expect.Close(Slowdown(3), fit.Matrix.Predict("a", "b", "b", "b").Slowdowns[0], 1e-6);

        double Slowdown(int others) =>
            1 + 0.2 * others
            * (form == CoRunCorrectionForm.HigherOrder ? Math.Pow(others, parameter) : 1 + parameter * Math.Log2(others + 1));
    }

    [Fact]
    public void ACorrectionSaysWhenTheRunsCannotDetermineIt()
    {
        var fit = CoRunCorrectionFit.Fit(Matrices.Three, [new("c", ["a", "a"], 1.5)]);

        Assert.Null(fit.CrossValidatedError);
        Assert.Contains(fit.Warnings, warning => warning.Contains("do not determine", StringComparison.Ordinal));
        Expect.Refused<ArgumentException>(() => CoRunCorrectionFit.Fit(Matrices.Three, [new("a", ["b"], 1.2)]), "three or more");
    }

    [Fact]
    public void PairsPredictThreeJobsOnARaspberryPi4()
    {
        var (pairs, mixes) = CoRunSamples.Series(OutsideData.PathOf("samples/corun/raspberrypi_1_to_3_corunners.csv"), "pi4");
        Assert.InRange(CoRunSamples.Error(pairs, [.. mixes.Where(mix => mix.Beside.Length == 2)]), 0, 7.5);
    }
}
