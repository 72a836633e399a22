using PerfModels.ForkJoin;
using static PerfModels.ForkJoin.TaskFlow;
using static PerfModels.Tests.ForkJoin.Systems;

namespace PerfModels.Tests.ForkJoin;

public class SimulatorTests
{
    [Theory]
    [InlineData("exponential", 1)]
    [InlineData("deterministic", 0)]
    [InlineData("erlang", 0.25)]
    [InlineData("hyperexponential", 4)]
    [InlineData("lognormal", 0.49)]
    [InlineData("empirical", 1.375)]
    public void OneServerMeetsPollaczekKhinchineAndSharingIgnoresTheShape(string shape, double squaredVariation)
    {
        var inOrder = Open(Cpu(1), Steps.Io(2, Shape(shape)), 0.25).Simulate(new() { Precision = 0.03 }).Classes[0];
        ExpectCovers(2 + (1 + squaredVariation), inOrder.ResponseTime, inOrder.ResponseTimeMargin);
        var shared = Open(Cpu(1), Steps.Serial(2, Shape(shape)), 0.25).Simulate(new() { Precision = 0.03 }).Classes[0];
        ExpectCovers(4, shared.ResponseTime, shared.ResponseTimeMargin);
    }

    [Theory]
    [InlineData(GpuAdmission.ThreadPerCore)]
    [InlineData(GpuAdmission.OneClass)]
    public void ItAgreesWithTheChainOnAGpuAndLoadDependentCores(GpuAdmission admission)
    {
        var model = new ForkJoinModel(
            [Cpu(3).WithCoreSpeeds(2, 1.5, 1.2).WithGpu(3, 2, admission)],
            [TaskClass.Closed("a", 2, 1).Run("n", Steps.Serial(0).Parallel(1, 2).Gpu(0.4, 8)),
                TaskClass.Closed("b", 2).Run("n", Steps.Io(0.3).Gpu(1, 2).Serial(1))]);
        ExpectCovers(model.SolveMarkovChain(), model.Simulate(new() { Precision = 0.01 }));
    }

    [Fact]
    public void ItAgreesWithTheChainOnEveryKindOfFlowAndOnSharedBranches()
    {
        var owner = TaskClass.Closed("a", 3, 0.5).Run("x", Steps.Serial(1)).Run("y", Steps.Io(0.5)).Run("z", Steps.Branches([0.4, 0, 0.6]))
            .WithFlows(ShortestQueue(Start, "x", "y"), RoundRobin("x", "z", End), Probabilistic("y", ("z", 0.3), (End, 0.7)),
                Random("z", "x", End));
        var model = new ForkJoinModel(
            [new("x", 1), new("y", 1), new ComputeNode("z", 0).WithParallelQueues(3)],
            [owner, TaskClass.Closed("b", 1, 1).Run("z", Steps.Branches([0.2, 0.5, 0.1]))]);
        ExpectCovers(model.SolveMarkovChain(), model.Simulate(new() { Precision = 0.01 }));
    }

    [Fact]
    public void PercentilesOfAnExponentialResponseAreItsLogarithms()
    {
        var found = Open(Cpu(1), Steps.Io(1), 0.5).Simulate(new() { Precision = 0.01 }).Classes[0];
        foreach (double fraction in new[] { 0.1, 0.5, 0.95, 0.99 })
            Expect.Close(-2 * Math.Log(1 - fraction), found.ResponseTimePercentile(fraction), 0.04);
        Expect.Refused<ArgumentException>(() => found.ResponseTimePercentile(99), "from 0 to 1");
    }

    [Fact]
    public void ADeterministicModelGivesItsOneAnswer()
    {
        var result = Closed(Cpu(2).WithGpu(384),
            Steps.Parallel(1, 3, TimeDistribution.Deterministic).Gpu(0.1, 1000, TimeDistribution.Deterministic)).Simulate();
        Assert.True(result.Converged);
        Expect.Close([1.8, 1.8, 1.8],
            [result.Response(), result.Classes[0].ResponseTimePercentile(0), result.Classes[0].ResponseTimePercentile(1)]);
    }

