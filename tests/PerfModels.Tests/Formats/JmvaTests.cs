using PerfModels.Formats;
using PerfModels.Mva;

namespace PerfModels.Tests.Formats;

public class JmvaTests
{
    private const string Sample = """
        <?xml version="1.0" encoding="UTF-8"?>
        <model>
          <description><![CDATA[Café <b>]]></description>
          <parameters>
            <classes number="2"><closedclass name="a" population="3"/><openclass name="b" rate="0.5"/></classes>
            <stations number="2">
              <listation name="cpu" servers="2">
                <servicetimes><servicetime customerclass="b">0.2</servicetime><servicetime customerclass="a">1.0E-1</servicetime></servicetimes>
                <visits><visit customerclass="a">4.0</visit><visit customerclass="b">1.0</visit></visits>
              </listation>
              <ldstation name="bus" servers="1">
                <servicetimes><servicetimes customerclass="a">0.6;0.3;0.2</servicetimes><servicetimes customerclass="b">0.3;0.15;0.1</servicetimes></servicetimes>
                <visits><visit customerclass="a">1.0</visit><visit customerclass="b">1.0</visit></visits>
              </ldstation>
            </stations>
            <ReferenceStation number="1"><Class name="a" refStation="bus"/></ReferenceStation>
          </parameters>
          <whatIf className="a" type="Customer Numbers" values="1.0;2.0000000001"/>
          <solutions iteration="1"><algorithm name="MVA"><stationresults station="cpu"><classresults customerclass="a">
            <measure meanValue="0.25" measureType="Utilization"/><measure meanValue="NaN" measureType="Throughput"/>
          </classresults></stationresults></algorithm></solutions>
        </model>
        """;

    [Fact]
    public void EveryPartIsReadAndWrittenBack()
    {
        string written = Jmva.Format(Jmva.Parse(Sample));
        Assert.Contains("refStation=\"bus\"", written, StringComparison.Ordinal);
        foreach (var model in new[] { Jmva.Parse(Sample), Jmva.Parse(written) })
        {
            Assert.Equal("Café <b>", model.Description);
            Assert.Equal([JobClass.Closed("a", 3), JobClass.Open("b", 0.5)], model.Network.Classes);
            var (cpu, bus) = (model.Network.Stations[0], model.Network.Stations[1]);
            Expect.Close([2, 0.4, 0.2, 0.6, 0.3, 1, 2, 3], [cpu.Servers, .. cpu.Demands, .. bus.Demands, .. bus.Rates]);
            Assert.Equal([1, 2], model.WhatIf?.Values);
            Assert.Equal(new(1, "MVA", "cpu", "a", "Utilization", 0.25), Assert.Single(model.StoredResults));
        }
    }

    [Fact]
    public void JmtsOwnExamplesGiveTheirStoredResults()
    {
        string[] files = OutsideData.Files("samples/jmt", "*.jmva");
        Assert.NotEmpty(files);
        foreach (var model in files.Select(file => Jmva.Read(file)).SelectMany(model => new[] { model, Jmva.Parse(Jmva.Format(model)) }))
        {
            Assert.NotEmpty(model.StoredResults);
            var solutions = model.WhatIf is null
                ? [model.Network.Solve()]
                : model.Network.Sweep(model.WhatIf).Points.Select(point => point.Solution).ToArray();
            foreach (var stored in model.StoredResults)
            {
                var ours = solutions[stored.Iteration]?.Station(stored.Station).Class(stored.ClassName);
                double? value = stored.Measure switch
                {
                    "Queue length" or "Number of Customers" => ours?.QueueLength,
                    "Throughput" => ours?.Throughput,
                    "Residence time" => ours?.ResidenceTime,
                    "Utilization" => ours?.Utilization,
                    _ => null,
                };
                Expect.Close(stored.Value, value ?? double.NaN, what: stored.ToString());
            }
        }
    }

