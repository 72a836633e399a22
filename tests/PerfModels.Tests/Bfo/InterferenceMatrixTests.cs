using PerfModels.Bfo;

namespace PerfModels.Tests.Bfo;

public class InterferenceMatrixTests
{
    [Fact]
    public void HoldsRepeatsGainsGapsAndConflicts()
    {
        var matrix = InterferenceMatrix.Calibrate(
        [
            new("a", "b", 1.5), new("a", "b", 2), PairSlowdown.FromTimes("b", "a", 4, 3),
            PairSlowdown.FromThroughputs("a", "c", 5, 0), new("c", "a", 3),
        ]);

        Assert.Equal(["a", "b", "c"], matrix.JobTypes);
        Assert.Equal(
            [1.75, 0.75, null, double.PositiveInfinity], new[] { matrix["a", "b"], matrix["b", "a"], matrix["a", "a"], matrix["c", "a"] });
        Assert.Equal([0, 0.75, 0], matrix.CoefficientsOn(0).ToArray());
        Assert.Equal([0, -0.25, 0], matrix.CoefficientsFrom(0).ToArray());
        Assert.False(matrix.IsComplete || matrix.AllCanCoRun);
        Assert.Contains("Missing: 5 of 9 cells.", matrix.ToString(), StringComparison.Ordinal);
        Expect.Refused<ArgumentException>(() => matrix.Predict("a", "c"), "'a' and 'c' cannot run together");
        Expect.Refused<ArgumentException>(() => matrix.Predict("b", "c"), "'b' beside 'c' is missing");
        Expect.Refused<ArgumentException>(() => matrix.SlowdownOf("a", "b", "a"), "'a' beside 'a' is missing");
        Expect.Close(2.5, matrix.SlowdownOf("a", "b", "b"));
    }

    [Fact]
    public void NewMeasurementsReplaceWhatWasKnownAndAddTypes()
    {
        var matrix = InterferenceMatrix.Calibrate([PairSlowdown.CannotCoRun("a", "b")]).WithEstimates([new("a", "a", 1.1)], 4);
        var grown = matrix.WithPairs([new("a", "b", 3), new("a", "a", 1.2), new("new", "a", 1.3)]);

        Assert.Equal(PairStatus.Estimated, matrix.StatusOf("a", "a"));
        Assert.Equal([new("a", "a", 1.2), new("a", "b", 3), new PairSlowdown("new", "a", 1.3)], grown.Pairs());
        Assert.Equal(PairStatus.Missing, grown.StatusOf("b", "a"));
        Expect.Refused<ArgumentException>(() => grown.WithEstimates([new("a", "b", 2)]), "'a' beside 'b'");
    }

    [Fact]
    public void JobTypesCanBeChosenAndReordered() =>
        Assert.Equal("Job,c,a,x\r\nc,1.6,1,\r\na,1.1,1.5,\r\nx,,,\r\n", Matrices.Three.WithJobTypes(["c", "a", "x"]).ToCsv());

    [Fact]
    public void RefusesBadInputByName()
    {
        Expect.Refused<ArgumentException>(() => new PairSlowdown("a", "b", 0), "'a' beside 'b'", "above 0");
        Expect.Refused<ArgumentException>(() => PairSlowdown.FromTimes("a", "b", -1, 2), "alone", "-1");
        Expect.Refused<ArgumentException>(() => new InterferenceMatrix(["a"], new double?[,] { { double.NaN } }), "NaN");
        Expect.Refused<ArgumentException>(() => new InterferenceMatrix(["a"], new double?[1, 2]), "1 by 2");
        Expect.Refused<ArgumentException>(() => InterferenceMatrix.Calibrate([new("web", "wbe", 1)], ["web"]), "'wbe'", "'web'");
        Expect.Refused<ArgumentException>(() => Matrices.Three[0, 3], "beside", "from 0 to 2");
        Expect.Refused<LimitExceededException>(
            () => InterferenceMatrix.Calibrate([], Enumerable.Range(0, 70_000).Select(i => $"{i}")), "maxJobTypes");
    }
}
