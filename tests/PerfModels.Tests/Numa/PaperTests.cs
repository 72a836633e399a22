using PerfModels.Numa;

namespace PerfModels.Tests.Numa;

/// <summary>The experiments of Bardhan and Menascé (2015), against an independent implementation of each method.</summary>
public class PaperTests
{
    [Theory]
    [InlineData("Sandy Bridge", 4, 53.5987, 53.5987, 47.94)]
    [InlineData("Sandy Bridge", 8, 107.1974, 107.1974, 76.74)]
    [InlineData("Westmere", 12, 99.7206, 99.7206, 33.30)]
    [InlineData("Westmere", 18, 149.5809, 149.5809, 42.64)]
    [InlineData("Sandy Bridge, disk", 4, 47.8106, 47.8106, 42.44)]
    [InlineData("Sandy Bridge, disk", 8, 81.7486, 85.0749, 72.50)]
    [InlineData("Westmere, disk", 12, 106.5607, 106.5607, 35.27)]
    [InlineData("Westmere, disk", 18, 159.8406, 110.5611, 44.47)]
    public void Table3(string column, int jobs, double layered, double printed, double seidmann)
    {
        var model = column switch
        {
            "Sandy Bridge" => ContentionExamples.SandyBridge(jobs),
            "Westmere" => ContentionExamples.Westmere(jobs),
            "Sandy Bridge, disk" => ContentionExamples.SandyBridgeWithDisk(jobs),
            _ => ContentionExamples.WestmereWithDisk(jobs),
        };
        Assert.True(model.Predict().IsExact);
        Assert.Equal(layered, model.Predict().Group().Time, 0.5e-4);
        Assert.Equal(printed, model.Predict(ContentionMethod.AsPrinted).Group().Time, 0.5e-4);
        Assert.Equal(seidmann, model.Predict(ContentionMethod.NoContentionSeidmann).Group().Time, 0.5e-2);
    }

    [Fact]
    public void TheExactModelWithoutContentionFitsThePapersSandyBridgeFigures()
    {
        Assert.Equal(38.06, ContentionExamples.SandyBridge(4).Predict(ContentionMethod.NoContention).Group().Time, 0.5e-2);
        Assert.Equal(40.41, ContentionExamples.SandyBridgeWithDisk(4).Predict(ContentionMethod.NoContention).Group().Time, 0.5e-2);
    }

    [Fact]
    public void ThePrintedAlgorithmFlagsItsBrokenBound()
    {
        var printed = ContentionExamples.WestmereWithDisk(18).Predict(ContentionMethod.AsPrinted);
        Assert.True(printed.ExceedsCapacity);
        Assert.Contains("144.6% of the capacity of 'domain 0' (Memory)", Assert.Single(printed.Warnings), StringComparison.Ordinal);
        Assert.All(printed.Resources, resource => Assert.InRange(resource.Utilization, 0, 1));
        Assert.False(ContentionExamples.WestmereWithDisk(12).Predict(ContentionMethod.AsPrinted).ExceedsCapacity);
        Assert.Contains(
            "At 13 jobs", ContentionExamples.WestmereWithDisk(18).Curve(options: new() { Method = ContentionMethod.AsPrinted }).Warnings[0],
            StringComparison.Ordinal);
    }

    [Fact]
    public void Table5ByAlgorithms3And4()
    {
        var model = ContentionExamples.Workload1(4, 4, 12);
        Expect.Close(
            [13.4034, 72.9053, 237.6498], [.. model.Predict(ContentionMethod.AsPrinted).Groups.Select(group => group.Time)], 0, 0.5e-4);
        Assert.Equal(92.36, model.Predict(ContentionMethod.NoContentionSeidmann).Group("HBench").Time, 0.5e-2);
    }

    [Fact]
    public void TheExamplesHaveTheStalledSharesOfTables5And6()
    {
        double[] Shares(ContentionModel model) => [.. model.Groups.Select(group => group.Demands.StalledShare)];
        Expect.Close([0.03, 0.30, 0.50], Shares(ContentionExamples.Workload1()), 0, 0.006);
        Expect.Close([0.03, 0.30, 0.35], Shares(ContentionExamples.Workload2()), 0, 0.006);
        Expect.Close([0.03, 0.30, 0.50], Shares(ContentionExamples.WorkloadWithDisk()));
    }

    [Fact]
    public void ThePrintedAlgorithmsMakeNoJobFasterThanAlone()
    {
        // Fewer jobs than cores, and then so many that UBench gets a third of a core.
        Assert.InRange(ContentionExamples.Workload1(1, 1, 0).Predict(ContentionMethod.AsPrinted).Group("UBench").Slowdown, 1, 1.01);
        Assert.True(ContentionExamples.Workload1(1, 0, 35).Predict(ContentionMethod.AsPrinted).Group("UBench").Slowdown >= 3);
    }

    [Theory]
    [InlineData(4, 4, 5, 5)]
    [InlineData(4, 1, 8, 2)]
    [InlineData(0, 2, 0, 10)]
    public void MemoryIsSplitAsKnOverKt(double accesses, double latency, double local, double remote)
    {
        var demands = new JobDemands(core: 3, memory: 10).WithMemorySplit(accesses, latency);
        Expect.Close([local, remote, 13], [demands.Memory, demands.RemoteMemory, demands.SoloTime]);
    }
}
