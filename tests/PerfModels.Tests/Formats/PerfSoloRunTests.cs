using PerfModels.Formats;
using PerfModels.Numa;

namespace PerfModels.Tests.Formats;

public class PerfSoloRunTests
{
    [Fact]
    public void GivesTheDemands()
    {
        var run = PerfStat.Parse(PerfSamples.Text)[0].ToSoloRun([new DiskActivity("sda", 50, 0.002)]);
        Expect.Close([6, 2, 1, 1], [run.Demands.Core, run.Demands.Memory, run.Demands.Disks["sda"], run.Demands.Delay]);
        Assert.Contains("stalled-cycles-backend over cycles", run.ToString(), StringComparison.Ordinal);
        Assert.Empty(run.Warnings);
    }

    // The figures are from Figure 3 of Bardhan and Menascé (2015), which gives the share as 27.33%.
    [Theory]
    [InlineData(" # ", " ")]
    [InlineData("\n", "\n")]
    public void ReadsThePapersFigure(string beforeMetric, string beforeShare)
    {
        var report = Assert.Single(PerfStat.Parse($"""
            Performance counter stats for './MBM YES NO 7':
               36483.335874 task-clock{beforeMetric}0.998 CPUs utilized
            112,341,248,111 cycles{beforeMetric}3.079 GHz{beforeShare}[83.33%]
             30,700,100,241 stalled-cycles-backend{beforeMetric}27.33% backend cycles idle{beforeShare}[66.67%]
               36.554921783 seconds time elapsed
            """));
        Assert.Equal(3, report.Events.Length);
        Expect.Close(0.6667, report.Readings[2].RunningShare);
        Expect.Close(0.2733, report.ToSoloRun().StalledShare, absolute: 5e-5);
        Expect.Close(36.483335874, report.ToSoloRun().Demands.CpuTime);
    }

