using PerfModels.ForkJoin;
using static PerfModels.ForkJoin.TaskFlow;
using static PerfModels.Tests.ForkJoin.Systems;

namespace PerfModels.Tests.ForkJoin;

public class AnalyticTests
{
    [Fact]
    public void TooManyThreadsOnSharedCoresAreRefused()
    {
        var model = new ForkJoinModel([new("big", 1 << 18)], [TaskClass.Closed("jobs", 100).Run("big", Steps.Parallel(1, 1 << 17))]);
        Expect.Refused<LimitExceededException>(() => model.Solve(), "'big.cpu'", "Simulate", "ForkJoinOptions.Mva.MaxSteps");
        Assert.Throws<OperationCanceledException>(() => model.Solve(cancellationToken: new(canceled: true)));
    }

    [Theory]
    [InlineData(8, 3)]
    [InlineData(4, 10)]
    [InlineData(384, 384)]
    [InlineData(384, 100_000)]
    public void AJobAloneTakesAHarmonicTail(int cores, int threads)
    {
        double expected = 0.5 * (Harmonic(Math.Min(cores, threads)) + (double)Math.Max(0, threads - cores) / cores);
        ForkJoinModel[] models =
        [
            Closed(Cpu(cores), Steps.Parallel(0.5, threads)),
            .. Enum.GetValues<GpuAdmission>().Select(admission => Closed(Cpu(1).WithGpu(cores, 2, admission), Steps.Gpu(1, threads))),
        ];
        foreach (var result in models.Select(model => model.Solve()))
        {
            Assert.True(result.IsExact);
            Expect.Close(expected, result.Response());
        }
    }

    [Fact]
    public void TheLongerOfTwoThreadsHasItsClosedForm()
    {
        double Longer(TimeDistribution shape) => Closed(Cpu(2), Steps.Parallel(1, 2, shape)).Solve().Response();
        Expect.Close(1.375, Longer(TimeDistribution.Erlang(2)));
        Expect.Close(1.25, Longer(TimeDistribution.Empirical(1, 3)));
        Expect.Close(
            2 * MathNet.Numerics.Distributions.Normal.CDF(0, 1, Math.Sqrt(Math.Log(10) / 2)), Longer(TimeDistribution.LogNormal(3)));
    }

    [Theory]
    [MemberData(nameof(Shapes), MemberType = typeof(Systems))]
    public void AJobAloneIsExactForEveryShape(string shape)
    {
        var node = Cpu(4).WithCoreSpeeds(1.5, 1.2, 1).WithGpu(16).WithParallelQueues(3);
        var model = Closed(node, Steps.Parallel(1, 7, Shape(shape)).Gpu(1, 12, Shape(shape)).Branches([1, 0.5, 0.8], Shape(shape)));
        ExpectCovers(model.Solve(), model.Simulate(new() { Precision = 0.01 }));
    }

    [Theory]
    [MemberData(nameof(Shapes), MemberType = typeof(Systems))]
    public void AnOpenDiskMeetsPollaczekKhinchine(string shape)
    {
        var model = new ForkJoinModel(
            [Cpu(1)], [TaskClass.Open("a", 0.3).Run("n", Steps.Io(2, Shape(shape))), TaskClass.Open("b", 3.5).Run("n", Steps.Io(0.1))]);
        double wait = (0.3 * 4 * (1 + Math.Pow(Shape(shape).CoefficientOfVariation, 2)) + 3.5 * 0.02) / (2 * 0.05);
        Expect.Close([2 + wait, 0.1 + wait], [.. model.Solve().Classes.Select(found => found.ResponseTime)], 1e-4);
    }

    [Fact]
    public void ClassesWhoseTimesDifferByFourOrdersOfMagnitudeStillSettle()
    {
        TaskClass[] classes = [TaskClass.Open("a", 0.001).Run("n", Steps.Io(300)), TaskClass.Open("b", 10).Run("n", Steps.Io(0.02))];
        var result = new ForkJoinModel([Cpu(1)], classes).Solve();
        Assert.True(result.Converged);
        Expect.Close(300 + (0.3 * 300 + 0.2 * 0.02) / 0.5, result.Response(), 1e-4);
    }

