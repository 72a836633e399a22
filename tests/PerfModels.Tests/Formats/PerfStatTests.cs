using PerfModels.Formats;

namespace PerfModels.Tests.Formats;

public class PerfStatTests
{
    public static TheoryData<string> Samples => [PerfSamples.Text, PerfSamples.Hybrid, PerfSamples.CsvIntervals, PerfSamples.Json];

    [Fact]
    public void ReadsEveryPartOfATextReport()
    {
        var report = One(PerfSamples.Text);
        Assert.Equal(("./job 7", 5, 10, 8), (report.Command, report.Runs, report.Elapsed, report.CpuTime));
        Assert.Equal([8000, 2e10, 5e9, 3e10, null, null, 12.5], report.Readings.Select(reading => reading.Value));
        Assert.Equal([1, 0.75, 0.5, 0.625, 1, 0, 1], report.Readings.Select(reading => reading.RunningShare));
        Assert.Equal([1.5, 0.2, null, 0.1, null, null, null], report.Readings.Select(reading => reading.Spread));
        Assert.Equal(("power/energy-pkg/", "Joules"), (report.Readings[^1].Event, report.Readings[^1].Unit));
        Assert.Equal(
            ("instructions:u", "stalled cycles per insn", 0.17),
            (report.Metrics[^1].Source, report.Metrics[^1].Name, report.Metrics[^1].Value));
        Assert.Empty(report.Warnings);
    }

    [Fact]
    public void NeverTakesAMissingCountForZero()
    {
        var report = One(PerfSamples.Text);
        Assert.Null(report.TotalOrNull("branches"));
        Expect.Refused<InputFormatException>(() => report.Total("branches"), "line 4", "not counted");
        Expect.Refused<InputFormatException>(() => report.Total("llc-loads"), "not supported");
        Expect.Refused<InputFormatException>(() => report.Total("instruction"), "Known: 'instructions:u'");
    }

    [Theory]
    [InlineData("1,234,567 cycles", "cycles", 1234567)]
    [InlineData("122.964 page-faults", "faults", 122964)]
    [InlineData("122,964 page-faults # 96,404 K/sec", "faults", 122.964)]
    [InlineData("1\u202F284,14 msec task-clock", "task-clock", 1284.14)]
    [InlineData("1 284,14 msec task-clock", "task-clock", 1284.14)]
    [InlineData("1’335.91 msec task-clock", "task-clock", 1335.91)]
    [InlineData("1,22,963 cpu-cycles", "CYCLES", 122963)]
    [InlineData("364.535892 task-clock (msec) # 0.997 CPUs utilized", "task-clock", 364.535892)]
    [InlineData("364.535892  task-clock-msecs # 0.997 CPUs (scaled from 66.66%)", "task-clock", 364.535892)]
    [InlineData("2,500,000,000 task-clock # 1.0 CPUs  CPUs_utilized", "task-clock", 2500)]
    [InlineData("1\u00A0234\u00A0\u00A0cycles\t#\t3,1 GHz", "cycles", 1234)]
    [InlineData("7 sched:sched_switch", "sched:sched_switch", 7)]
    [InlineData("7 cpu/event=0x3c,umask=0/u", "cpu/event=0x3c,umask=0/", 7)]
    [InlineData("7 cycles:u\n3 cycles:k", "cycles", 10)]
    [InlineData("7 cycles:u\n10 cycles", "cycles", 10)]
    [InlineData("7 cycles:u\n10 cycles", "cycles:u", 7)]
    [InlineData("100 cycles (25.00%)\n1 cs\n200 cycles (75.00%)", "cycles", 175)]
    [InlineData("7 uncore_imc_0/cas_count_read/ (50.00%)\n3 uncore_imc_1/cas_count_read/ (50.00%)", "cas_count_read", 10)]
    [InlineData("7 unc_m_clockticks [uncore_imc_0]\n3 unc_m_clockticks [uncore_imc_1]", "unc_m_clockticks", 10)]
    [InlineData("7 armv8_cortex_a55/cpu_cycles/\n3 rockchip_ddr/cycles/", "cycles", 7)]
    [InlineData("CPU0 7 cycles\nCPU1 3 cycles", "cycles", 10)]
    [InlineData("S0-D0-L3-ID0 16 700 cycles\nS0-D0-L3-ID1 16 300 cycles", "cycles", 1000)]
    [InlineData("N0 4 7 ns duration_time\nN1 4 7 ns duration_time", "duration_time", 7)]
    [InlineData("Web Content-412 7 cycles\n7z-413 3 cycles", "cycles", 10)]
    [InlineData("7 cycles a\n3 cycles b\n2 cycles a/c", "cycles", 10)]
    [InlineData("12 cycles /\n7 cycles system.slice", "cycles", 12)]
    public void TotalsText(string rows, string name, double expected)
    {
        var report = One($"Performance counter stats for 'x':\n{rows}");
        Expect.Close(expected, report.Total(name));
        Assert.Empty(report.Warnings);
    }