    [Theory]
    [InlineData("1000 cpu_cycles\n300 armv8_pmuv3_0/stall_backend/", 0.3, "stall_backend over cycles")]
    [InlineData("1000 CPU_CLK_UNHALTED.THREAD\n300 CYCLE_ACTIVITY.STALLS_TOTAL", 0.3, "cycle_activity.stalls_total")]
    [InlineData("1000 cycles\n0 stalled-cycles-backend\n300 cycle_activity.stalls_total", 0.3, "cycle_activity.stalls_total")]
    [InlineData("1000 cycles\n1020 stalled-cycles-backend", 1, "stalled-cycles-backend")]
    [InlineData("5000 TOPDOWN.SLOTS\n1500 topdown-be-bound", 0.3, "topdown-be-bound over slots")]
    [InlineData("TopdownL1 # 70.0 %  tma_retiring\n# 30.0 %  tma_backend_bound", 0.3, "tma_backend_bound")]
    [InlineData("30 topdown-be-bound\n20 topdown-fe-bound\n40 topdown-retiring\n10 topdown-bad-spec", 0.3, "over slots")]
    [InlineData("1000 cpu_atom/cycles/\n1500 cpu_atom/topdown_be_bound.all/", 0.3, "over 5 slots")]
    [InlineData("1000 ls_not_halted_cyc\n1800 de_no_dispatch_per_slot.backend_stalls", 0.3, "over 6 slots")]
    [InlineData("1000 ls_not_halted_cyc\n2400 de_no_dispatch_per_slot.backend_stalls # 30.0 %  backend_bound", 0.3, "metric backend_bound")]
    [InlineData(
        "9 ex_no_retire.load_not_complete # 10.0 %  backend_bound_cpu\n# 20.0 %  backend_bound_memory", 0.3, "backend_bound_memory")]
    [InlineData(
        "retiring  bad speculation  frontend bound  backend bound\nS0-C0 2 50.0% 10.0% 20.0% 20.0%\nS0-C1 2 30.0% 10.0% 20.0% 40.0%",
        0.3,
        "backend")]
    [InlineData("%  tma_retiring %  tma_backend_bound %  tma_frontend_bound\n50.0 30.0 20.0", 0.3, "tma_backend_bound")]
    [InlineData("CPU0 100 cycles\nCPU1 300 cycles\nCPU0 TopdownL1 # 60.0 % tma_backend_bound\nCPU1 # 20.0 % tma_backend_bound", 0.3, "tma")]
    [InlineData(
        "100 cpu_core/cycles/ (50.00%)\n100 cpu_atom/cycles/ (50.00%)\n30 cpu_core/cycle_activity.stalls_total/ (50.00%)",
        0.3,
        "on cpu_core")]
    [InlineData(
        "100 cpu_core/cycles/\n<not counted> cpu_atom/cycles/ (0.00%)\n"
        + "TopdownL1 (cpu_core) # 30.0 % tma_backend_bound\nTopdownL1 (cpu_atom) # nan % tma_backend_bound (0.00%)",
        0.3,
        "on cpu_core")]
    public void UsesAStandIn(string rows, double share, string source)
    {
        var run = Report(rows).ToSoloRun();
        Expect.Close(share, run.StalledShare);
        Assert.Contains(source, run.StallSource, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(PerfSamples.Hybrid, (0.6 * 4 * 0.4 + 0.2 * 2 * 0.75) / (0.6 * 4 + 0.2 * 2))]
    [InlineData(PerfSamples.CsvIntervals, 2000.0 / 5000)]
    [InlineData(PerfSamples.Json, (1000 * 0.2 + 3000 * 0.6) / 4000)]
    public void AveragesSharesByCycles(string text, double share) => Expect.Close(share, PerfStat.Parse(text)[0].ToSoloRun().StalledShare);

    [Fact]
    public void WeighsCoreKindsByTimeWhereCyclesWereNotCounted()
    {
        var report = PerfStat.Parse("""
            9,ns,duration_time,9,100.00,,
            ,9,75.00,,,,TopdownL1 (cpu_core)
            ,,,,,20.0,%  tma_backend_bound
            ,3,25.00,,,,TopdownL1 (cpu_atom)
            ,,,,,40.0,%  tma_retiring
            ,3,25.00,,,60.0,%  tma_backend_bound
            """)[0];
        Expect.Close(0.75 * 0.2 + 0.25 * 0.6, report.ToSoloRun().StalledShare);
    }

    [Fact]
    public void WarnsOfAnAssumedWidthAndTakesAGivenOne()
    {
        var report = Report("1000 cycles\n2400 de_no_dispatch_per_slot.backend_stalls");
        Assert.Contains(report.ToSoloRun().Warnings, warning => warning.Contains("slotsPerCycle", StringComparison.Ordinal));
        Expect.Close(0.3, report.ToSoloRun(slotsPerCycle: 8).StalledShare);
    }

    [Fact]
    public void DoesNotTakeIdleCpusForThreads()
    {
        var run = Report("CPU0 1000.00 msec cpu-clock\nCPU1 1000.00 msec cpu-clock\nCPU0 100 cycles\nCPU0 30 stalled-cycles-backend")
            .ToSoloRun();
        Assert.False(run.IsThreaded);
        Assert.Contains("whole CPUs", Assert.Single(run.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("1000 cycles\n<not supported> stalled-cycles-backend", "'stalled-cycles-backend' was not supported")]
    [InlineData("1000 cycles\n0 stalled-cycles-backend", "is 0%")]
    [InlineData("1000 cycles\n2000 stalled-cycles-backend", "is 200%")]
    [InlineData("300 stalled-cycles-backend", "Record cycles")]
    public void SaysWhatToRecord(string rows, string reason) =>
        Expect.Refused<InputFormatException>(() => Report(rows).ToSoloRun(), reason, "cycle_activity.stalls_total", "ContentionFit.Fit");

    [Fact]
    public void AsksForTheElapsedTime()
    {
        var report = PerfStat.Parse("1000,,cycles,5,100.00\n300,,stalled-cycles-backend,5,100.00")[0];
        Expect.Refused<InputFormatException>(() => report.ToSoloRun(), "duration_time");
        Expect.Close(0.6, report.ToSoloRun(elapsed: 2).Demands.Memory);
    }

    private static PerfReport Report(string rows) =>
        PerfStat.Parse($"Performance counter stats for 'x':\n{rows}\n1.0 seconds time elapsed")[0];
}