    [Fact]
    public void AnOpenPoolInHeavyTrafficHoldsTheWorkOfAnyOtherDiscipline()
    {
        // Pollaczek-Khinchine gives the work present, and a job in a long queue has 8 / H(8) threads of 1 s left on average.
        double work = 0.999 * 4.5 / 0.001;
        Expect.Close(work * Harmonic(8) / 8, Open(Cpu(1), Steps.Parallel(1, 8), 0.999 / 8).Solve().Resource("n.cpu").QueueLength, 0.01);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.999)]
    public void TwoOpenBranchesMeetNelsonAndTantawi(double load) =>
        Expect.Close((12 - load) / 8 / (1 - load), Open(Cpu(0).WithParallelQueues(2), Steps.Branches([1, 1]), load).Solve().Response());

    [Fact]
    public void SingleThreadsOnLoadDependentCoresAreExact()
    {
        var model = new ForkJoinModel(
            [Cpu(3).WithCoreSpeeds(1.4, 1.1, 0.6).WithGpu(2)],
            [TaskClass.Closed("a", 3, 2).Run("n", Steps.Serial(1).Io(0.2).Serial(0.5)),
                TaskClass.Closed("b", 2).Run("n", Steps.Serial(0.3).Io(0.2).Gpu(1, 1))]);
        ForkJoinResult analytic = model.Solve(), chain = model.SolveMarkovChain();
        Assert.True(analytic.IsExact);
        Expect.Close(Figures(chain), Figures(analytic));

        static double[] Figures(ForkJoinResult result) =>
        [
            .. result.Classes.SelectMany(found => found.Steps.Select(step => step.Time)),
            .. result.Resources.SelectMany(found => new[] { found.QueueLength, found.Threads, found.Utilization }),
            result.Resource("n.cpu", "b").Utilization,
        ];
    }

    [Fact]
    public void AMixedModelWithProductFormIsExact()
    {
        var model = new ForkJoinModel(
            [Cpu(4).WithCoreSpeeds(1, 0.9, 0.8)],
            [TaskClass.Open("a", 1.5).Run("n", Steps.Serial(1, TimeDistribution.Erlang(3)).Io(0.2)),
                TaskClass.Closed("b", 3, 1).Run("n", Steps.Io(0.2).Serial(2))]);
        ExpectCovers(model.Solve(), model.Simulate(new() { Precision = 0.01 }));
    }

    [Fact]
    public void WhatIsApproximatedIsSaid()
    {
        var result = Pair(TaskClass.Open("a", 1, TimeDistribution.Erlang(2)), ShortestQueue(Start, "x", "y")).Solve();
        Assert.False(result.IsExact);
        Assert.Contains("shortest-queue routing of class 'a'", result.ToString(), StringComparison.Ordinal);
        Assert.Contains("not Poisson", result.ToString(), StringComparison.Ordinal);
        Assert.Equal(["'server.cpu' is approximated: jobs fork there."], ForkJoinExamples.MultiThreaded(2, 4).Solve().Warnings);
        Assert.False(Closed(Cpu(1).WithGpu(4), Steps.Gpu(1, 9, TimeDistribution.Erlang(2))).Solve().IsExact);
        Assert.False(ForkJoinExamples.CpuAndGpu(5, 5).Solve(new() { MaxIterations = 1 }).Converged);
    }

    [Fact]
    public void ClassesWithoutJobsGiveZeros()
    {
        var model = ForkJoinExamples.CpuAndGpu(0, 0);
        foreach (var result in new[] { model.Solve(), model.SolveMarkovChain(), model.Simulate() })
            Assert.All(result.Classes, found => Assert.Equal((0, 0), (found.ResponseTime, found.Throughput)));
        Assert.Equal(0, ForkJoinExamples.CpuAndGpu(0, 3).Solve().Resource("server.io").Utilization);
    }

    [Theory]
    [InlineData(2, GpuAdmission.ThreadPerCore)]
    [InlineData(7, GpuAdmission.OneClass)]
    public void FigureTenIsCloseToItsSimulation(int cpuJobs, GpuAdmission admission)
    {
        var model = ForkJoinExamples.CpuAndGpu(cpuJobs, 10 - cpuJobs, admission: admission);
        foreach (var (analytic, simulated) in model.Solve().Classes.Zip(model.Simulate(new() { Jobs = 100, Precision = 0.04 }).Classes))
            Expect.Close(simulated.ResponseTime, analytic.ResponseTime, 0.08);
    }

    [Fact]
    public void ThousandsOfJobsSaturateTheCores() =>
        Expect.Close(64 / 16.5,
            Closed(Cpu(64), Steps.Io(0.01).Serial(0.5).Parallel(1, 16), jobs: 5000, thinkTime: 3).Solve().Classes[0].Throughput, 1e-6);
}
