using PerfModels.ForkJoin;

namespace PerfModels.Tests.ForkJoin;

public class ForkJoinReferenceTests
{
    [Fact]
    public void TheMarkovChainMeetsEveryClosedCase()
    {
        var closed = ForkJoinReference.All.Where(reference => !reference.Model.Classes.Any(owner => owner.IsOpen)).ToArray();
        Assert.NotEmpty(closed);
        foreach (var reference in closed) ExpectExact(reference, reference.Model.SolveMarkovChain());
    }

    [Fact]
    public void TheSimulatorsIntervalsCoverTheAnswersAtAboutTheStatedRate()
    {
        var values = ForkJoinReference.All
            .SelectMany((reference, i) => Enumerable.Range(0, 3)
            .SelectMany(run => reference.Compare(reference.Model.Simulate(new() { Seed = 3 * i + run, Jobs = 400, Precision = null }))))
            .ToArray();
        Assert.All(values, value => Expect.Close(value.Expected, value.Actual, 1e-3, 4 * value.Margin, value.What));

        // A figure that cannot vary, such as the utilisation of a core that is never idle, says nothing about the intervals.
        double covered = values.Where(value => value.Margin > 1e-9 * value.Expected)
            .Average(value => Math.Abs(value.Actual - value.Expected) <= value.Margin ? 1 : 0);
        Assert.InRange(covered, 0.89, 0.99);
    }

    [Fact]
    public void TheAnalyticSolverIsWithinThreePercentOnAverageAndTenAtWorst()
    {
        double[] errors = [.. ForkJoinReference.All.SelectMany(reference => reference.AnalyticErrors())];
        Expect.AtMost(errors.Average(), 3);
        Expect.AtMost(errors.Max(), 10);
    }

    [Fact]
    public void TheAnalyticSolverMeetsTheToleranceWhereverItClaimsToBeExact()
    {
        var exact = ForkJoinReference.All.Select(reference => (reference, result: reference.Model.Solve()))
            .Where(solved => solved.result.IsExact).ToArray();
        Assert.NotEmpty(exact);
        foreach (var (reference, result) in exact) ExpectExact(reference, result);
    }

    private static void ExpectExact(ForkJoinReference reference, ForkJoinResult result)
    {
        Assert.True(result.IsExact, reference.Id);
        foreach (var (what, expected, actual, _) in reference.Compare(result))
            Expect.Close(expected, actual, reference.Tolerance.Relative, reference.Tolerance.Absolute, $"{reference.Id} {what}");
    }
}
