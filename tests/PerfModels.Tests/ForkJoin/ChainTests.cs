using PerfModels.ForkJoin;
using static PerfModels.ForkJoin.TaskFlow;
using static PerfModels.Tests.ForkJoin.Systems;

namespace PerfModels.Tests.ForkJoin;

public class ChainTests
{
    [Fact]
    public void ShortestQueueRoutingKeepsTwoJobsApart()
    {
        var result = Pair(TaskClass.Closed("a", 2, 0.3), ShortestQueue(Start, "x", "y")).SolveMarkovChain();
        Expect.Close(1, result.Response());
        Assert.Equal(4, result.States);
    }

    [Fact]
    public void RoundRobinSplitsVisitsEvenlyAndBeatsChance()
    {
        var owner = TaskClass.Closed("a", 3, 2);
        var inTurn = Pair(owner, RoundRobin(Start, "x", "y"), speedOfY: 1.5).SolveMarkovChain();
        Expect.Close([0.5, 0.5], [.. inTurn.Classes[0].Steps.Select(step => step.Visits)]);
        Assert.True(inTurn.Response() < Pair(owner, Random(Start, "x", "y"), speedOfY: 1.5).SolveMarkovChain().Response());
    }

    [Fact]
    public void AGpuThatAdmitsOneClassRunsTwoLoneJobsOneAfterTheOther()
    {
        var model = new ForkJoinModel(
            [Cpu(1).WithGpu(8, admission: GpuAdmission.OneClass)],
            [TaskClass.Closed("a", 1).Run("n", Steps.Gpu(1, 3)), TaskClass.Closed("b", 1).Run("n", Steps.Gpu(2, 2))]);
        Assert.All(model.SolveMarkovChain().Classes, found => Expect.Close(Harmonic(3) + 2 * Harmonic(2), found.ResponseTime));
        Expect.Close(Harmonic(3), model.WithNode(Cpu(1).WithGpu(8)).SolveMarkovChain().Response());
    }

    [Fact]
    public void AThousandJobsMakeAThousandAndOneStates()
    {
        var result = Closed(Cpu(1), Steps.Io(1), jobs: 1000, thinkTime: 10).SolveMarkovChain();
        Assert.Equal(1001, result.States);
        Expect.Close(990, result.Response());
    }

    [Fact]
    public void WhatTheChainCannotDoIsNamed()
    {
        Expect.Refused<NotSupportedException>(() => Open(Cpu(1), Steps.Serial(1), 0.5).SolveMarkovChain(), "class 'a' is open", "Simulate");
        Expect.Refused<NotSupportedException>(
            () => Closed(Cpu(1), Steps.Io(1, TimeDistribution.Erlang(3))).SolveMarkovChain(), "a/n/0", "Erlang(3)");
        Expect.Refused<LimitExceededException>(
            () => Closed(Cpu(8), Steps.Parallel(1, 64), jobs: 50).SolveMarkovChain(), "200,000", "MaxStates");
        var small = Closed(Cpu(2), Steps.Io(1).Parallel(1, 3), jobs: 2, thinkTime: 1);
        Assert.Equal(15, small.SolveMarkovChain(new() { MaxStates = 15 }).States);
        Expect.Refused<LimitExceededException>(() => small.SolveMarkovChain(new() { MaxStates = 14 }), "limit is 14");
        Expect.Refused<OperationCanceledException>(() => small.SolveMarkovChain(cancellationToken: new(canceled: true)));
        Expect.Refused<InvalidOperationException>(() => small.SolveMarkovChain().Classes[0].ResponseTimePercentile(0.5), "Simulate");
    }
}
