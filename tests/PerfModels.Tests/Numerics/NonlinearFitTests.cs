using PerfModels.Numerics;

namespace PerfModels.Tests.Numerics;

public class NonlinearFitTests
{
    // NIST's Statistical Reference Datasets: BoxBOD, y = b1·(1 − exp(−b2·x)), rated "higher difficulty".
    private static readonly double[] Days = [1, 2, 3, 5, 7, 10], Demand = [109, 149, 149, 191, 213, 224];

    [Theory]
    [InlineData(NonlinearFitMethod.LevenbergMarquardt)]
    [InlineData(NonlinearFitMethod.NelderMead)]
    public void MatchesTheCertifiedValuesOfBoxBod(NonlinearFitMethod method)
    {
        var fit = Fit([FitParameter.Positive("b1", 100), FitParameter.Positive("b2", 0.75)], 6, BoxBod, new() { Method = method });

        Assert.True(fit.Converged);
        Assert.Empty(fit.Warnings);
        Expect.Close([213.80940889, 0.54723748542], fit.Values.AsSpan(), 1e-5);
        Expect.Close([12.354515176, 0.10455993237], [fit["b1"].StandardError, fit["b2"].StandardError], 1e-4);
        Expect.Close(1168.0088766, fit.Loss);
        Expect.Close(213.80940889 + 2.776445 * 12.354515176, fit["b1"].Upper, 1e-5);
    }

    [Theory]
    [InlineData(NonlinearFitMethod.LevenbergMarquardt)]
    [InlineData(NonlinearFitMethod.NelderMead)]
    public void LeavesABoundThatDoesNotBindAndLandsOnOneThatDoes(NonlinearFitMethod method)
    {
        // The points lie on 2x − 1. With the intercept held at 0, the slope is Σxy / Σx² = 22/14.
        var fit = Fit([new("intercept", 1, lower: 0), new("slope", 0, lower: 0)], 3, Line, new() { Method = method });

        Assert.Equal(0, fit.Values[0]);
        Assert.Equal(0, fit["intercept"].Lower);
        Expect.Close(22.0 / 14, fit.Values[1], 1e-5);
        Assert.Contains("'intercept' lies on its bound, 0.", fit.Warnings);

        static void Line(ReadOnlySpan<double> p, Span<double> r)
        {
            for (int x = 1; x <= 3; x++) r[x - 1] = p[0] + p[1] * x - (2 * x - 1);
        }
    }

    [Theory]
    [InlineData(NonlinearFitMethod.LevenbergMarquardt)]
    [InlineData(NonlinearFitMethod.NelderMead)]
    [InlineData(NonlinearFitMethod.NelderMeadAbsolute)]
    public void NamesParametersThatTheDataCannotSeparate(NonlinearFitMethod method)
    {
        FitParameter[] parameters = [.. "a b c level idle".Split(' ').Select(name => FitParameter.Positive(name, 1))];
        var fit = Fit(parameters, 8, Model, new() { Method = method });

        Assert.Equal([("a", "b"), ("a", "c"), ("b", "c")], fit.Indistinguishable);
        Assert.Contains(fit.Warnings, warning => warning.Contains("do not determine 'idle'", StringComparison.Ordinal));
        Assert.Equal(double.PositiveInfinity, fit["a"].StandardError);
        Assert.InRange(fit["level"].StandardError, 0, 1e-3);
        Expect.Close(6, fit.EstimateOf(p => p[0] * p[1] * p[2]).Upper, 1e-4);

        static void Model(ReadOnlySpan<double> p, Span<double> r)
        {
            for (int x = 0; x < r.Length; x++) r[x] = p[0] * p[1] * p[2] * x + p[3] - (6 * x + 2);
        }
    }

    [Fact]
    public void AbsoluteLossFindsTheMedian()
    {
        double[] values = [1, 2, 3, 4, 1000];
        var fit = Fit([new("centre", 50)], 5, Offsets, new() { Method = NonlinearFitMethod.NelderMeadAbsolute });
        Expect.Close(3, fit.Values[0], 1e-6);

        void Offsets(ReadOnlySpan<double> p, Span<double> r)
        {
            for (int i = 0; i < r.Length; i++) r[i] = p[0] - values[i];
        }
    }

    [Theory]
    [InlineData(NonlinearFitMethod.LevenbergMarquardt)]
    [InlineData(NonlinearFitMethod.NelderMead)]
    public void StepsAroundValuesWithNoAnswer(NonlinearFitMethod method)
    {
        var fit = Fit(
            [FitParameter.Positive("load", 0.1)], 1,
            (p, r) => r[0] = p[0] < 1 ? 1 / (1 - p[0]) - 50 : double.NaN,
            new() { Method = method });

        Expect.Close(0.98, fit.Values[0], 1e-6);
        Assert.Equal(double.PositiveInfinity, fit["load"].StandardError);
    }

    [Theory]
    [InlineData(NonlinearFitMethod.LevenbergMarquardt)]
    [InlineData(NonlinearFitMethod.NelderMead)]
    public void SaysWhenItRanOutOfEvaluations(NonlinearFitMethod method)
    {
        var fit = Fit([new("b1", 100), new("b2", 0.75)], 6, BoxBod, new() { Method = method, MaxEvaluations = 8 });
        Assert.False(fit.Converged);
        Assert.Contains("had not converged", fit.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void RefusesBadProblems()
    {
        Expect.Refused<ArgumentException>(() => new FitParameter("x", 2, 0, 1), "'x'", "from 0 to 1");
        Expect.Refused<ArgumentException>(() => new FitParameter("x", 0, 0, double.NaN), "upper");
        Expect.Refused<ArgumentException>(() => NonlinearFit.Fit([new("x", 1), new("x", 1)], 6, BoxBod), "'x' is used twice");
        Expect.Refused<ArgumentException>(() => NonlinearFit.Fit([new("x", 1)], 1, (_, r) => r[0] = double.NaN), "x = 1");
        Expect.Refused<OperationCanceledException>(() => NonlinearFit.Fit([new("a", 1), new("b", 1)], 6, BoxBod, null, null, new(true)));
    }

    private static NonlinearFit Fit(FitParameter[] parameters, int observations, ResidualFunction model, NonlinearFitOptions options) =>
        NonlinearFit.Fit(parameters, observations, model, options, cancellationToken: TestContext.Current.CancellationToken);

    private static void BoxBod(ReadOnlySpan<double> b, Span<double> residuals)
    {
        for (int i = 0; i < Days.Length; i++) residuals[i] = b[0] * (1 - Math.Exp(-b[1] * Days[i])) - Demand[i];
    }
}
