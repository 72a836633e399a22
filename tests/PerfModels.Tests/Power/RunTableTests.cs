using PerfModels.Formats;

namespace PerfModels.Tests.Power;

public class RunTableTests
{
    private const string Table = """
        Benchmark,Run(#),Frequency (MHz),Voltage [mV],Temp (°C),Power (W),Time (ms),cycles,misses/s
        sha,1,1400,1040,51.5,1.25,500,700000000,1000
        sha,2,1400,1040,52.5,1.75,500,600000000,3000
        qsort,1,600,910,45.5,0.5,2000,1200000000,50
        """;

    private const string Powmon = """
        ,Workload Name,Frequency A7,Frequency A15,Workload Duration,Power A7,Power A15,Average A7 CycleCount,Average A15 CycleCount,Average A15 Event 0x1B
        0,idle,1000,200,30,0.07,0.1,5,20,8
        1,idle,1000,400,30,0.08,0.2,6,40,9
        """;

    [Fact]
    public void HeadersGiveTheMeaningAndTheUnits()
    {
        var table = RunTable.Parse(Table);
        var run = table.Runs[0];
        Assert.Equal(("sha", new OperatingPoint(1.4e9, 1.04, 51.5), 1.25, 0.5), (run.Workload, run.Point, run.Power, run.Time));
        Assert.Equal([("cycles", 1.4e9), ("misses", 1000)], run.Rates.Events.Zip(run.Rates.Values));
        Assert.Equal(["Run(#)"], table.Ignored);
        Assert.Empty(table.Warnings);
    }

    [Theory]
    [InlineData("energy_nj,time", "6e9,2")]
    [InlineData("Energy (mWh),time (h)", "3000,1", 3600)]
    [InlineData("energy_kwh,Time (minutes)", "0.003,60", 3600)]
    [InlineData("PowerMW,TimeMs", "3000,2000")]
    [InlineData("power (milliwatts),run time (msec)", "3000,2000")]
    [InlineData("power/energy-pkg/,duration_time", "6,2e9")]
    public void PowerAndTimeComeInManyUnits(string header, string row, double seconds = 2)
    {
        var run = RunTable.Parse($"workload,{header}\nsha,{row}").Runs[0];
        Expect.Close([3, seconds], [run.Power ?? 0, run.Time ?? 0]);
        Assert.Empty(run.Rates.Events);
    }

    [Theory]
    [InlineData("temp_f", "122")]
    [InlineData("Temperature (K)", "323.15")]
    [InlineData("Temp (mC)", "50000")]
    public void TemperaturesBecomeCelsius(string header, string cell) =>
        Expect.Close(50, RunTable.Parse($"workload,{header}\nsha,{cell}").Runs[0].Point.Temperature ?? 0);

    [Fact]
    public void RatiosAreNeverDividedByTheTime()
    {
        const string Text = "workload,time,loads,IPC,l2_miss_rate\nsha,2,-8,1.5,0.25";
        var table = RunTable.Parse(Text);
        Assert.Equal(["IPC", "l2_miss_rate"], table.Ignored);
        Assert.Equal(
            ["Left out as ratios, not counts: 'IPC', 'l2_miss_rate'.", "'loads' is -8 on line 2. Did its counter overflow?"],
            table.Warnings);
        Assert.Equal(1.5, RunTable.Parse(Text, new() { Events = ["IPC"] }).Runs[0].Rates["IPC"]);
    }

    [Fact]
    public void PlainTextIsNoTableOfRuns() =>
        Expect.Refused<InputFormatException>(() => RunTable.Parse("first line\nsecond line"), "No column holds");

    [Fact]
    public void RepeatsCanBeAveraged()
    {
        var runs = RunTable.Parse(Table, new() { AverageBy = [] }).Runs;
        Assert.Equal((2, 1.5, 1.3e9), (runs.Length, runs[0].Power, runs[0].Rates["cycles"]));
        Assert.Equal(3, RunTable.Parse(Table, new() { AverageBy = ["Run(#)"] }).Runs.Length);
    }

