using PerfModels.Bfo;
using PerfModels.Caches;
using PerfModels.Charts;
using PerfModels.Mva;
using PerfModels.Numa;
using PerfModels.Numerics;
using PerfModels.Power;
using PerfModels.Validation;

namespace PerfModels.Tests.Charts;

/// <summary>What a reader takes from each chart is the right value.</summary>
public class ChartValueTests
{
    [Fact]
    public void BalancedStationsGiveTheClosedFormWithinItsBounds()
    {
        // With two stations of demand 1, X = n / (n + 1), R = n + 1, and X lies between 1/2 and min(n / 2, 1) at the worst.
        var curve = new QueueingNetwork([JobClass.Closed("jobs", 8)], [Station.Queue("a", [1]), Station.Queue("b", [1])]).Curve();
        Picture throughput = new(curve.ToChart()), response = new(curve.ToResponseTimeChart());
        double[] jobs = [1, 2, 3, 4, 5, 6, 7, 8];
        Near(jobs, throughput.Dots(Picture.Blue).Select(dot => throughput.X(dot.X)));
        Near(jobs.Select(n => n / (n + 1)), throughput.Dots(Picture.Blue).Select(dot => throughput.Y(dot.Y)));
        Near(jobs.Select(n => n + 1), response.Dots(Picture.Blue).Select(dot => response.Y(dot.Y)));
        Near(jobs.Select(n => Math.Min(n / 2, 1)), throughput.Lines(Picture.Gray, dashed: true)[1].Select(at => throughput.Y(at.Y)));
        Assert.Contains("Throughput (jobs/s)", throughput.Texts);
    }

    [Fact]
    public void TheBandHoldsTheBalancedJobBounds()
    {
        // With demands 2 and 3 and two jobs, R lies between 5 + the mean demand and 5 + the largest.
        var network = new QueueingNetwork([JobClass.Closed("jobs", 2)], [Station.Queue("a", [2]), Station.Queue("b", [3])]);
        var picture = new Picture(network.Curve().ToResponseTimeChart());
        Near([5, 7.5, 8, 5], picture.Band.Select(corner => picture.Y(corner.Y)));
    }

    [Fact]
    public void ASweepIsSortedAndShadesOnlyTheValuesThatSaturate()
    {
        // M/M/1 with a service time of 1 ms: R = 1 / (1000 − λ).
        var network = new QueueingNetwork([JobClass.Open("api", 1)], [Station.Queue("cpu", [0.001])]);
        var chart = network.Sweep(WhatIf.ArrivalRate("api", [1100, 500, 0, 750, 1200])).ToResponseTimeChart();
        var picture = new Picture(chart);
        Assert.Contains("Response time (ms)", picture.Texts);
        Assert.Contains("Arrival rate of api (jobs/s)", picture.Texts);
        Near([1, 2, 4], picture.Dots(Picture.Blue).Select(dot => picture.Y(dot.Y)));
        Near([1100, 1200, 1200, 1100], picture.Band.Select(corner => picture.X(corner.X)));
        Assert.Contains(chart.Notes, note => note.Contains("'cpu'", StringComparison.Ordinal));
    }

    [Fact]
    public void TheBreakdownStacksThePapersDemands()
    {
        var curve = ContentionExamples.Westmere(18).Curve();
        var picture = new Picture(curve.ToChart());
        Near(Enumerable.Repeat(19.70, 18), picture.Boxes(Picture.Blue).Select(box => picture.Y(box.Top)), within: 0.2);
        Near(Enumerable.Repeat(19.70 + 8.31, 18), picture.Boxes(Picture.Sky).Select(box => picture.Y(box.Top)), within: 0.2);

        // Only jobs beyond the twelve cores wait for one.
        var waits = picture.Boxes(Picture.Vermilion).Where(box => box.Bottom > box.Top).ToArray();
        Near([13, 14, 15, 16, 17, 18], waits.Select(box => picture.X((box.Left + box.Right) / 2)));
        Near(curve.Points[12..].Select(point => point.Time), waits.Select(box => picture.Y(box.Top)));
        Assert.DoesNotContain("I/O", picture.Texts);
    }

    [Fact]
    public void TheHeatMapHasTheSlowedJobInTheRow()
    {
        var picture = new Picture(new InterferenceMatrix(["a", "b"], new double?[,] { { 1.1, 1.9 }, { 1.3, null } }).ToChart());
        var labels = picture.Labels("middle")
            .ToDictionary(Picture.Shown, text => (X: Picture.Number(text, "x"), Y: Picture.Number(text, "y")));
        Assert.Equal(("a", labels["b"].X), (picture.Row(labels["1.90"].Y), labels["1.90"].X));
        Assert.Equal(("b", labels["a"].X), (picture.Row(labels["1.30"].Y), labels["1.30"].X));
        var missing = Assert.Single(picture.Boxes("#ffffff"));
        Assert.Equal(("b", labels["b"].X), (picture.Row(missing.Bottom), (missing.Left + missing.Right) / 2));

        // Viridis ends in this purple, which the colour bar has too.
        Assert.Contains(picture.Boxes("#440154"), box => box.Top == 0 && (box.Left + box.Right) / 2 == labels["b"].X);
    }

