using PerfModels.ForkJoin;
using static PerfModels.ForkJoin.ForkJoinUnknown;
using static PerfModels.Tests.ForkJoin.Systems;

namespace PerfModels.Tests.ForkJoin;

public class FitTests
{
    [Fact]
    public void DemandsAreRecoveredFromNoisySimulationsOverJobsAndThreads()
    {
        ForkJoinModel truth = Closed(Cpu(8), Steps.Io(0.1).Serial(2).Parallel(12, 1), thinkTime: 1),
        guess = Closed(Cpu(8), Steps.Io(0.1).Serial(7).Parallel(3, 1), thinkTime: 1);
        var measurements =
            from jobs in (int[])[1, 2, 4, 8]
            from threads in (int[])[1, 4, 16]
            select new ForkJoinMeasurement(
                Vary(guess, jobs, threads), "a", Vary(truth, jobs, threads).Simulate(new() { Seed = 100 * jobs + threads }).Response());
        var fit = guess.Fit([Demand("a", "n", 1), Demand("a", "n", 2)], measurements);

        Assert.True(fit.Converged);
        Assert.Empty(fit.Indistinguishable);
        Expect.Close([2, 12], [.. fit.Estimates.Select(estimate => estimate.Value)], 0.08);
        Assert.InRange(fit.Error, 0.05, 3);
        Assert.InRange(fit.CrossValidatedError ?? 0, fit.Error, 4);
        Expect.Close(fit.Estimates[1].Value, fit.Model.Network.SubClasses[2].Step.Demand);

        static ForkJoinModel Vary(ForkJoinModel model, int jobs, int threads) =>
            model.WithPopulation("a", jobs).WithThreads("a", "n", 2, threads);
    }

    [Fact]
    public void GpuAndCpuDemandsAreRecoveredOverThePopulationMix()
    {
        var measurements =
            from cpuJobs in (int[])[2, 5, 8]
            let conditions = ForkJoinExamples.CpuAndGpu(cpuJobs, 10 - cpuJobs)
            from found in ForkJoinExamples.CpuAndGpu(cpuJobs, 10 - cpuJobs, 1.2, 0.2)
                .Simulate(new() { Precision = null, Jobs = 40, WarmUpJobs = 10 }).Classes
            select new ForkJoinMeasurement(conditions, found.Name, found.ResponseTime);
        var fit = ForkJoinExamples.CpuAndGpu(5, 5)
            .Fit([Demand("cpu", "server", 2), Demand("gpu", "server", 1)], measurements, new() { RelativeErrors = false });
        Expect.Close([1.2, 0.2], [.. fit.Estimates.Select(estimate => estimate.Value)], 0.08);
    }

    [Fact]
    public void LoadDependentSpeedsAreRecoveredFromTheChain()
    {
        ForkJoinModel truth = Closed(Cpu(4).WithCoreSpeeds(1, 0.9, 0.6), Steps.Serial(2), thinkTime: 1),
        guess = Closed(Cpu(4).WithCoreSpeeds(1, 1, 1), Steps.Serial(1), thinkTime: 1);
        var fit = guess.Fit([Demand("a", "n", 0), CoreSpeed("n", 2), CoreSpeed("n", 3)], OverJobs(truth, guess));
        Expect.Close([2, 0.9, 0.6], [.. fit.Estimates.Select(estimate => estimate.Value)], 1e-4);
    }

    [Fact]
    public void ABranchAndAThinkTimeCanBeFitted()
    {
        var node = Cpu(0).WithParallelQueues(2);
        ForkJoinModel truth = Closed(node, Steps.Branches([1, 2]), thinkTime: 5),
        guess = Closed(node, Steps.Branches([1, 1]), thinkTime: 2);
        var fit = guess.Fit([BranchDemand("a", "n", 0, 1), ThinkTime("a")], OverJobs(truth, guess));
        Expect.Close([2, 5], [.. fit.Estimates.Select(estimate => estimate.Value)], 0.08);
    }

    [Fact]
    public void TheSearchStepsBackFromOverload()
    {
        var guess = Open(Cpu(1), Steps.Serial(0.9), 1);
        var fit = guess.Fit([Demand("a", "n", 0)], [new(guess, "a", 0.99 / 0.01), new(guess.WithArrivalRate("a", 0.5), "a", 0.99 / 0.505)]);
        Expect.Close(0.99, fit.Estimates[0].Value, 1e-5);
    }

    [Fact]
    public void UnknownsThatTradeOffAreNamed()
    {
        ForkJoinModel truth = Closed(Cpu(2), Steps.Serial(2).Parallel(3, 1), thinkTime: 4),
        guess = Closed(Cpu(2), Steps.Serial(1).Parallel(1, 1), thinkTime: 4);
        var fit = guess.Fit([Demand("a", "n", 0), Demand("a", "n", 1)], OverJobs(truth, guess));
        Assert.Equal([("demand of a/n/0", "demand of a/n/1")], fit.Indistinguishable);
        Assert.Contains("cannot tell", fit.ToString(), StringComparison.Ordinal);
        Expect.Close(5, fit.Estimates.Sum(estimate => estimate.Value), 1e-4);
    }

    [Fact]
    public void BadUnknownsAndMeasurementsAreNamed()
    {
        var model = Closed(Cpu(2), Steps.Serial(1));
        ForkJoinMeasurement[] one = [new(model, "a", 1)];
        Expect.Refused<ArgumentException>(() => model.Fit([Demand("a", "n", 1)], one), "step of class 'a' on node 'n' is 1");
        Expect.Refused<ArgumentException>(() => model.Fit([ThinkTime("a")], one), "first guess of the think time of a is 0");
        Expect.Refused<ArgumentException>(() => model.Fit([CoreSpeed("n", 2)], one), "WithCoreSpeeds");
        Expect.Refused<ArgumentException>(() => model.Fit([Demand("a", "n", 0), Demand("a", "n", 0)], one), "used twice");
        Expect.Refused<ArgumentException>(
            () => model.Fit([Demand("a", "n", 0)], [new(ForkJoinExamples.SingleThreaded(1), "jobs", 1)]), "no class 'a'");
        Expect.Refused<ArgumentException>(() => new ForkJoinMeasurement(model.WithPopulation("a", 0), "a", 1), "no jobs");
    }

    private static IEnumerable<ForkJoinMeasurement> OverJobs(ForkJoinModel truth, ForkJoinModel guess) =>
        Enumerable.Range(1, 6).Select(jobs =>
            new ForkJoinMeasurement(guess.WithPopulation("a", jobs), "a", truth.WithPopulation("a", jobs).SolveMarkovChain().Response()));
}
