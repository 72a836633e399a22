using PerfModels.Bfo;
using PerfModels.Caches;
using PerfModels.Charts;
using PerfModels.Mva;
using PerfModels.Numa;
using PerfModels.Numerics;
using PerfModels.Power;
using PerfModels.Scaling;
using PerfModels.Validation;

namespace PerfModels.Tests.Charts;

/// <summary>Results of every kind that has a chart, both ordinary and awkward.</summary>
internal static class Gallery
{
    /// <summary>Every chart that shows a user's names, with <paramref name="name"/> among them.</summary>
    public static IEnumerable<(string Key, ResultChart Chart)> Named(string name)
    {
        yield return ("curve", Closed(name, 30).Curve().ToChart());
        yield return ("curve-response", Closed(name, 120).Curve().ToResponseTimeChart());
        var sweep = Mixed(name).Sweep(WhatIf.ArrivalRate(name, [10, 30, 50, 70, 90, 110, 130]));
        yield return ("sweep", sweep.ToChart());
        yield return ("sweep-response", sweep.ToResponseTimeChart(name));

        var model = new ContentionModel(
            MachineTopology.SingleDomain(4),
            [new(name, new(core: 10, memory: 5, disk: 1, delay: 2), 4), new("other", new(core: 3, memory: 9), 2)]);
        yield return ("groups", model.Predict().ToChart());
        yield return ("breakdown", model.Curve(name).ToChart());
        yield return ("matrix", Matrix(5, name).ToChart());
        yield return ("completion", Matrix(7, name).Complete().ToChart());
        Dictionary<string, MissRatioCurve> curves = new() { [name] = Misses(16 << 10), ["other"] = Misses(1 << 10) };
        yield return ("misses", curves.ToChart());
        yield return ("scaling", ScalingFit.Fit(ScalingLawKind.Universal, Scaling).ToChart(unit: name));
        yield return ("parity", ResultChart.PredictedAgainstMeasured([1, 2, 3], [1.1, 1.9, 3.3], name));

        var runs = Runs(name, 3);
        var dvfs = new DvfsAnalysis(new CoreType(name, PowerExamples.CortexA15, runs));
        yield return ("components", PowerExamples.CortexA15.Predict(runs[0]).ToChart());
        yield return ("profile", PowerExamples.CortexA15.Predict(runs).ToChart());
        yield return ("dvfs", dvfs.ToChart());
        yield return ("dvfs-workload", dvfs.ToChart(name));

        var report = Report(name, 12);
        yield return ("errors", report.ToChart());
        yield return ("tree", Assert.IsType<Dendrogram>(report.WorkloadTree).ToChart(clusters: 3));
    }

    /// <summary>The other charts, and results at the edges: one point, very many, none, and tiny or huge values.</summary>
    public static IEnumerable<(string Key, ResultChart Chart)> Others()
    {
        var report = Report("first", 12);
        yield return ("clusters", report.ToClusterChart());
        yield return ("times", report.ToAccuracyChart());
        yield return ("power", report.ToPowerChart());
        yield return ("correlations", report.HardwareEvents.ToChart());
        yield return ("correlations-none", Report("only", 1).HardwareEvents.ToChart());
        yield return ("errors-one", Report("only", 1).ToChart());
        yield return ("laws", ScalingComparison.Fit(Scaling).ToChart("requests/s"));
        yield return ("scaling-undetermined", ScalingFit.Fit(ScalingLawKind.Amdahl, ScalingData.FromTimes([1, 2], [10, 6])).ToChart());
        yield return ("fit", ContentionFit.Fit(MachineTopology.SingleDomain(12), [new(1, 28), new(6, 53), new(12, 99.7)]).ToChart());

        yield return ("curve-one", Closed("users", 1).Curve().ToChart());
        yield return ("curve-none", Closed("users", 0).Curve().ToChart());
        yield return ("curve-many", Closed("users", 200_000).Curve().ToResponseTimeChart());
        yield return ("curve-fast", Closed("packets", 20, unit: 1e-7).Curve().ToChart());
        yield return ("curve-fast-response", Closed("packets", 20, unit: 1e-7).Curve().ToResponseTimeChart());
        yield return ("sweep-saturated", Mixed("api").Sweep(WhatIf.ArrivalRate("api", [500, 600])).ToResponseTimeChart());
        yield return ("sweep-one", Mixed("api").Sweep(WhatIf.Population("users", [5])).ToChart("users"));
        yield return ("sweep-servers",
            Mixed("api").WithArrivalRate("api", 150).Sweep(WhatIf.Servers("cpu", [4, 1, 3, 2])).ToResponseTimeChart());
        yield return ("sweep-empty-class", Mixed("api").Sweep(WhatIf.Population("users", [0, 2.5, 5, 10])).ToResponseTimeChart("users"));
        yield return ("breakdown-one", ContentionExamples.Westmere(1).Curve().ToChart());
        yield return ("breakdown-many", ContentionExamples.WestmereWithDisk(200).Curve().ToChart());

        foreach (int types in new[] { 1, 12, 28, 200, 450 }) yield return ($"matrix-{types}", Matrix(types, "first").ToChart());
        yield return ("matrix-empty", new InterferenceMatrix(["a", "b"], new double?[2, 2]).ToChart());
        yield return ("matrix-wide", new InterferenceMatrix(["a", "b"], new double?[,] { { 0.5, 1200 }, { 12.3, 1 } }).ToChart());
        yield return ("misses-one", Misses(16 << 10).ToChart());
        yield return ("misses-none", MissRatioCurve.Measure(new MemoryTrace("empty", Array.Empty<TraceRecord>())).ToChart());

        var random = new Random(1);
        double[] many = [.. Enumerable.Range(0, 10_000).Select(_ => Math.Exp(12 * random.NextDouble() - 4))];
        yield return ("parity-many", ResultChart.PredictedAgainstMeasured(
            many, [.. many.Select(x => x * (0.5 + random.NextDouble()))], "time", "s"));
        yield return ("parity-one", ResultChart.PredictedAgainstMeasured([5], [5], "time", "s"));
        yield return ("parity-zero", ResultChart.PredictedAgainstMeasured([0], [0], "time", "s"));
        yield return ("parity-tiny", ResultChart.PredictedAgainstMeasured([1e-200, 3e-200], [2e-200, 3e-200], "time", "s"));
        yield return ("parity-huge", ResultChart.PredictedAgainstMeasured([-1.7e308, 1.7e308], [1e308, -1e308], "count"));
        yield return ("parity-vast", ResultChart.PredictedAgainstMeasured([double.Epsilon, 1.7e308], [1e-300, 1e308], "count"));

        var runs = PowerExamples.SyntheticRuns(100);
        yield return ("profile-many", PowerExamples.CortexA15.Predict(runs).ToChart());
        yield return ("profile-accuracy", PowerExamples.CortexA15.Predict(runs).ToAccuracyChart());
        yield return ("power-fit", PowerModel.Fit(runs[..48]).ToChart());
        yield return ("tree-one", Tree(1).ToChart());
        yield return ("tree-many", Tree(400).ToChart(clusters: 9));
    }