    [Fact]
    public void TheHeatMapMarksEachEstimate()
    {
        var matrix = Gallery.Matrix(7, "first");
        var picture = new Picture(matrix.Complete().ToChart());
        int missing = matrix.JobTypes.Sum(job => matrix.JobTypes.Count(beside => matrix.StatusOf(job, beside) == PairStatus.Missing));
        Assert.Equal(missing, picture.Dots("#ffffff").Length);
        Assert.Equal(2, picture.Boxes("#d9d9d9").Length);
    }

    [Fact]
    public void ALoopMissesUntilItFits()
    {
        // LRU misses every access of a loop over 64 lines until it holds them all, and then only in the first of the four passes.
        TraceRecord[] loop = [.. Enumerable.Range(0, 256).Select(i => new TraceRecord(AccessKind.Read, 64 * (ulong)(i % 64), 4))];
        var picture = new Picture(MissRatioCurve.Measure(new MemoryTrace("loop", loop)).ToChart());
        var points = Assert.Single(picture.Lines(Picture.Blue))
            .Select(at => (Bits: picture.X(at.X, Bits), Percent: picture.Y(at.Y))).ToArray();
        Near(points.Select(at => at.Bits < 11.99 ? 100.0 : 25), points.Select(at => at.Percent));
        Near([6, 13], [points[0].Bits, points[^1].Bits]);

        static double? Bits(string label) =>
            label.Split(' ') is [var size, "B" or "KiB"] ? Math.Log2(Picture.Parse(size) ?? 0) + (label[^2] == 'i' ? 10 : 0) : null;
    }

    [Fact]
    public void PredictionsRunUpAndMeasurementsAcross()
    {
        var chart = ResultChart.PredictedAgainstMeasured([10, 20], [12, 16], "time", "s");
        var picture = new Picture(chart);
        Near([10, 12, 20, 16], picture.Dots(Picture.Blue).SelectMany(dot => new[] { picture.X(dot.X), picture.Y(dot.Y) }));
        var diagonal = Assert.Single(picture.Lines(Picture.Gray, dashed: true));
        Near(diagonal.Select(end => picture.X(end.X)), diagonal.Select(end => picture.Y(end.Y)));
        Assert.Equal("Mean absolute error: 20.0% (n = 2).", Assert.Single(chart.Notes));
    }

    [Fact]
    public void ValuesOverManyDecadesGetLogarithmicScales()
    {
        var picture = new Picture(ResultChart.PredictedAgainstMeasured([0.01, 100], [0.1, 1000], "time", "s"));
        Near([-2, -1, 2, 3], picture.Dots(Picture.Blue).SelectMany(dot => new[] { picture.X(dot.X, Log), picture.Y(dot.Y, Log) }));
        Assert.Contains("Measured time (s, log scale)", picture.Texts);

        static double? Log(string label) => Picture.Parse(label) is double value ? Math.Log10(value) : null;
    }

    [Theory]
    [InlineData(1e-9, "s", "ns")]
    [InlineData(1e-3, "W", "mW")]
    [InlineData(1e9, "s", "× 10⁹ s")]
    [InlineData(1e-30, null, "× 10⁻³⁰")]
    public void TinyAndHugeValuesAreScaledInTheAxisTitle(double factor, string? unit, string shown)
    {
        var picture = new Picture(ResultChart.PredictedAgainstMeasured([2 * factor, 5 * factor], [2 * factor, 4 * factor], "x", unit));
        Assert.Contains($"Measured x ({shown})", picture.Texts);
        Near([2, 5], picture.Dots(Picture.Blue).Select(dot => picture.X(dot.X)));
    }

    [Fact]
    public void ANegativeComponentLiesBelowZero()
    {
        var model = new PowerModel([new(3), new(-0.5, PowerEvent.Parse("stalls"))]);
        var picture = new Picture(model.Predict([new WorkloadRun("job", new(["stalls"], [2]))]).ToChart());
        var (still, stalls) = (Assert.Single(picture.Boxes(Picture.Blue)), Assert.Single(picture.Boxes(Picture.Orange)));
        Near([0, 3, -1, 0], new[] { still.Left, still.Right, stalls.Left, stalls.Right }.Select(pixel => picture.X(pixel)));
    }

