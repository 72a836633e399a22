using PerfModels.ForkJoin;
using PerfModels.Formats;

namespace PerfModels.Tests.Manual;

public class ForkJoinPage
{
    [Fact]
    public void ThreeSolvers()
    {
        var server = new ComputeNode("server", cores: 8);
        var render = new Workload().Io(0.05).Serial(0.2).Parallel(0.5, threads: 8);
        var model = new ForkJoinModel([server], [TaskClass.Closed("render", population: 3, thinkTime: 1).Run("server", render)]);

        ForkJoinResult result = model.Solve();
        double seconds = result.Class("render").ResponseTime; // 1.76
        double busy = result.Resource("server.cpu").Utilization; // 0.57

        double exact = model.SolveMarkovChain().Class("render").ResponseTime; // 1.76
        double tail = model.Simulate(new() { Precision = 0.01 }).Class("render").ResponseTimePercentile(0.99); // about 3.9

        Expect.Close([1.76, 0.57, 1.76], [seconds, busy, exact], 0, 0.005);
        Expect.Close(3.9, tail, 0.05);

        string json = ForkJoinFile.Format(model);
        ForkJoinModel copy = ForkJoinFile.Parse(json);

        Assert.Equal(seconds, copy.Solve().Class("render").ResponseTime);
    }

    [Fact]
    public void Flows()
    {
        var query = new Workload().Serial(0.01).Parallel(0.02, threads: 4, TimeDistribution.LogNormal(0.5));
        var requests = TaskClass.Open("requests", arrivalRate: 40)
            .Run("a", query).Run("b", query).Run("disks", new Workload().Branches([0.01, 0.01]))
            .WithFlows(
                TaskFlow.ShortestQueue(TaskFlow.Start, "a", "b"),
                TaskFlow.Direct("a", "disks"),
                TaskFlow.Direct("b", "disks"),
                TaskFlow.Probabilistic("disks", ("a", 0.1), (TaskFlow.End, 0.9)));
        var cluster = new ForkJoinModel([new("a", 4), new("b", 4), new ComputeNode("disks", 0).WithParallelQueues(2)], [requests]);

        Expect.Close(0.4 / 0.9, cluster.Solve().Resource("disks.queues").Utilization);
    }

    [Fact]
    public void Fitting()
    {
        var work = new Workload().Serial(1).Parallel(10, threads: 1);
        var guess = new ForkJoinModel([new("server", cores: 8)], [TaskClass.Closed("render", 1, thinkTime: 1).Run("server", work)]);
        (int Jobs, int Threads, double Seconds)[] runs = [(1, 1, 14.1), (1, 4, 8.2), (1, 8, 6.1), (4, 4, 8.5), (4, 8, 7.5), (6, 8, 9.8)];

        ForkJoinFit fit = guess.Fit(
            [ForkJoinUnknown.Demand("render", "server", step: 0), ForkJoinUnknown.Demand("render", "server", step: 1)],
            runs.Select(run => new ForkJoinMeasurement(
                guess.WithPopulation("render", run.Jobs).WithThreads("render", "server", step: 1, run.Threads), "render", run.Seconds)));
        double serial = fit.Estimates[0].Value, parallel = fit.Estimates[1].Value; // about 2 s and 12 s

        // The runs are the Markov chain's answers for those demands, each moved by under 1%.
        Expect.Close([2.0, 12.0], [serial, parallel], 0.03);
    }
}