    public static QueueingNetwork Closed(string name, int users, double unit = 1) =>
        new([JobClass.Closed(name, users, thinkTime: unit)], [Station.Queue("cpu", [0.1 * unit]), Station.Queue("disk", [0.06 * unit])]);

    /// <summary>The open class saturates the CPU at 100 jobs a second.</summary>
    public static QueueingNetwork Mixed(string open) =>
        new(
            [JobClass.Closed("users", 20, thinkTime: 1), JobClass.Open(open, 20)],
            [Station.Queue("cpu", [0.02, 0.01]), Station.Queue("disk", [0.01, 0.002])]);

    /// <summary>A matrix with every seventh cell missing and, from three types on, one pair that cannot run together.</summary>
    public static InterferenceMatrix Matrix(int types, string first)
    {
        string[] names = [first, .. Enumerable.Range(1, types - 1).Select(job => $"job {job}")];
        var slowdowns = new double?[types, types];
        for (int cell = 0; cell < types * types; cell++)
        {
            var (job, beside) = Math.DivRem(cell, types);
            if ((3 * job + beside) % 7 != 6) slowdowns[job, beside] = 1 + Math.Abs(Math.Sin(job + 1) * Math.Cos(0.3 * beside));
        }
        var matrix = new InterferenceMatrix(names, slowdowns);
        return types < 3 ? matrix : matrix.WithPairs([PairSlowdown.CannotCoRun(names[1], names[2])]);
    }

    public static WorkloadRun[] Runs(string first, int workloads) =>
        [.. PowerExamples.SyntheticRuns(workloads).Select(run => run.Workload == "w01" ? run with { Workload = first } : run)];

    public static ValidationReport Report(string first, int workloads)
    {
        var hardware = Runs(first, workloads);
        return ValidationReport.Compare(
            hardware, hardware.Select(run => run with { Time = run.Time * (0.8 + 100e-9 * run.Rates["0x19"]) }),
            new() { Power = run => PowerExamples.CortexA15.Predict(run).Components });
    }

    private static ScalingData Scaling => ScalingData.FromThroughputs([1, 2, 4, 8, 16, 24, 32], [100, 188, 350, 560, 770, 790, 765]);

    private static MissRatioCurve Misses(long hotBytes) =>
        MissRatioCurve.Measure(new SyntheticTrace { Instructions = 60_000, HotBytes = hotBytes, ColdBytes = 64 << 10 }.Generate(seed: 1));

    private static Dendrogram Tree(int items) =>
        HierarchicalClustering.Cluster(
            Enumerable.Range(0, items).Select(i => new DataSeries($"item {i}", [Math.Sin(i), Math.Cos(3 * i), i % 5])));
}