    [Theory]
    [InlineData(2, 10)]
    [InlineData(10, 2)]
    public void TheFloorAtZeroIsDrawnForTheRunThatHasOne(double first, double second)
    {
        var model = new PowerModel([new(3), new(-0.5, PowerEvent.Parse("stalls"))]);
        var picture = new Picture(model.Predict([new("a", new(["stalls"], [first])), new("b", new(["stalls"], [second]))]).ToChart());
        var floor = Assert.Single(picture.Boxes("#009e73"));
        Near([3, 5], [picture.X(floor.Left), picture.X(floor.Right)]);
    }

    [Fact]
    public void AFittedCurveSpansOnlyWhatWasMeasured()
    {
        var picture = new Picture(ContentionFit.Fit(MachineTopology.SingleDomain(12), [new(12, 99.7), new(3, 34)]).ToChart());
        var curve = Assert.Single(picture.Lines(Picture.Blue));
        Near([3, 12], [picture.X(curve[0].X), picture.X(curve[^1].X)]);
        Near([34, 99.7], [picture.Y(curve[0].Y), picture.Y(curve[^1].Y)]);
        Near([99.7, 34], picture.Dots(Picture.Ink).Select(dot => picture.Y(dot.Y)));
    }

    [Fact]
    public void ComponentsBeyondTheColorsAreSummed()
    {
        string[] events = [.. Enumerable.Range(1, 10).Select(k => $"e{k}")];
        var model = new PowerModel([new(20), .. events.Select(name => new PowerTerm(1, PowerEvent.Parse(name)))]);
        var picture = new Picture(model.Predict([new WorkloadRun("job", new(events, [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]))]).ToChart());
        var others = Assert.Single(picture.Boxes("#f0e442"));
        Assert.Contains("4 others", picture.Texts);
        Near([65, 75], [picture.X(others.Left), picture.X(others.Right)]);
    }

    [Fact]
    public void AtConstantPowerEnergyFollowsTime()
    {
        WorkloadRun Run(double gigahertz) => new("job", new(["e"], [1]), new(gigahertz * 1e9)) { Time = 8 / gigahertz };
        var analysis = new DvfsAnalysis(new CoreType("core", new([new(3)]), [Run(1), Run(2), Run(4)]));
        Picture one = new(analysis.ToChart("job")), means = new(analysis.ToChart());
        Near([8, 24, 4, 12, 2, 6], one.Dots(Picture.Blue).SelectMany(dot => new[] { one.X(dot.X), one.Y(dot.Y) }));
        Near([1, 1, 2, 0.5, 4, 0.25], means.Dots(Picture.Blue).SelectMany(dot => new[] { means.X(dot.X), means.Y(dot.Y) }));
        Assert.Contains("2000 MHz", one.Texts);
    }

    [Fact]
    public void BranchesJoinAtTheirDistances()
    {
        var tree = HierarchicalClustering.Cluster(
            [new("a", [0, 0]), new("far", [10, 0]), new("b", [3, 0])],
            new() { Distance = ClusterDistance.Euclidean, Linkage = Linkage.Single });
        var picture = new Picture(tree.ToChart());
        var joins = picture.Lines(Picture.Blue);
        Near([3, 7], joins.Select(join => picture.X(join[1].X)));
        Assert.Equal(("a", "b"), (picture.Row(joins[0][0].Y), picture.Row(joins[0][^1].Y)));
    }

    [Fact]
    public void ASlowSimulatorHasANegativeBar()
    {
        static WorkloadRun Run(string name, double seconds) => new(name, new(["e"], [seconds])) { Time = seconds };
        var report = ValidationReport.Compare(
            [Run("slow", 10), Run("fast", 20)], [Run("slow", 15), Run("fast", 16)], new() { WorkloadClusters = 1 });
        var picture = new Picture(report.ToChart());
        var bars = picture.Boxes(Picture.Blue).ToDictionary(bar => picture.Row((bar.Top + bar.Bottom) / 2));
        Near([-50, 20], [picture.X(bars["slow"].Left), picture.X(bars["fast"].Right)]);

        var clusters = new Picture(report.ToClusterChart());
        Near([-15, 35], [clusters.X(clusters.Boxes(Picture.Blue)[0].Left), clusters.X(clusters.Boxes(Picture.Orange)[0].Right)]);
    }

    private static void Near(IEnumerable<double> expected, IEnumerable<double> actual, double? within = null)
    {
        double[] wanted = [.. expected];
        Expect.Close(wanted, [.. actual], relative: 0, absolute: within ?? 0.002 * wanted.Max(Math.Abs));
    }
}
