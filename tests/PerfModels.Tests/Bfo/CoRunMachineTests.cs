using PerfModels.Bfo;

namespace PerfModels.Tests.Bfo;

public class CoRunMachineTests
{
    [Fact]
    public void JobsFeelTheLoadsOnOtherCoresOnly()
    {
        var prediction = new CoRunMachine(Matrices.Three, 4).Predict(new("a", 3, 0.5), new("c", 0, 0.8), new("b", 3, 0.25));

        Expect.Close([1 + 0.1 * 0.8, 1 + 0.25, 1 - 0.1 * 0.8], prediction.Slowdowns.AsSpan());
        Expect.Close(0.5 / 1.08 + 0.8 / 1.25 + 0.25 / 0.92, prediction.Throughput);
        Assert.False(prediction.Extrapolates);
        Assert.True(Matrices.Three.Predict("a", "b", "c").Extrapolates);
        Assert.Equal(0, Matrices.Three.Predict().Throughput);
    }

    [Fact]
    public void TwoCoresUseTheMatrixOfTheSmallestGroupThatHoldsBoth()
    {
        var machine = new CoRunMachine(Matrices.Uniform(1.01), 8)
            .WithGroups(Matrices.Uniform(1.5), [0, 1, 2, 3, 0, 1, 2, 3])
            .WithGroups(Matrices.Uniform(1.1), [7, 7, -1, -1, 7, 7, -1, -1]);

        Expect.Close([1.61, 1.61, 1.21, 1.03], machine.Predict(new("a", 0), new("a", 4), new("a", 1), new("a", 2)).Slowdowns.AsSpan());
        Expect.Refused<ArgumentException>(() => machine.WithGroups(Matrices.Uniform(2), coresPerGroup: 4), "must nest");
        Expect.Refused<ArgumentException>(() => machine.WithGroups(Matrices.Three, coresPerGroup: 8), "'b'");
    }

    [Fact]
    public void GainsNeverAddUpToZero()
    {
        var prediction = Matrices.Uniform(0.6).Predict("a", "a", "a", "a");

        Assert.All(prediction.Slowdowns, slowdown => Assert.Equal(0.1, slowdown));
        Assert.Contains("raised", Assert.Single(prediction.Warnings), StringComparison.Ordinal);
        Assert.Empty(Matrices.Uniform(0.01).Predict("a", "a").Warnings);
    }

    [Fact]
    public void SaysWhenItRestsOnAnEstimate()
    {
        var matrix = InterferenceMatrix.Calibrate([new("a", "b", 2), new("b", "a", 2)]).WithEstimates([new("a", "a", 1.5)]);
        Assert.False(matrix.Predict("a", "b").UsesEstimates);
        Assert.True(matrix.Predict("a", "a").UsesEstimates);
    }

    [Fact]
    public void RefusesImpossibleMixes()
    {
        var machine = new CoRunMachine(Matrices.Three.WithPairs([PairSlowdown.CannotCoRun("a", "b")]), 2);

        Expect.Refused<ArgumentException>(() => machine.Predict(new("a", 1, 0.7), new("c", 1, 0.4)), "core 1", "1.1");
        Expect.Refused<ArgumentException>(() => machine.Predict(new("a", 1, 0.5), new("b", 1, 0.5)), "cannot run together");
        Expect.Refused<ArgumentException>(() => machine.Predict(new CoRunJob("a", 2)), "from 0 to 1");
        Expect.Refused<ArgumentException>(() => machine.Predict([3], [0], [1], new double[1], new()), "types[0]");
        Expect.Refused<ArgumentException>(() => machine.Predict([0], [0], [double.NaN], new double[1], new()), "loads[0]");
        Expect.Refused<ArgumentException>(() => machine.Predict([0, 1], [0, 1], [1, 1], new double[2], new()), "cannot run together");
    }

    [Fact]
    public void AWarmPredictionAllocatesNothing()
    {
        var flat = new CoRunMachine(Matrices.Three.WithCorrection(CoRunCorrection.JorgeWille), 4);
        var workspace = new CoRunWorkspace();
        int[] types = [0, 1, 2], cores = [3, 0, 1];
        double[] loads = [1, 0.5, 1], slowdowns = new double[3];

        foreach (var machine in new[] { flat, flat.WithGroups(Matrices.Three.WithPairs([PairSlowdown.CannotCoRun("a", "a")]), 2) })
            Assert.Equal(0, Allocation.BytesPerCall(() => machine.Predict(types, cores, loads, slowdowns, workspace)));
    }
}
