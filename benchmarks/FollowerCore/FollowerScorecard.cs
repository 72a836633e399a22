using PerfModels.Benchmarks.Caches;
using PerfModels.Caches;
using PerfModels.FollowerCore;
using PerfModels.Formats;
using PerfModels.Numa;
using PerfModels.Numerics;

namespace PerfModels.Benchmarks.FollowerCore;

/// <summary>
/// Beside each error stands, as <c>alone</c>, that of simulating one core by itself: the contention that there was to get right.
/// </summary>
internal sealed class FollowerScorecard : IScorecardArea
{
    private static readonly MulticoreDesign Table1 = FollowerCoreExamples.Table1;
    private static readonly string[] SpeedTraces = ["gzip", "awk-hash"];

    public string Name => "follower";

    public void Measure()
    {
        MemoryTrace[] traces = [.. LackeyWindows.Find("follower.*").Select(window => TraceFile.Read(window.Path).Load())];
        if (traces.Length == 0) return;
        var small = Table1.With(new CacheHierarchy(Table1.Caches.Levels.Select(level => level.WithSize(level.SizeBytes / 16))));
        var pairs = traces.SelectMany((first, i) => traces.Skip(i + 1).Select(MainCore[] (second) => [new(first, 1), new(second, 1)]));

        PrintErrors("4core", Table1, traces.Select(MainCore[] (trace) => [new(trace, 3)]));
        PrintErrors("8core", Table1, traces.Select(MainCore[] (trace) => [new(trace, 3), new(trace, 3)]));
        PrintErrors("mixed", Table1, pairs);
        PrintErrors("small", small, traces.Select(MainCore[] (trace) => [new(trace, 1), new(trace, 1)]));
        PrintDemandErrors(traces);
        PrintSpeedups(cores: 4, traces);
        PrintSpeedups(cores: 8, traces);
    }

    // The contention model's time for four copies, from one simulated core, against the baseline.
    private static void PrintDemandErrors(MemoryTrace[] traces)
    {
        const int Copies = 4;
        var runs = (
            from design in new[] { Table1, Table1.With(dram: new DramDesign { Channels = 1 }) }
            from trace in traces
            select (Alone: design.Simulate([new(trace)]).Cores[0], design.SimulateBaseline([new(trace, Copies - 1)]).Workloads[0].Time))
            .ToArray();
        double Error(Func<CoreStatistics, JobDemands> demands) => ErrorMeasures.MeanAbsolutePercentageError(
            [.. runs.Select(run => run.Time)],
            [.. runs.Select(run => new ContentionModel(Copies, demands(run.Alone), Copies).Predict().Group().Time)]);
        Scorecard.Print("follower.demands.error", Error(alone => alone.ToDemands()));
        Scorecard.Print("follower.demands.stalled.error", Error(alone => new SoloRun(alone.Time, alone.MemoryStallShare).Demands));
        Scorecard.Print("follower.demands.no_slowdown.error", Error(alone => new(core: alone.Time, memory: 0)));
    }

    // A set-up's error is that of its worst main core, each against the mean of its own copies in the baseline.
    private static void PrintErrors(string group, MulticoreDesign design, IEnumerable<MainCore[]> setups)
    {
        List<(double Followers, double Alone)> errors = [];
        foreach (MainCore[] setup in setups)
        {
            FollowerComparison comparison = design.Compare(setup);
            double alone = setup.Select(main => design.Simulate([new(main.Threads[0])]).Cores[0])
                .Zip(comparison.Baseline.Workloads, (solo, shared) => ErrorMeasures.PercentageError(shared.Ipc, solo.Ipc))
                .Max(Math.Abs);
            string name = string.Join('+', setup.Select(main => main.Name).Distinct());
            Scorecard.Print($"follower.{group}.{name}.error", comparison.MaxIpcError);
            Scorecard.Print($"follower.{group}.{name}.alone_error", alone);
            errors.Add((comparison.MaxIpcError, alone));
        }
        Scorecard.Print($"follower.{group}.max_error", errors.Max(error => error.Followers));
        Scorecard.Print($"follower.{group}.alone_max_error", errors.Max(error => error.Alone));
        Scorecard.Print($"follower.{group}.mean_error", errors.Average(error => error.Followers));
        Scorecard.Print($"follower.{group}.alone_mean_error", errors.Average(error => error.Alone));
    }

    // The headline is the lesser of the two traces' speed-ups. Both runs are timed whole, with the building of their caches.
    private static void PrintSpeedups(int cores, MemoryTrace[] traces)
    {
        double least = double.PositiveInfinity;
        foreach (MemoryTrace trace in traces)
        {
            MainCore[] setup = [new(trace, cores - 1)];
            var (baseline, followers) = Timing.BestInTurns(
                () => Timing.BestSeconds(() => Table1.SimulateBaseline(setup), trials: 2),
                () => Timing.BestSeconds(() => Table1.Simulate(setup), trials: 2));
            Scorecard.Print($"follower.{cores}core.{trace.Name}.baseline_seconds", baseline);
            Scorecard.Print($"follower.{cores}core.{trace.Name}.speedup", baseline / followers);
            if (SpeedTraces.Contains(trace.Name)) least = Math.Min(least, baseline / followers);
        }
        Scorecard.Print($"follower.{cores}core.speedup", least);
    }
}
