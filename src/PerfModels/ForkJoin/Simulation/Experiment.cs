using System.Runtime.ExceptionServices;
using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;
using PerfModels.Numerics;

namespace PerfModels.ForkJoin;

/// <summary>
/// Runs replications in rounds. Every decision is taken between rounds from all of them, so threads cannot change the result.
/// </summary>
internal sealed class Experiment
{
    // A round aims a little past the length that the margins suggest, and trusts them only so far.
    private const double Overshoot = 1.1, LeastGrowth = 1.2, MostGrowth = 8;
    private const double MostRounding = 1e-3;

    private readonly ForkJoinModel model;
    private readonly ForkJoinSimulationOptions options;
    private readonly IProgress<long>? progress;
    private readonly CancellationToken cancellationToken;
    private readonly Replication[] replications;
    private readonly int[] active;
    private readonly List<string> warnings = [];

    public Experiment(
        ForkJoinModel model, ForkJoinSimulationOptions options, IProgress<long>? progress, CancellationToken cancellationToken)
    {
        (this.model, this.options, this.progress, this.cancellationToken) = (model, options, progress, cancellationToken);
        double population = model.Classes.Sum(owner => (double)owner.Population);
        if (population > options.MaxPresent) throw Replication.TooManyPresent("jobs", population, options.MaxPresent);
        var seeds = new Xoshiro256StarStar(options.Seed, threadSafe: false);
        replications = new Replication[options.Replications];
        foreach (ref var replication in replications.AsSpan())
        {
            cancellationToken.ThrowIfCancellationRequested();
            replication = new(model.Network, seeds.Next(), options.MaxPresent);
        }
        active = [.. Enumerable.Range(0, model.Classes.Length).Where(r => model.Classes[r].HasJobs)];
    }

    private long Events => replications.Sum(replication => replication.Events);

    public ForkJoinResult Run()
    {
        if (!DiscardWarmUp())
            warnings.Add("The warm-up used half of MaxEvents and did not end. The start may bias the result, or the model is unstable.");
        var (means, margins) = MeasureToPrecision();
        var responseTimes = Replication.NewHistograms(model.Network);
        foreach (int r in active)
        {
            foreach (var replication in replications) responseTimes[r].Add(replication.ResponseTimes[r]);
        }
        return new(model, ForkJoinMethod.Simulation, means, margins, responseTimes)
        {
            Converged = warnings.Count == 0,
            Events = Events,
            Warnings = [.. warnings],
        };
    }

    private bool DiscardWarmUp()
    {
        bool done = options.WarmUpJobs is long jobs ? Round(_ => jobs, options.MaxEvents / 2) : RunUntilSettled();
        foreach (var replication in replications) replication.Restart();
        return done;
    }

    private bool RunUntilSettled()
    {
        var unsettled = active.ToHashSet();
        double[][] series = [.. model.Classes.Select(_ => new double[WarmUp.Batches])];
        for (long length = 1; unsettled.Count > 0; length *= 2)
        {
            for (int batch = 0; batch < WarmUp.Batches; batch++)
            {
                foreach (var replication in replications) replication.Restart();
                if (!Round(owner => length * (owner.IsOpen ? 8 : owner.Population), options.MaxEvents / 2)) return false;
                foreach (int r in active)
                    series[r][batch] = replications.Sum(run => run.ResponseSeconds(r)) / replications.Sum(run => run.Finished(r));
            }
            unsettled.RemoveWhere(r => WarmUp.HasSettled(series[r]));
        }
        return true;
    }

    private (Measures Means, Measures Margins) MeasureToPrecision()
    {
        for (double growth = 1; ;)
        {
            // Every closed job runs several times, or the jobs under way at either end would weigh too much.
            bool finished = Round(owner => (long)(growth * Math.Max(options.Jobs, 4L * owner.Population)), options.MaxEvents);
            RefuseIfUnmeasured();
            var (means, margins) = Summarize();
            double reached = active.Select(r => margins.ResponseTime(r) > 0 ? margins.ResponseTime(r) / means.ResponseTime(r) : 0)
                .DefaultIfEmpty().Max();
            if (!finished) warnings.Add(Invariant($"The run stopped at MaxEvents, with response times known to ±{100 * reached:G2}%."));
            if (!finished || options.Precision is not double wanted || reached <= wanted) return (means, margins);
            growth *= Math.Clamp(Overshoot * Math.Pow(reached / wanted, 2), LeastGrowth, MostGrowth);
        }
    }

    private void RefuseIfUnmeasured()
    {
        foreach (int r in active.Where(r => replications.Any(replication => replication.Finished(r) == 0)))
        {
            throw new LimitExceededException(
                "or more events", options.MaxEvents + 1.0, options.MaxEvents,
                $"A replication finished no job of {model.Classes[r].Owner}. Use Solve, or raise ForkJoinSimulationOptions.MaxEvents.");
        }
    }

    // A clock that has run long cannot time a short job: a double holds about 16 digits.
    private void RefuseIfClockIsCoarse()
    {
        double tick = 1e-16 * replications.Max(replication => replication.Now);
        foreach (var subs in model.Network.SubClasses.Where(sub => sub.IsUsed).GroupBy(sub => sub.Class))
        {
            if (tick <= MostRounding * subs.Sum(sub => sub.Visits * sub.ServiceTime)) continue;
            throw new NotSupportedException(
                $"The steps of {subs.Key.Owner} are too short, beside the model's other times, for the simulator's clock. Use Solve.");
        }
    }

    private bool Round(Func<TaskClass, long> jobs, long maxEvents)
    {
        bool[] finished = new bool[replications.Length];
        var parallel =
            new ParallelOptions { MaxDegreeOfParallelism = options.MaxDegreeOfParallelism ?? -1, CancellationToken = cancellationToken };
        try
        {
            Parallel.For(0, finished.Length, parallel, i =>
                finished[i] = replications[i].RunUntil(jobs, maxEvents / finished.Length, cancellationToken));
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }
        RefuseIfClockIsCoarse();
        progress?.Report(Events);
        return !finished.Contains(false);
    }

    private (Measures Means, Measures Margins) Summarize()
    {
        Measures[] runs = Array.ConvertAll(replications, replication => replication.Measure());
        Measures means = new(model.Network), margins = new(model.Network);
        double quantile = new CoefficientEstimate("t", Value: 0, StandardError: 1, runs.Length - 1).Interval(options.Confidence).Upper;
        double[] sample = new double[runs.Length];
        for (int i = 0; i < means.Values.Length; i++)
        {
            for (int run = 0; run < runs.Length; run++) sample[run] = runs[run].Values[i];
            means.Values[i] = ArrayStatistics.Mean(sample);
            margins.Values[i] = quantile * ArrayStatistics.StandardDeviation(sample) / Math.Sqrt(runs.Length);
        }
        return (means, margins);
    }
}
