using System.Globalization;
using PerfModels.Formats;
using PerfModels.Power;

namespace PerfModels.Tests.Power;

public class Gem5Tests
{
    private const string Stats = """

        ---------- Begin Simulation Statistics ----------
        sim_seconds                        0.000003                       # Number of seconds simulated
        sim_ticks                           2500000
        sim_freq                      1000000000000
        host_seconds                           0.02
        system.cpu_clk_domain.clock             500                       # Clock period in ticks
        system.cpu0.numCycles                  5000
        system.cpu1.numCycles                  2500
        system.cpu0.dcache.WriteReq_misses::total 40
        system.cpu0.iq.FU_type_0::IntAlu        750     75.00%     75.00% # Type of FU issued
        system.cpu0.iq.FU_type_0::MemRead       250     25.00%    100.00%
        system.cpu0.iq.FU_type_0::total        1000
        system.cpu0.ipc                         nan
        system.cpu1.ipc                         inf                       (Unspecified)
        system.ruby.delay  |   3  75.00%  75.00% |   1  25.00% 100.00% # delays
        ---------- End Simulation Statistics   ----------

        ---------- Begin Simulation Statistics ----------
        simSeconds 0.5 # (Second)
        board.l2-cache.ReadReq.misses::0-15 7
        ---------- End Simulation Statistics   ----------
        """;

    private static readonly Gem5Dump First = Gem5Stats.Parse(Stats).Dumps[0];

    [Fact]
    public void DumpsVectorsAndBothSpellingsAreRead()
    {
        var second = Gem5Stats.Parse(Stats).Dumps[1];
        Assert.Equal((2.5e-6, 0.5, 2e9), (First.Time, second.Time, First.FrequencyOf("system.cpu_clk_domain")));
        Assert.Equal((40, 7), (First["system.cpu0.dcache.WriteReq.misses::total"], second["board.l2-cache.ReadReq_misses::0-15"]));
        Assert.Equal([("IntAlu", 750), ("MemRead", 250), ("total", 1000)], First.PartsOf("system.cpu0.statIssuedInstType_0"));
        Assert.Equal([("0", 3), ("1", 1)], First.PartsOf("system.ruby.delay"));
        Assert.Equal((double.NaN, double.PositiveInfinity), (First["system.cpu0.ipc"], First["system.cpu1.ipc"]));
    }

    [Fact]
    public void ARunHasRatesAndNeverAZeroForWhatIsMissing()
    {
        var rates = First.ToRun("job").Rates;
        Expect.Close(2e9, rates["system.cpu0.numCycles"]);
        Assert.False(rates.TryGetRate("host_seconds", out _) || rates.TryGetRate("system.cpu0.ipc", out _));
        Expect.Close(1.5e9, Mapped("\"system.cpu*.numCycles\" / 2"));
        Expect.Refused<ArgumentException>(() => Mapped("system.cpu0.numCycle"), "Nearest: 'system.cpu0.numCycles'");
        Expect.Refused<ArgumentException>(() => Mapped("\"system.cpu*.ipc\""), "'system.cpu0.ipc' is NaN");

        static double Mapped(string expression) => First.ToRun("job", mapping: new(("x", expression))).Rates["x"];
    }

    [Fact]
    public void DamageIsReportedWithItsLine()
    {
        Expect.Refused<InputFormatException>(
            () => Gem5Stats.Parse(Stats.Replace("5000\n", "50x0\n", StringComparison.Ordinal)), "line 8", "'50x0'");
        Expect.Refused<InputFormatException>(() => Gem5Stats.Parse(Stats[..400]), "line 2", "cut short");
        Expect.Refused<InputFormatException>(() => Gem5Stats.Parse(""), "no statistics");
        var partial = Gem5Stats.Parse(Stats[..^60]);
        Assert.Single(partial.Dumps);
        Assert.Contains("cut short", Assert.Single(partial.Warnings), StringComparison.Ordinal);
        Assert.Equal(2, Gem5Stats.Parse("simSeconds\u00A02\n").Dumps[0].Time);
    }

    [Fact]
    public void StatisticsSurviveSavingAndDamage()
    {
        SavedVariants.Check(Stats, stream => Gem5Stats.Read(stream).Dumps[0]);
        Mutation.Check(Stats, stream => Gem5Stats.Read(stream));
    }

    [Fact]
    public void EveryLineOfEveryRealFileIsRead()
    {
        string[] files = [.. OutsideData.Files("samples/gem5", "*.txt")
            .Where(file => !Path.GetFileName(file).StartsWith("LICENSE", StringComparison.Ordinal))];
        Assert.NotEmpty(files);
        foreach (string file in files)
        {
            var stats = Gem5Stats.Read(file);
            int dump = -1;
            foreach (string[] words in File.ReadLines(file).Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
                .Where(words => words.Length > 1))
            {
                if (words[1] == "Begin") dump++;
                else if (words[1] == "|") Assert.Equal(Number(words[2]), stats.Dumps[dump][words[0] + "::0"]);
                else if (words[1] != "End") Assert.Equal(Number(words[1]), stats.Dumps[dump][words[0]]);
            }
            Assert.Equal(dump + 1, stats.Dumps.Length);
            Assert.All(stats.Dumps, one => Expect.Close(one["simSeconds"], one.ToRun("job").Time ?? 0, absolute: 1e-6, what: file));
        }

        static double Number(string word) => word == "inf" ? double.PositiveInfinity : double.Parse(word, CultureInfo.InvariantCulture);
    }

    [Theory]
    [InlineData("x*6.07e-10", 2.14)]
    [InlineData("x*(6.07e-10)", -7.86)]
    [InlineData("2*-5", -3)]
    [InlineData("x*(-5)", -10)]
    public void OurCopyOfGem5sRulesHasItsKnownFaults(string equation, double value) =>
        Expect.Close(value, Gem5Arithmetic.Evaluate(equation, new Dictionary<string, double> { ["x"] = 2 }));

    [Fact]
    public void AnEquationAvoidsThem()
    {
        PowerModel model = new([new(-0.25), new(1e-9) { FrequencyExponent = 1 }, new(6.07e-10, new("c")) { VoltageExponent = 2 }]);
        var equation = new Gem5PowerEquation(model, new(("c", "cpu.hits::total * -2e-5")));
        Assert.Equal("((1*(cpu.hits*(0-0.00002)))*(0.000000000607*voltage*voltage))/simSeconds", equation.Dynamic);
        Assert.Equal("0 - 0.25 + 0.000000001*(1000000000000/clock_period)", equation.Static);
        Assert.Contains("'cpu.hits::total'", Assert.Single(equation.Warnings), StringComparison.Ordinal);
        foreach (string name in (string[])["cpu.op::IntAlu", "l1d-cache.hits", "cpu*.hits", "nand.reads"])
            Expect.Refused<ArgumentException>(() => new Gem5PowerEquation(model, new(("c", $"\"{name}\""))), $"cannot name '{name}'");
        Expect.Refused<ArgumentException>(() => new Gem5PowerEquation(model, new(("d", "x"))), "no event 'c'");
    }
}