    [Theory]
    [InlineData("7,cycles", "cycles", 7)]
    [InlineData("1.000000000,7,,cycles\n2.000000000,3,,cycles", "cycles", 10)]
    [InlineData("7,,software/config=2,period=1000/,5,100.00,,", "software/config=2,period=1000/", 7)]
    [InlineData("195,25,msec,task-clock,0,92%,195248685,100,00,0,CPUs utilized", "task-clock", 195.25)]
    [InlineData("S0,2,206,03,msec,task-clock,206034731,100,00,1,CPUs utilized", "task-clock", 206.03)]
    [InlineData("195,25;msec;task-clock;195248685;100,00;0;CPUs utilized", "task-clock", 195.25)]
    [InlineData("195.25\tmsec\ttask-clock\t195248685\t100.00", "task-clock", 195.25)]
    [InlineData("N0 2 26  cs 109029425 100.00 238.465 /sec\nN1 2 <not counted>  cs 0 100.00", "cs", 26)]
    [InlineData("S0-D0-C0|7||cycles|5|100.00||", "cycles", 7)]
    [InlineData("gzip-412,7,,cycles,5,100.00,,\ngzip-413,3,,cycles,5,100.00,,", "cycles", 10)]
    [InlineData("7,,cycles,web,0.77%,5,100.00,,\n3,,cycles,db,0.10%,5,100.00,,", "cycles", 10)]
    [InlineData("1,a_b\n5 read-only\n7,,cycles,5,100.00,,", "cycles", 7)]
    [InlineData("2500000000,,task-clock,2500000000,100.00,,", "task-clock", 2500)]
    public void TotalsCsv(string text, string name, double expected)
    {
        var report = One(text);
        Expect.Close(expected, report.Total(name));
        Assert.Single(report.Events);
        Assert.Empty(report.Warnings);
    }

    [Fact]
    public void WeighsOneProgramsCoreKindsByItsTimeOnEach()
    {
        var report = One(PerfSamples.Hybrid);
        Expect.Close(0.25 * 2e9 + 0.75 * 4e9, report.Total("cycles"));
        Assert.Equal(2e9, report.Total("cpu_atom/cycles/"));
        Assert.Equal(["task-clock", "cycles:u"], report.Events);
    }

    [Theory]
    [InlineData("Performance counter stats for 'system wide':\n200 cpu_atom/cycles/ (40.00%)\n400 cpu_core/cycles/ (40.00%)", 600)]
    [InlineData("200,,cpu_atom/cycles/,8000,100.00,,\n400,,cpu_core/cycles/,8000,100.00,,", 600)]
    [InlineData("200,,cpu_atom/cycles/,4000,40.00,,\n400,,cpu_core/cycles/,8000,40.00,,", 600)]
    [InlineData(
        "20.00,msec,cpu-clock,20000000,100.00,,\n200,,cpu_atom/cycles/,4000000,40.00,,\n400,,cpu_core/cycles/,4000000,40.00,,", 600)]
    [InlineData(
        "10.00,msec,task-clock,10000000,100.00,,\n200,,cpu_atom/cycles/,4000000,40.00,,\n400,,cpu_core/cycles/,4000000,40.00,,", 300)]
    [InlineData("<not counted>,,cpu_atom/cycles/,0,0.00,,\n400,,cpu_core/cycles/,8000,100.00,,", 400)]
    public void AddsCoreKindsOnlyWhereTheyRanAtOnce(string text, double cycles) => Expect.Close(cycles, One(text).Total("cycles"));

    [Fact]
    public void CountsASummaryOnce()
    {
        var report = One(PerfSamples.CsvIntervals);
        Assert.Equal((5000, 1.5), (report.Total("cycles"), report.Elapsed));
        Assert.Equal(
            [(0, 1, 4000), (1, 0.5, 1000)],
            report.Intervals.Select(interval => (interval.Start, interval.Elapsed, interval.Total("cycles"))));
        Assert.Equal(("S0", 0.5), (report.Intervals[0].Metrics[1].Scope, report.Intervals[0].Metrics[1].Value));
    }

