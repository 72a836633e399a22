using PerfModels.Bfo;

namespace PerfModels.Tests.Bfo;

public class CompletionTests
{
    private static readonly InterferenceMatrix Truth = Matrices.TwoResources(16);
    private static readonly CompletionOptions NoFolds = new() { Folds = 0 };

    [Fact]
    public void RecoversALowRankMatrixAndKnowsHowWell()
    {
        var seen = CoRunSamples.Mask(Truth, 0.5, seed: 1);
        var completion = seen.Complete();
        double error = CoRunSamples.Error(Truth, completion.Matrix);

        Assert.InRange(error, 0, 1.5);
        Assert.InRange(completion.CrossValidatedError ?? double.NaN, error / 3, error * 3);
        Assert.InRange(completion.BaselineError ?? double.NaN, 8, 25);
        Assert.True(error < CoRunSamples.Error(Truth, seen.Complete(NoFolds with { Rank = 0 }).Matrix) / 2);
        Assert.Equal(seen.Pairs(), completion.Matrix.Pairs());
        Assert.Equal(completion.Matrix.ToCsv(), completion.Matrix.Complete(NoFolds).Matrix.ToCsv());
        Assert.Empty(completion.Warnings);
    }

    [Fact]
    public void CrossValidationIsNotFooledByAPairsOtherDirection()
    {
        var random = new Random(1);
        var noise = InterferenceMatrix.Calibrate(
            from a in Enumerable.Range(0, 10)
            from b in Enumerable.Range(0, a)
            let slowdown = 1 + random.NextDouble()
            from pair in new PairSlowdown[] { new($"{a}", $"{b}", slowdown), new($"{b}", $"{a}", slowdown) }
            select pair);
        var completion = noise.Complete(new() { Folds = 5, Sweeps = 100 });
        Assert.True(completion.CrossValidatedError > 0.9 * completion.BaselineError);
    }

    [Fact]
    public void AFewSuggestedProbesPredictANewJob()
    {
        var unprobed = Truth.WithJobTypes(Truth.JobTypes.Remove("0")).WithJobTypes(Truth.JobTypes).Complete(NoFolds);
        var probes = unprobed.SuggestPairs(4, involving: "0");
        var probed = unprobed.Matrix.WithPairs(CoRunSamples.Measure(Truth, probes)).Complete(NoFolds);

        Assert.Contains("'0'", Assert.Single(unprobed.Warnings), StringComparison.Ordinal);
        Assert.Equal(4, probes.Distinct().Count(probe => probe.Job == "0"));
        Assert.True(CoRunSamples.Error(Truth, probed.Matrix) < CoRunSamples.Error(Truth, unprobed.Matrix) / 5);
        Assert.True(probed.IntervalOf("0", "0").Contains(Truth["0", "0"] ?? double.NaN));
    }

    [Fact]
    public void ASmallBatchOfSuggestedPairsTeachesMoreThanRandomOnes()
    {
        double suggested = 0, random = 0;
        for (int seed = 0; seed < 5; seed++)
        {
            var seen = CoRunSamples.Mask(Truth, 0.3, seed);
            suggested += ErrorAfter(seen.Complete(NoFolds).SuggestPairs(12));
            random += ErrorAfter(CoRunSamples.RandomPairs(Truth, seen, 12, seed));

            double ErrorAfter(IEnumerable<(string, string)> pairs) =>
                CoRunSamples.Error(Truth, seen.WithPairs(CoRunSamples.Measure(Truth, pairs)).Complete(NoFolds).Matrix);
        }
        Expect.AtMost(suggested, random);
    }

    [Fact]
    public void OneMeasurementIsSpreadWithWarnings()
    {
        var completion = InterferenceMatrix.Calibrate([new("a", "b", 1.25), PairSlowdown.CannotCoRun("a", "c")]).Complete();

        Expect.Close(1.25, completion.Matrix["c", "c"] ?? double.NaN);
        Assert.Equal(PairStatus.CannotCoRun, completion.Matrix.StatusOf("c", "a"));
        Assert.Null(completion.CrossValidatedError);
        Assert.True(completion.IntervalOf("c", "c") is { Lower: < 1.1, Upper: > 1.5 });
        Assert.Equal(3, completion.Warnings.Length);
        Assert.Equal(5, completion.SuggestPairs(100).Length);
        Assert.Empty(Matrices.Three.Complete(NoFolds).SuggestPairs());
    }

    [Fact]
    public void RefusesWhatItCannotDo()
    {
        Expect.Refused<InvalidOperationException>(() => InterferenceMatrix.Calibrate([], ["a"]).Complete(), "no measured pair");
        Expect.Refused<LimitExceededException>(() => Truth.Complete(new() { Sweeps = int.MaxValue, Folds = int.MaxValue }), "MaxUpdates");
        Expect.Refused<ArgumentException>(() => new CompletionOptions { Folds = 1 }, "Folds");
        Expect.Refused<OperationCanceledException>(() => Truth.Complete(cancellationToken: new(true)));
    }

    [Fact]
    public void BeatsTheMeanOnEveryMeasuredMatrix()
    {
        var samples = CoRunSamples.Matrices(OutsideData.PathOf("samples/corun"));
        foreach (var (_, machine, truth) in samples.Where(sample => sample.Matrix.Count >= 6))
        {
            var seen = CoRunSamples.Mask(truth, 0.6, seed: 0);
            double mean = seen.Pairs().Average(pair => pair.Slowdown);
            Expect.AtMost(
                CoRunSamples.Error(truth, seen.Complete(NoFolds with { Sweeps = 100 }).Matrix),
                CoRunSamples.Error(CoRunSamples.Hidden(truth, seen), _ => mean), what: machine);
        }
    }
}
