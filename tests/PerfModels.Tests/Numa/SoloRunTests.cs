using PerfModels.Numa;

namespace PerfModels.Tests.Numa;

public class SoloRunTests
{
    [Fact]
    public void FollowsEquationsOneToFour()
    {
        var demands = new SoloRun(100, 0.25, disks: [new("sda", 40, 0.005)]).Demands;
        Expect.Close([20, 20, 60, 0], [demands.Disks["sda"], demands.Memory, demands.Core, demands.Delay]);
    }

    [Theory]
    [InlineData(60, 60, 20, null)]
    [InlineData(90, 80, 0, "while its disks were busy")]
    [InlineData(400, 80, 0, "4.00 CPUs")]
    public void SharesTheElapsedTimeOut(double cpuTime, double onCore, double delay, string? warning)
    {
        var run = new SoloRun(100, 0.25, cpuTime, [new("sda", 40, 0.005)]);
        Expect.Close([onCore, delay, 100], [run.Demands.CpuTime, run.Demands.Delay, run.Demands.SoloTime], absolute: 1e-12);
        if (warning is null) Assert.Empty(run.Warnings);
        else Assert.Contains(warning, Assert.Single(run.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void RefusesImpossibleMeasurements()
    {
        Expect.Refused<ArgumentException>(() => new SoloRun(0, 0.5), "elapsed");
        Expect.Refused<ArgumentException>(() => new SoloRun(1, 27.33), "stalledShare", "27.33");
        Expect.Refused<ArgumentException>(() => new SoloRun(1, 0.5, disks: [new("sda", 60, 0.01), new("sda1", 60, 0.01)]), "'sda1' 60.0%");
        Expect.Refused<ArgumentException>(() => new SoloRun(1, 0.5, disks: [new("sda", 1, 0.01), new("sda", 1, 0.01)]), "twice");
        Expect.Refused<ArgumentException>(() => new DiskActivity("sda", 1, double.NaN), "serviceTime", "'sda'");
    }
}
