using PerfModels.Formats;
using PerfModels.Power;

namespace PerfModels.Tests.Power;

public class PowerFileTests
{
    private const string Params = """
        Name,Value,Confidence Interval 95 Lower,Confidence Interval 95 Upper
        Intercept,0.25,0.054,0.446
        EPH_0x1b_minus_EPH_0x73:Frequency_A7:Voltage_A7_Squared,2.5e-10,1.5e-10,3.5e-10
        Frequency_A7:Voltage_A7:Voltage_A7_Squared,0.0005,0.0004,0.0006
        EPH_0x11,0.00000025,0.0000002,0.0000003
        """;

    private const string Mapping = """
        # Cortex-A15 events from gem5
        0x11 = "system.cpu*.numCycles" / 4
        "cpu/event=0x3c/" = (a - b) * 2
        """;

    private static readonly string SavedPath = Repository.PathOf("tests/PerfModels.Tests/Fixtures/saved/power-model.json");

    [Fact]
    public void ParamsAreInMegahertz()
    {
        // 0.25 + 2.5e-10 · 2e8 · 4 + 0.0005 · 1000 · 8 + 2.5e-7 · 1e9 / 1000
        var model = GemStoneParamsFile.Parse(Params);
        Expect.Close(4.7, model.Predict(new WorkloadRun("job", new(("0x1B", 3e8), ("0x73", 1e8), ("0x11", 1e9)), new(1e9, 2))).Power);
        Expect.Close(0.1, model.Terms[0].StandardError ?? 0, 1e-4);
    }

    [Fact]
    public void EveryPublishedParamsFileIsWrittenBackAsItWas()
    {
        string[] files = OutsideData.Files("samples/power", "*.params");
        Assert.NotEmpty(files);
        foreach (string file in files)
        {
            var theirs = DelimitedTable.Read(file);
            string cluster = theirs.Column("Name").Texts().First(name => name.StartsWith("Frequency_", StringComparison.Ordinal))
                .Split('_', ':')[1];
            var ours = DelimitedTable.Parse(GemStoneParamsFile.Format(GemStoneParamsFile.Read(file), cluster));
            Assert.Equal(theirs.Column("Name").Texts(), ours.Column("Name").Texts());
            foreach (var column in ours.Columns.Skip(1))
                Expect.Close(theirs.Column(column.Name).Numbers(), column.Numbers(), 1e-6, 1e-300, file);
        }
    }

    [Fact]
    public void TheBuiltInModelIsThePublishedOne()
    {
        var published = PowerReference.Published("asrtpm-A15.params").Terms.OrderBy(term => term.Name, StringComparer.Ordinal);
        var ours = PowerExamples.CortexA15.Terms.OrderBy(term => term.Name, StringComparer.Ordinal);
        Expect.Close([.. published.Select(term => term.Coefficient)], [.. ours.Select(term => term.Coefficient)], 1e-14);
    }

    [Fact]
    public void WhatParamsCannotHoldIsNamed()
    {
        Expect.Refused<InputFormatException>(() => GemStoneParamsFile.Parse(Params + "\nUtilisation,1,1,1"), "line 6", "'Utilisation'");
        Expect.Refused<InputFormatException>(
            () => GemStoneParamsFile.Parse(Params + "\nVoltage_A15,1,1,1"), "line 6", "mixes the clusters");
        Expect.Refused<InputFormatException>(() => GemStoneParamsFile.Parse(Params + "\nintercept,1,1,1"), "line 6", "twice");
        Expect.Refused<ArgumentException>(() => GemStoneParamsFile.Format(new([new(1, PowerEvent.Parse("a + b"))])), "'a + b'");
    }

