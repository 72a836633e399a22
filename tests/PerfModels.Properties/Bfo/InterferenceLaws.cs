using FsCheck;
using FsCheck.Fluent;
using PerfModels.Bfo;
using PerfModels.Formats;

namespace PerfModels.Properties.Bfo;

public class InterferenceLaws
{
    [Law]
    public Property CalibratingThenPredictingAPairReturnsItsMeasurement() => Prop.ForAll(MixCase.Any, mix =>
    {
        var pairs = mix.Matrix.Pairs();
        var runs = pairs.Select(pair => CoRunMeasurement.FromTime(pair.Job, 7 * pair.Slowdown, pair.Beside))
            .Concat(mix.Matrix.JobTypes.Select(job => CoRunMeasurement.FromTime(job, 7)));
        var matrix = CoRunCalibration.Fit(runs).Matrix.WithCorrection(new(CoRunCorrectionForm.HigherOrder, mix.Seed % 5 - 2));
        foreach (var pair in pairs) Expect.Close(pair.Slowdown, matrix.Predict(pair.Job, pair.Beside).Slowdowns[0], 1e-13);
    });

    [Law]
    public Property JobsWithNoOtherBusyCoreHaveSlowdownOne() => Prop.ForAll(MixCase.Any, mix =>
    {
        var machine = new CoRunMachine(mix.Matrix.WithCorrection(CoRunCorrection.JorgeWille), mix.Cores);
        foreach (var core in mix.Jobs.GroupBy(job => job.Core))
            Assert.All(machine.Predict(core).Slowdowns, slowdown => Assert.Equal(1, slowdown));
    });

    [Law]
    public Property TheOrderOfCoresIsIrrelevant() => Prop.ForAll(MixCase.Any, mix =>
    {
        int[] renamed = [.. Enumerable.Range(0, mix.Cores)];
        new Random(mix.Seed).Shuffle(renamed);
        var moved = mix.Machine.Predict(mix.Jobs.Select(job => new CoRunJob(job.Type, renamed[job.Core], job.Load)));
        Expect.Close(mix.Machine.Predict(mix.Jobs).Slowdowns.AsSpan(), moved.Slowdowns.AsSpan());
    });

    [Law]
    public Property AZeroMatrixScalesLinearly() => Prop.ForAll(MixCase.Any, mix =>
        Expect.Close(
            mix.Jobs.Sum(job => job.Load), new CoRunMachine(mix.MatrixWith(_ => 1), mix.Cores).Predict(mix.Jobs).Throughput, 1e-14));

    [Law]
    public Property TheOverheadEqualsTheDoubleSumOfEquationSeven() => Prop.ForAll(MixCase.Any, mix =>
    {
        var beta = new double?[mix.Matrix.Count, mix.Matrix.Count];
        foreach (var pair in mix.Matrix.Pairs())
            beta[mix.Matrix.IndexOf(pair.Job), mix.Matrix.IndexOf(pair.Beside)] = (pair.Slowdown - 1) / 2;
        var factors = new CouplingMatrix(mix.Matrix.JobTypes, beta);
        var terms = from a in mix.Jobs from b in mix.Jobs where a.Core != b.Core select a.Load * factors[a.Type, b.Type] * b.Load;
        Expect.Close(terms.Sum() ?? double.NaN, factors.LoadOf(mix.Jobs).OverheadLoad, absolute: 1e-11);
    });

    [Law(MaxTest = 400)]
    public Property TheVectorPathEqualsASumOverEveryTwoJobs() => Prop.ForAll(MixCase.Any, mix =>
    {
        var correction = new CoRunCorrection((CoRunCorrectionForm)(mix.Seed % 2), (mix.Seed % 7 - 3) / 4.0);
        InterferenceMatrix far = mix.Matrix.WithCorrection(correction), near = mix.MatrixWith(pair => 1.5 * pair.Slowdown);
        int groups = 1 + mix.Seed % 5;
        var machine = new CoRunMachine(far, mix.Cores);
        if (groups > 1) machine = machine.WithGroups(near, [.. Enumerable.Range(0, mix.Cores).Select(core => core % groups)]);

        double[] expected = [.. mix.Jobs.Select(job => Math.Max(1 + Felt(job, far, false) + Felt(job, near, true), far.LeastSlowdown))];
        double[] slowdowns = new double[mix.Jobs.Length];
        machine.Predict(
            [.. mix.Jobs.Select(job => far.IndexOf(job.Type))], [.. mix.Jobs.Select(job => job.Core)],
            [.. mix.Jobs.Select(job => job.Load)], slowdowns, new());
        Expect.Close(expected, slowdowns);
        Expect.Close(expected, machine.Predict(mix.Jobs).Slowdowns.AsSpan());

        double Felt(CoRunJob job, InterferenceMatrix matrix, bool sameGroup)
        {
            var others = mix.Jobs
                .Where(other => other.Core != job.Core && other.Load > 0)
                .Where(other => sameGroup == (groups > 1 && other.Core % groups == job.Core % groups)).ToList();
            return matrix.Correction.Factor(others.DistinctBy(other => other.Core).Count(), others.Sum(other => other.Load))
                * others.Sum(other => (matrix[job.Type, other.Type] - 1) * other.Load ?? double.NaN);
        }
    });

    [Law]
    public Property SavingLosesNothing() => Prop.ForAll(MixCase.Any, mix =>
    {
        var matrix = CoRunSamples.Mask(mix.Matrix, 0.5, mix.Seed).WithPairs([PairSlowdown.CannotCoRun("t0", "t1")]);
        matrix = matrix.WithEstimates(CoRunSamples.Hidden(mix.Matrix, matrix).Take(3));
        string saved = InterferenceFile.Format(matrix);
        Assert.Equal(matrix.ToCsv(), InterferenceFile.Parse(saved).ToCsv());
        Assert.Equal(saved, InterferenceFile.Format(InterferenceCsv.Parse(InterferenceCsv.Format(matrix))));
    });

    [Law(MaxTest = 30)]
    public Property CompletionKeepsWhatWasMeasuredAndFillsTheRest() => Prop.ForAll(MixCase.Any, mix =>
    {
        var seen = CoRunSamples.Mask(mix.Matrix, 0.3, mix.Seed).WithPairs(mix.Matrix.Pairs().Take(1));
        var completion = seen.Complete(new() { Folds = 0, Sweeps = 100, Seed = mix.Seed });
        Assert.True(completion.Matrix.IsComplete);
        Assert.Equal(seen.Pairs(), completion.Matrix.Pairs());
        Assert.All(
            completion.Matrix.Pairs(PairStatus.Estimated),
            pair => Assert.True(completion.IntervalOf(pair.Job, pair.Beside).Contains(pair.Slowdown)));
    });
}