    [Fact]
    public void AHundredThousandGpuThreadsTakeFewEvents()
    {
        var result = Closed(Cpu(1).WithGpu(384), Steps.Gpu(1, 100_000)).Simulate(new() { Jobs = 50, WarmUpJobs = 0, Precision = null });
        ExpectCovers((100_000 - 384) / 384.0 + Harmonic(384), result.Response(), result.Classes[0].ResponseTimeMargin);
        Assert.InRange(result.Events, 1, 10 * 50 * 400);
    }

    [Fact]
    public void TheResultDependsOnTheSeedAndNotOnTheThreads()
    {
        string Run(int seed, int threads) =>
            string.Concat(ForkJoinExamples.MultiThreaded(3, 4).Simulate(new() { Seed = seed, MaxDegreeOfParallelism = threads }).ToTables()
                .Select(table => table.ToCsv()));
        Assert.Equal(Run(7, 1), Run(7, 4));
        Assert.NotEqual(Run(7, 1), Run(8, 1));
    }

    [Fact]
    public void ItRunsToTheRequestedPrecisionOrSaysThatItDidNot()
    {
        var model = Open(Cpu(1), Steps.Io(1), 0.5);
        var precise = model.Simulate(new() { Precision = 0.015 });
        Expect.AtMost(precise.Classes[0].ResponseTimeMargin, 0.015 * precise.Response());
        var cutShort = model.Simulate(new() { Precision = 1e-4, MaxEvents = 100_000 });
        Assert.True(cutShort is { Converged: false, Events: 100_000 });
        Assert.Contains("MaxEvents", cutShort.Warnings[^1], StringComparison.Ordinal);
    }

    [Fact]
    public void TheWarmUpRemovesTheEmptyStart()
    {
        // At 90% load the mean response is 10, and the first hundred jobs see about half of that.
        var model = Open(Cpu(1), Steps.Io(1), 0.9);
        var options = new ForkJoinSimulationOptions { Replications = 200, Jobs = 100, Precision = null };
        Assert.InRange(model.Simulate(options with { WarmUpJobs = 0 }).Response(), 4, 7);
        var warmed = model.Simulate(options).Classes[0];
        ExpectCovers(10, warmed.ResponseTime, warmed.ResponseTimeMargin);
    }

    [Fact]
    public void LongerRunsAllocateNoMore()
    {
        var model =
            Closed(Cpu(4).WithGpu(8), Steps.Io(0.1).Parallel(1, 6, TimeDistribution.LogNormal(1)).Gpu(1, 20), jobs: 2, thinkTime: 1);
        double Bytes(long jobs) =>
            Allocation.BytesPerCall(() =>
                model.Simulate(new() { Jobs = jobs, Replications = 2, WarmUpJobs = 500, Precision = null, MaxDegreeOfParallelism = 1 }), 1);
        Expect.AtMost(Bytes(5000), Bytes(500) + 1024);
    }

    [Fact]
    public void LimitsAndCancellationStopIt()
    {
        var model = Closed(Cpu(1), Steps.Parallel(1, 1000, TimeDistribution.Erlang(2)));
        Expect.Refused<LimitExceededException>(() => model.Simulate(new() { MaxPresent = 999 }), "threads at 'n.cpu'", "MaxPresent");
        Expect.Refused<LimitExceededException>(() => model.WithPopulation("a", int.MaxValue).Simulate(), "jobs", "MaxPresent");
        Expect.Refused<LimitExceededException>(() => model.Simulate(new() { MaxEvents = 100 }), "class 'a'", "MaxEvents");
        Expect.Refused<NotSupportedException>(() => Closed(Cpu(1), Steps.Io(1e-6), thinkTime: 1e9).Simulate(), "class 'a'", "clock");
        Expect.Refused<OperationCanceledException>(() => model.Simulate(cancellationToken: new(canceled: true)));
    }
}