    [Fact]
    public void AVersionOneModelOpens()
    {
        // 0.5 · 1.5 + 2e-9 · 2e8 · 2.25 + 5e-9 · 1e8 · 2.25, and the median of the held-out errors is 2%.
        var model = PowerModelFile.Read(SavedPath);
        var prediction = model.Predict(new WorkloadRun("job", new(("a", 3e8), ("b", 1e8)), new(1.5e9)));
        Expect.Close([2.775, 2.775 * 1.02, 2.5], [prediction.Power, prediction.Interval(0.5)?.Upper ?? 0, model.CrossValidatedError ?? 0]);
        Assert.False(prediction.Extrapolates);
    }

    [Fact]
    public void ASavedModelPredictsAndWarnsExactlyAsBefore()
    {
        var model = PowerModel.Fit(PowerExamples.SyntheticRuns(), new() { Events = [.. PowerData.PowmonEvents] }).Model;
        var opened = PowerModelFile.Parse(PowerModelFile.Format(model));
        foreach (var run in PowerExamples.SyntheticRuns(seed: 5))
            Assert.Equal(
                (model.Predict(run).Power, model.Predict(run).ToString()), (opened.Predict(run).Power, opened.Predict(run).ToString()));
    }

    [Fact]
    public void MappingsAndVoltagesAreRead()
    {
        var mapping = EventMappingFile.Parse(Mapping);
        Assert.Equal(["0x11", "cpu/event=0x3c/"], mapping.Events);
        Assert.Equal("(a - b) * 2", mapping.Expressions[1].ToString());
        Expect.Refused<InputFormatException>(() => EventMappingFile.Parse(Mapping + "\nx = 1 +"), "line 4", "event 'x'");
        Expect.Refused<InputFormatException>(() => EventMappingFile.Parse("x = ((1))", new() { MaxDepth = 1 }), "the limit is 1");
        Expect.Close(0.95, VoltageTableFile.Parse("Freq (MHz);Voltage (mV)\n1000;1000\n600;900").VoltageAt(8e8));
    }

    [Fact]
    public void EachFormatSurvivesSavingAndDamage()
    {
        const string Voltages = "frequency (MHz),voltage (V)\n600,0.91\n1000,0.95\n1400,1.04\n";
        SavedVariants.CheckTable(Params, stream => GemStoneParamsFile.Read(stream));
        SavedVariants.CheckTable(Voltages, stream => VoltageTableFile.Read(stream));
        SavedVariants.Check(Mapping, stream => EventMappingFile.Read(stream));
        SavedVariants.Check(File.ReadAllText(SavedPath), stream => PowerModelFile.Read(stream));
        Mutation.Check(Params, stream => GemStoneParamsFile.Read(stream));
        Mutation.Check(Voltages, stream => VoltageTableFile.Read(stream));
        Mutation.Check(Mapping, stream => EventMappingFile.Read(stream));
        Mutation.Check(File.ReadAllText(SavedPath), stream => PowerModelFile.Read(stream));
    }

    [Fact]
    public void PerfIntervalsBecomeRunsWithTheirMeasuredPower()
    {
        var report = PerfStat.Parse("""
            0.500000000,1000000000,,cycles,500000000,100.00,,
            0.500000000,2000000,,cache-misses,500000000,100.00,,
            0.500000000,20.00,Joules,power/energy-pkg/,500000000,100.00,,
            0.750000000,250000000,,cycles,250000000,100.00,,
            0.750000000,<not counted>,,cache-misses,0,0.00,,
            0.750000000,7.50,Joules,power/energy-pkg/,250000000,100.00,,
            """)[0];
        var runs = report.ToRuns("server");
        Assert.Equal([(0.5, 40, 2e9), (0.25, 30, 1e9)], runs.Select(run => (run.Time ?? 0, run.Power ?? 0, run.Rates["cycles"])));
        Assert.Equal([2, 1], runs.Select(run => run.Rates.Events.Length));
        Assert.Equal(5e8, report.ToRuns("server", mapping: new(("0x11", "\"cpu-cycles\" / 4")))[0].Rates["0x11"]);
        Expect.Refused<InputFormatException>(
            () => report.ToRuns("server", mapping: new(("0x17", "\"cache-misses\""))), "'cache-misses' was not counted");
    }
}