    [Fact]
    public void EveryWhatIfThatJmvaHasRoundTrips()
    {
        var network = new QueueingNetwork(
            [JobClass.Closed("<a>", 2, 1), JobClass.Closed("b\"", 2), JobClass.Open("o", 0.1)],
            [Station.LoadDependent("s&", [2, 3], [1, 2, 3])]);
        WhatIf[] whatIfs =
        [
            WhatIf.Population("<a>", [1, 5]), WhatIf.ScalePopulations([0.5, 2]), WhatIf.ArrivalRate("o", [0.2]),
            WhatIf.ScaleArrivalRates([3]),
            WhatIf.Mix("b\"", [0.25]), WhatIf.Demand("s&", "o", [0.7]), WhatIf.ScaleDemands("s&", [0.1]),
        ];
        double[] Times(JmvaModel model) =>
            [.. model.Network.Sweep(model.WhatIf ?? whatIfs[0]).Points.SelectMany(point => point.Solution?.Classes ?? [])
                .Select(c => c.ResponseTime)];
        foreach (var model in whatIfs.Select(whatIf => new JmvaModel(network, whatIf, "]]>")))
            Expect.Close(Times(model), Times(Jmva.Parse(Jmva.Format(model))));
        Expect.Refused<ArgumentException>(() => Jmva.Format(new(network.WithPopulation("<a>", 1.5))), "1.5 jobs");
    }

    [Theory]
    [InlineData("<model>", "<!DOCTYPE model [<!ENTITY e SYSTEM \"absent.txt\">]><model>", "line 2", "DOCTYPE")]
    [InlineData("model>", "archive>", "line 2", "JSIM")]
    [InlineData("</classes>", "", "line 17", "well-formed")]
    [InlineData("<stations number=\"2\">", "<stations number=\"3\">", "line 6", "holds 2")]
    [InlineData(">0.2</servicetime>", ">fast</servicetime>", "line 8", "'fast'")]
    [InlineData(">4.0<", ">-4.0<", "line 7", "visits[0] of station 'cpu' is -4")]
    [InlineData("<visit customerclass=\"a\">4.0</visit>", "", "line 9", "'a' has no entry")]
    [InlineData("<visit customerclass=\"a\">4.0", "<visit customerclass=\"x\">4.0", "line 9", "no class 'x'")]
    [InlineData("0.3;0.15;0.1", "0.3;0.3;0.1", "line 11", "no product form")]
    [InlineData("listation", "prioritystation", "line 7", "priority")]
    [InlineData("className=\"a\"", "className=\"b\"", "line 18", "closed class")]
    [InlineData("Customer Numbers", "Servers", "line 18", "'Servers'")]
    public void FaultsAreNamedWithTheirLine(string good, string bad, string line, string naming) =>
        Expect.Refused<InputFormatException>(() => Jmva.Parse(Sample.Replace(good, bad, StringComparison.Ordinal)), line, naming);

    [Fact]
    public void DeepNestingIsRefused() =>
        Expect.Refused<InputFormatException>(() => Jmva.Parse(string.Concat(Enumerable.Repeat("<model>", 100_000))), "MaxDepth");

    [Fact]
    public void AnyWayOfSavingReadsAlikeAndNoMutantCrashes()
    {
        SavedVariants.Check(Sample, stream => Jmva.Read(stream));
        Assert.Equal(
            Jmva.Parse(Sample).ToString(),
            Jmva.Parse("\n" + Sample.Replace("0.", "0,", StringComparison.Ordinal).Replace("1.0E-1", "0,1", StringComparison.Ordinal)
            .Replace(".0<", "<", StringComparison.Ordinal).Replace("1.0;2.0000000001", "1;2", StringComparison.Ordinal)
            .Replace("listation", "LIStation", StringComparison.Ordinal)).ToString());
        Mutation.Check(Sample, stream => Jmva.Read(stream), mutants: 2000);
    }

    [Fact]
    public void ANameThatXmlCannotHoldIsRefusedAsSuch() =>
        Expect.Refused<ArgumentException>(
            () => Jmva.Format(new(new([JobClass.Closed("c", 1)], [Station.Queue("disk\u0001", [1])]))), "station name 'disk", "XML");
}
