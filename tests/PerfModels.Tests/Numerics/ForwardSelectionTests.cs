using PerfModels.Numerics;

namespace PerfModels.Tests.Numerics;

public class ForwardSelectionTests
{
    // Orthogonal contrasts, so each explains its own share of y = 5 + 4a + 2b + 0.1c + 0.5e.
    private static readonly DataSeries A = new("a", [1, 1, 1, 1, -1, -1, -1, -1]), B = new("b", [1, 1, -1, -1, 1, 1, -1, -1]);
    private static readonly DataSeries C = new("c", [1, -1, 1, -1, 1, -1, 1, -1]), E = new("e", [1, -1, -1, 1, -1, 1, 1, -1]);
    private static readonly double[] Y =
        [.. A.Values.Select((a, i) => 5 + 4 * a + 2 * B.Values[i] + 0.1 * C.Values[i] + 0.5 * E.Values[i])];

    [Fact]
    public void TheStrongestComeFirstAndAWeakOneStopsTheSearch()
    {
        var result = ForwardSelection.Run([C, B, A], Y);
        Assert.Equal(["a", "b"], result.Steps.Select(step => step.Name));
        Expect.Close([16 / 20.26, 20 / 20.26], [.. result.Steps.Select(step => step.RSquared)]);
        Expect.Close([5, 4, 2], result.Fit.Coefficients.AsSpan());
        Assert.Equal(SelectionStop.PValue, result.Stop);
    }

    [Fact]
    public void EveryOtherStopIsReported()
    {
        ForwardSelectionOptions all = new() { MaxPValue = 1 };
        Assert.Equal(SelectionStop.MaxSteps, ForwardSelection.Run([A, B], Y, all with { MaxSteps = 1 }).Stop);
        Assert.Equal(SelectionStop.ExactFit, ForwardSelection.Run([A, B, C, E], Y, all).Stop);
        Assert.Equal(SelectionStop.TooFewRows, ForwardSelection.Run([new("x", [1, 2])], [1, 3], all).Stop);
        Assert.Equal(SelectionStop.NoCandidate, ForwardSelection.Run([], Y, all).Stop);
    }

    [Fact]
    public void TwinsForcedAndRefusedCandidatesAreNotChosen()
    {
        DataSeries twin = new("twin", [.. A.Values.Select(a => 3 * a + 1)]);
        Assert.Equal(["twin"], ForwardSelection.Run([twin, A], Y, new() { MaxPValue = 1 }).Steps.Select(step => step.Name));
        var result = ForwardSelection.Run([twin, B, C], Y, new() { MaxPValue = 1, Forced = [A], Admit = (_, candidate) => candidate != 1 });
        Assert.Equal(["c"], result.Steps.Select(step => step.Name));
        Assert.Equal([A, B], Collinearity.WithoutDuplicates([A, new("flat", new double[8]), twin, B]));
    }

    [Fact]
    public void CrossValidationExposesASelectionFromNoise()
    {
        var random = new Random(1);
        double[] Noise() => [.. Enumerable.Range(0, 25).Select(_ => random.NextDouble())];
        DataSeries[] candidates = [.. Enumerable.Range(0, 200).Select(k => new DataSeries($"noise {k}", Noise()))];
        double[] response = Noise();

        Assert.InRange(ForwardSelection.Run(candidates, response).Fit.RSquared, 0.9, 1);
        Assert.InRange(ForwardSelection.CrossValidate(candidates, response).RSquared, -10, 0.1);
    }
}
