using PerfModels.Numerics;

namespace PerfModels.Tests.Numerics;

public class LeastSquaresTests
{
    private static readonly DataSeries X = new("x", [1, 2, 3, 4, 5]);
    private static readonly double[] Y = [2, 4, 5, 4, 5];

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.95)]
    [InlineData(0.999999)]
    public void IntervalsMatchTheClosedFormsOfStudentsT(double confidence)
    {
        Expect.Close(Math.Tan(Math.PI * confidence / 2), Reach(freedom: 1), 1e-8);
        Expect.Close(confidence * Math.Sqrt(2 / (1 - confidence * confidence)), Reach(freedom: 2), 1e-8);

        double Reach(double freedom) => new CoefficientEstimate("b", 0, 1, freedom).Interval(confidence).Upper;
    }

    [Theory]
    [InlineData(1e200)]
    [InlineData(1e-200)]
    public void CrossValidationDoesNotDependOnTheUnit(double unit)
    {
        var (plain, scaled) = (LeastSquares.CrossValidate([X], Y), LeastSquares.CrossValidate([X], [.. Y.Select(y => y * unit)]));
        Expect.Close([plain.RSquared, plain.RootMeanSquareError * unit], [scaled.RSquared, scaled.RootMeanSquareError]);
    }

    [Fact]
    public void ALineMatchesItsClosedForm()
    {
        // Sxx = 10, Sxy = 6, Syy = 6, so the residual sum of squares is 2.4 on 3 degrees of freedom.
        var fit = LeastSquares.Fit([X], Y);

        Expect.Close([2.2, 0.6], fit.Coefficients.AsSpan());
        Expect.Close([2.8, 3.4, 4, 4.6, 5.2], fit.Fitted.AsSpan());
        Expect.Close([0.6, 1 - 0.4 * 4 / 3, Math.Sqrt(0.8)], [fit.RSquared, fit.AdjustedRSquared, fit.StandardErrorOfRegression]);
        Expect.Close(Math.Sqrt(0.08), fit.Estimates[1].StandardError);
        double angle = Math.Atan(0.6 / Math.Sqrt(0.08) / Math.Sqrt(3));
        Expect.Close(1 - 2 / Math.PI * (angle + Math.Sin(angle) * Math.Cos(angle)), fit.Estimates[1].PValue);
        Expect.Close(0.6 + 3.182446305 * Math.Sqrt(0.08), fit.Estimates[1].Interval().Upper, 1e-8);
        Expect.Close(5.8 - 3.182446305 * Math.Sqrt(0.8 * (1 + 0.2 + 0.9)), fit.PredictionInterval([6]).Lower, 1e-8);
    }

    [Fact]
    public void Hc3IsTheSpreadOfTheFitsThatLeaveOneRowOut()
    {
        var fit = LeastSquares.Fit([X], Y);
        double squares = Enumerable.Range(0, 5).Sum(row =>
        {
            var without = LeastSquares.Fit([new("x", X.Values.RemoveAt(row).AsSpan())], [.. Y[..row], .. Y[(row + 1)..]]);
            return Math.Pow(without.Coefficients[1] - fit.Coefficients[1], 2);
        });
        Expect.Close(Math.Sqrt(squares), fit.RobustEstimates[1].StandardError);
    }

    [Fact]
    public void AWeightCountsLikeARepeatedRow() =>
        Expect.Close(
            LeastSquares.Fit([new("x", [1, 1, 1, 2, 3, 4, 5])], [2, 2, 2, 4, 5, 4, 5]).Coefficients.AsSpan(),
            LeastSquares.Fit([X], Y, new() { Weights = [3, 1, 1, 1, 1] }).Coefficients.AsSpan());

    [Fact]
    public void TheLeastPercentageErrorIgnoresAWildRow()
    {
        var fit = LeastSquares.Fit([X], [3, 5, 70, 9, 11], new() { Loss = RegressionLoss.AbsolutePercentageError });
        Assert.True(fit.Converged);
        Expect.Close([1, 2], fit.Coefficients.AsSpan());
    }

    [Fact]
    public void TheLeastPercentageErrorHasTheStandardErrorOfAMedian()
    {
        // Values spread evenly over a width w have density 1 / w, so their median has the standard error w / (2 √n).
        double[] even = [.. Enumerable.Range(0, 2500).Select(i => 100 + i / 2500.0)];
        var fit = LeastSquares.Fit([], even, new() { Loss = RegressionLoss.AbsolutePercentageError });
        Expect.Close(0.01, fit.Estimates[0].StandardError, 0.01);
        Assert.Empty(fit.RobustEstimates);
    }

    [Fact]
    public void WhatCannotBeFittedIsNamed()
    {
        DataSeries other = new("z", [1, 0, 0, 2, 0]), twice = new("twice", [2, 4, 6, 8, 10]);
        Expect.Refused<ArgumentException>(() => LeastSquares.Fit([X, other, twice], Y), "'twice' is collinear with 'x',", "Leave it out");
        Expect.Refused<ArgumentException>(() => LeastSquares.Fit([X, new("flat", [7, 7, 7, 7, 7])], Y), "'flat' is constant");
        Expect.Refused<ArgumentException>(() => LeastSquares.Fit([new("none", [0, 0, 0, 0, 0])], Y), "'none' is 0 in every row");
        Expect.Refused<ArgumentException>(() => LeastSquares.Fit([new("x", [1, 2])], [1, 3]), "too few rows: 2 for 2 terms");
        Expect.Refused<ArgumentException>(() => LeastSquares.Fit([X], [1, 2, 3]), "'x' has 5 values");
        Expect.Refused<ArgumentException>(() => new DataSeries("x", [1, double.NaN]), "values[1] of 'x'");
        Expect.Refused<ArgumentException>(
            () => LeastSquares.Fit([X], [1, 0, 2, 3, 4], new() { Loss = RegressionLoss.SquaredPercentageError }), "response[1] is 0");
    }

    [Fact]
    public void ACollinearPredictorCanBeDroppedWithAWarning()
    {
        var fit = LeastSquares.Fit([X, new("twice", [2, 4, 6, 8, 10])], Y, new() { DropCollinear = true });
        Expect.Close([2.2, 0.6, 0], fit.Coefficients.AsSpan());
        Assert.Equal(["twice"], fit.Dropped);
        Assert.Contains("'twice' is collinear with 'x'", fit.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void ARowThatAloneDecidesACoefficientLeavesNoHc3Errors()
    {
        var fit = LeastSquares.Fit([X, new("spike", [0, 0, 1, 0, 0])], Y);
        Assert.Empty(fit.RobustEstimates);
        Assert.Contains("Row 3", Assert.Single(fit.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void ExtremeUnitsDoNotOverflow(double unit)
    {
        var fit = LeastSquares.Fit([new("x", [.. X.Values.Select(x => x * unit)])], Y);
        Expect.Close([0.6 / unit, Math.Sqrt(0.08) / unit], [fit.Coefficients[1], fit.Estimates[1].StandardError]);
    }

    [Fact]
    public void LeavingOneRowOutInflatesEachResidualByItsLeverage()
    {
        var result = LeastSquares.CrossValidate([X], Y);
        Expect.Close([2 + 0.8 / 0.4, 4 - 0.6 / 0.7, 5 - 1 / 0.8, 4 + 0.6 / 0.7, 5 + 0.2 / 0.4], result.Predicted.AsSpan());
    }

    [Fact]
    public void AGroupIsHeldOutWholeAndAFailingFoldIsNamed()
    {
        string[] groups = ["a", "b", "a", "c", "b"];
        var result = CrossValidation.Run(Y, groups, (training, heldOut) => [.. heldOut.Select(_ => training.Sum(row => Y[row]))]);
        Assert.Equal([13, 11, 13, 16, 11], result.Predicted);
        Assert.Equal(2, CrossValidation.Run(Y, groups, (_, heldOut) => new double[heldOut.Length], maxFolds: 2).Folds);
        Expect.Refused<ArgumentException>(
            () => LeastSquares.CrossValidate([X], Y, ["a", "a", "a", "b", "b"]), "With 'a' held out", "too few rows");
        Expect.Refused<ArgumentException>(() => LeastSquares.CrossValidate([X], Y, ["a", "a", "a", "a", "a"]), "at least 2 groups");
    }

    [Fact]
    public void VarianceInflationFollowsFromTheCorrelation()
    {
        Expect.Close([2.5, 2.5], Collinearity.VarianceInflationFactors([X, new("y", Y)]).AsSpan());
        var factors = Collinearity.VarianceInflationFactors([X, new("y", Y), new("x + 1", [2, 3, 4, 5, 6]), new("flat", [1, 1, 1, 1, 1])]);
        Assert.Equal([true, false, true, true], factors.Select(double.IsPositiveInfinity));
    }
}
