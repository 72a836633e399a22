using PerfModels.ForkJoin;
using PerfModels.Numerics;

namespace PerfModels.Benchmarks.ForkJoin;

internal sealed class ForkJoinScorecard : IScorecardArea
{
    private static readonly ForkJoinSimulationOptions ToOnePercent = new() { Precision = 0.01, MaxDegreeOfParallelism = 1 };

    // Seconds for each CPU thread and each GPU thread: CPU-bound, GPU-bound and balanced.
    private static readonly (double Cpu, double Gpu)[] Demands = [(2, 0.1), (0.1, 2), (0.5, 0.5)];

    public string Name => "forkjoin";

    public void Measure()
    {
        double[] errors = [.. ForkJoinReference.All.Where(each => each.Family is "fork-join-pool" or "fork-join-queues")
            .SelectMany(each => each.AnalyticErrors())];
        Scorecard.Print("forkjoin.reference.mean_error", errors.Average());
        Scorecard.Print("forkjoin.reference.max_error", errors.Max());
        MeasureFigureTen();
        MeasureSimulator();
    }

    private static void MeasureFigureTen()
    {
        ForkJoinModel[] models =
            [.. from demand in Demands from cpuJobs in Enumerable.Range(1, 9) select ForkJoinExamples.CpuAndGpu(
                cpuJobs, 10 - cpuJobs, demand.Cpu, demand.Gpu)];
        Timing.WarmUp(() => Array.ForEach(models, model => model.Solve()), seconds: 1.5);
        Timing.WarmUp(() => models[0].Simulate(ToOnePercent with { Precision = null }));
        List<double> errors = [];
        double simulating = 0, solving = 0;
        foreach (var model in models)
        {
            ForkJoinResult analytic = model.Solve(), simulated = analytic;
            simulating += Timing.BestSeconds(() => simulated = model.Simulate(ToOnePercent), trials: 1);
            solving += Timing.BestSeconds(() => model.Solve(), calls: 10);
            errors.AddRange(
                analytic.Classes.Zip(
                    simulated.Classes, (ours, truth) => Math.Abs(ErrorMeasures.PercentageError(truth.ResponseTime, ours.ResponseTime))));
        }
        Scorecard.Print("forkjoin.gpu.mean_error", errors.Average());
        Scorecard.Print("forkjoin.analytic.speedup", simulating / solving);
        (solving, simulating) = (solving / models.Length, simulating / models.Length);
        Console.Error.WriteLine(FormattableString.Invariant(
            $"Figure 10: worst error {errors.Max():F1}%; {1e6 * solving:F0} us to solve and {1e3 * simulating:F0} ms to simulate."));
    }

    // The worse of two ways to have that many threads runnable: as many jobs, and as the separately timed threads of ten jobs.
    private static void MeasureSimulator()
    {
        Func<int, ForkJoinModel>[] shapes =
        [
            threads => Pool(jobs: threads, new Workload().Serial(1)),
            threads => Pool(jobs: 10, new Workload().Parallel(1, threads / 10, TimeDistribution.LogNormal(0.05))),
        ];
        double growth = 0, bytes = 0;
        foreach (var shape in shapes)
        {
            ForkJoinModel few = shape(100), many = shape(10_000);
            growth = Math.Max(growth, Timing.Ratio(() => Simulate(many, 1_000_000), () => Simulate(few, 1_000_000), trials: 1));
            double extra =
                Allocation.BytesPerCall(() => Simulate(many, 1_000_000), 1) - Allocation.BytesPerCall(() => Simulate(many, 500_000), 1);
            bytes = Math.Max(bytes, extra / 500_000);
        }
        Scorecard.Print("forkjoin.simulator.growth", growth);
        Scorecard.Print("forkjoin.simulator.bytes", bytes);
    }

    private static ForkJoinModel Pool(int jobs, Workload workload) =>
        new([new("server", 8)], [TaskClass.Closed("jobs", jobs).Run("server", workload)]);

    private static void Simulate(ForkJoinModel model, long events) =>
        Scorecard.CheckAgreement("Events", events, model.Simulate(
            new() { Replications = 2, WarmUpJobs = 0, Jobs = int.MaxValue, MaxEvents = events, MaxDegreeOfParallelism = 1 }).Events,
            relative: 0);
}