    [Fact]
    public void APowmonTableGivesTheSweptClusterOrTheNamedOne()
    {
        var big = RunTable.Parse(Powmon).Runs[1];
        Assert.Equal((4e8, 0.2, 40, 9), (big.Point.Frequency, big.Power, big.Rates["0x11"], big.Rates["0x1b"]));
        var little = RunTable.Parse(Powmon, new() { Cluster = "a7" }).Runs[1];
        Assert.Equal((1e9, 0.08, 6), (little.Point.Frequency, little.Power, little.Rates["0x11"]));
        Assert.Null(RunTable.Parse(Powmon.Replace("Power A15", "Fan", StringComparison.Ordinal)).Runs[0].Power);
        Expect.Refused<InputFormatException>(() => RunTable.Parse(Powmon, new() { Cluster = "A53" }), "'A7', 'A15'");
    }

    [Fact]
    public void EnergyAndExpressionsFillInWhatNoColumnGives()
    {
        const string Rapl = "workload,runtime_s,package0_uj,package1_uj,wall_cycles,loads\nbt,10,1e8,5e8,4e8,100\n";
        Expect.Refused<InputFormatException>(() => RunTable.Parse(Rapl), "'package0_uj', 'package1_uj'", "RunTableOptions.Energy");
        var run = RunTable.Parse(Rapl, new() { Energy = "(package0_uj + package1_uj) / 1e6", CountTime = "wall_cycles / 2e9" }).Runs[0];
        Expect.Close([60, 500], [run.Power ?? 0, .. run.Rates.Values]);
        Assert.Equal(4, RunTable.Parse("workload,Power[W],Energy[J],time(tot)\nbt,2,8,32000\n").Runs[0].Time);
    }

    [Fact]
    public void AssumptionsAreStated()
    {
        var table = RunTable.Parse("workload,freq,power,a,b\nx,1800,1,5,\ny,600,2,6,7\n");
        Assert.Equal(1.8e9, table.Runs[0].Point.Frequency);
        Assert.Equal(3, table.Warnings.Length);
        foreach (string part in (string[])["read as MHz", "empty cells: 'b'", "taken for rates"])
            Assert.Contains(part, table.ToString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("600000000", "6OOOOOOOO", "line 3, column 'cycles'")]
    [InlineData("1.75", "0", "line 3, column 'Power (W)'")]
    [InlineData("1.75", "", "line 3, column 'Power (W)'")]
    [InlineData("Power (W)", "Power (dBm)", "The unit (dBm) is not known")]
    [InlineData("Power (W)", "power_dbm", "The unit dbm is not known. Use one of W, kW, mW")]
    [InlineData("Voltage [mV]", "Voltage", "The unit of 1040 is in doubt")]
    [InlineData("Temp (°C)", "GPU power", "Set RunTableOptions.Power")]
    [InlineData("misses/s", "cycles/s", "used twice")]
    public void FaultsAreNamed(string good, string bad, string naming) =>
        Expect.Refused<InputFormatException>(() => RunTable.Parse(Table.Replace(good, bad, StringComparison.Ordinal)), naming);

    [Fact]
    public void AMissingEventListsTheNearNames() =>
        Expect.Refused<InputFormatException>(
            () => RunTable.Parse(Table, new() { Events = ["cycels"] }), "no column 'cycels'", "Nearest: 'cycles'");

    [Fact]
    public void TablesSurviveSavingAndDamage()
    {
        SavedVariants.CheckTable(
            Table, stream => string.Join('\n', RunTable.Read(stream).Runs.Select(run => $"{run} {run.Point} {run.Power} {run.Rates}")));
        Mutation.Check(Table, stream => RunTable.Read(stream, new() { AverageBy = [] }));
        Mutation.Check(Powmon, stream => RunTable.Read(stream));
    }
}