    [Theory]
    [InlineData("7,,cycles,5,100.00\n1,,cs,5,100.00\n9,,cycles,5,100.00\n2,,cs,5,100.00", new double[] { 7, 9 })]
    [InlineData("7,,cycles,5,100.00\n8,,cycles,5,100.00\n9,,cycles,5,100.00", new double[] { 7, 8, 9 })]
    [InlineData("7,,cycles,5,50.00\n1,,cs,5,50.00\n9,,cycles,5,50.00\n2,,branches,5,50.00", new double[] { 8 })]
    [InlineData("1.000000000,7,,cycles,5,100.00\n2.000000000,1,,cycles,5,100.00\n1.000000000,9,,cycles,5,100.00", new double[] { 8, 9 })]
    [InlineData("7,,cycles,5,50.00\n1,,cs,5,50.00\n9,,cycles,5,50.00\n2,,cs,5,50.00\n3,,slots,5,50.00", new double[] { 8 })]
    [InlineData("5,ns,duration_time,5,100.00\n5,ns,duration_time,5,100.00\n9,,cycles,5,50.00", new double[] { 9 })]
    [InlineData(
        "1.00,msec,task-clock,5,100.00\n7,,cycles,5,100.00\n1,,cs,5,100.00\n1.00,msec,task-clock,5,100.00\n9,,cycles,5,100.00",
        new double[] { 7, 9 })]
    [InlineData("1.000000000,7,,cycles,5,100.00\n70,,cycles,5,100.00", new double[] { 7, 70 })]
    [InlineData("1.000000000,7,,cycles,5,100.00\n# started on Monday\n7,,cycles,5,100.00", new double[] { 7, 7 })]
    [InlineData("1.000000000 7 cycles\nPerformance counter stats for 'x':\n7 cycles\n1.0 seconds time elapsed", new double[] { 7 })]
    [InlineData("7 cycles\n1.0 seconds time elapsed\n9 cycles\n2.0 seconds time elapsed", new double[] { 7, 9 })]
    public void TellsReportsApart(string text, double[] cycles) =>
        Assert.Equal(cycles, PerfStat.Parse(text).Select(report => report.Total("cycles")));

    [Theory]
    [InlineData("2500000000,ns,duration_time,1,100.00,,", 2.5)]
    [InlineData("2000.00,msec,task-clock,1,100.00,0.800,CPUs utilized", 2.5)]
    [InlineData("2000.00,msec,task-clock,1,100.00,0.8,CPUs  CPUs_utilized", null)]
    [InlineData("2000,00,msec,task-clock,1,100,00,1,CPUs utilized", null)]
    [InlineData("61.000000000,1,,cs,1,100.00\n62.000000000,1,,cs,1,100.00\n62.500000000,1,,cs,1,100.00", 2.5)]
    public void DerivesTheElapsedTimeOnlyWhereItIsSound(string text, double? seconds) => Assert.Equal(seconds, One(text).Elapsed);

    [Theory]
    [InlineData(
        "Performance counter stats for 'x':\n7 cycles\n3 warnings generated.\n1x2 branches\n1.0 seconds time elapsed", "2 lines are not")]
    [InlineData("7,,cycles,5,100.00\n9,,instr", "Line 2")]
    [InlineData("9x,,instructions,5,100.00\n7,,cycles,5,100.00", "Line 1")]
    [InlineData("7,,cycles,5,50.00\n1,,cs,5,50.00\n9,,cycles,5,50.00", "'cycles' is listed more than once")]
    [InlineData("1.000000000,7,,cycles,5,100.00\n2.000000000,<not counted>,,cycles,0,0.00", "too low: cycles")]
    public void WarnsOfWhatItLeavesOut(string text, string warning) =>
        Assert.Contains(warning, Assert.Single(One(text).Warnings), StringComparison.Ordinal);

    [Theory]
    [InlineData("hello\n", "line 1: There are no perf stat counts")]
    [InlineData(
        "Performance counter stats for 'x':\n12,34,5 cycles\n1.0 seconds time elapsed", "line 2, event 'cycles': '12,34,5' is not a count")]
    [InlineData("{\"counter-value\" : \"7.000000\", \"unit\" : \"\", \"ev", "line 1, member 'event'")]
    [InlineData("{\"counter-value\" : \"-7\", \"event\" : \"cycles\"}", "'-7' is not a count")]
    public void NamesWhatIsWrong(string text, string message) => Expect.Refused<InputFormatException>(() => PerfStat.Parse(text), message);

    [Theory]
    [MemberData(nameof(Samples))]
    public void ReadsTheSameHoweverSaved(string sample) => SavedVariants.Check(sample, Describe);

    [Theory]
    [MemberData(nameof(Samples))]
    public void SurvivesDamage(string sample) => Mutation.Check(sample, Describe);

    private static string Describe(Stream stream) =>
        string.Concat(PerfStat.Read(stream).Select(report => report.ToCsv() + report.ToSoloRun()));

    private static PerfReport One(string text) => Assert.Single(PerfStat.Parse(text));
}
