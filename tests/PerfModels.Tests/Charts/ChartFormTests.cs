using System.Globalization;
using System.Xml.Linq;
using PerfModels.Bfo;
using PerfModels.Charts;
using PerfModels.Mva;
using PerfModels.Numa;
using PerfModels.Power;
using PerfModels.Validation;

namespace PerfModels.Tests.Charts;

/// <summary>Whatever the result and its names, a chart is a sound SVG file that holds all its parts.</summary>
public class ChartFormTests
{
    private static readonly string[] Elements = ["svg", "title", "desc", "g", "rect", "circle", "polyline", "polygon", "text"];

    [Theory]
    [InlineData("<b>x</b>", "<b>x</b>")]
    [InlineData("a\"b'&amp;]]>", "a\"b'&amp;]]>")]
    [InlineData("=1+1", "=1+1")]
    [InlineData("a_{b}^{c} {0}", "a_{b}^{c} {0}")]
    [InlineData("a\0b\u001bc\r\nd\u0085é😀", "a b c  d é😀")]
    public void NamesStayText(string name, string shown)
    {
        foreach (var (key, chart) in Gallery.Named(name))
        {
            var picture = CheckSound(key, chart);
            Assert.True(picture.Texts.Any(text => text.Contains(shown, StringComparison.Ordinal)), $"{key} does not show the name.");
        }
        var page = XDocument.Parse(Gallery.Report(name, 6).ToHtmlPage(title: name))
            .Descendants().ToLookup(element => element.Name.LocalName);
        Assert.Equal(shown, Assert.Single(page["h1"]).Value);
        Assert.Contains(page["td"], cell => cell.Value == shown);
        Assert.Empty(page["b"]);
    }

    // A theory's data would not carry these characters unchanged.
    [Fact]
    public void CharactersThatXmlForbidsAreReplaced() =>
        Assert.Contains("a\ufffdb c", CheckSound("title", Example().WithTitle("a\ud800b\uffffc")).Texts);

    [Fact]
    public void LongNamesAreShortenedAndKeptWhole()
    {
        string name = "start" + string.Concat(Enumerable.Repeat("W😀e\u0301", 300)) + "end";
        foreach (var (key, chart) in Gallery.Named(name))
        {
            var picture = CheckSound(key, chart);
            Assert.True(Picture.Number(picture.Root, "width") < 1000, $"{key} is too wide.");
            Assert.Contains(name, picture.Root.Value, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void NamesThatDifferOnlyInTheMiddleStayApart()
    {
        string[] names = [.. "12".Select(level => $"board.cache_hierarchy.l{level}dcaches.overallMisses::processor.cores.core.data")];
        string[] texts = new Picture(new InterferenceMatrix(names, new double?[2, 2]).ToChart()).Texts;
        Assert.Equal(2, texts.Where(text => text.StartsWith("board", StringComparison.Ordinal)).Distinct().Count());
    }

    [Fact]
    public void AwkwardResultsGiveSoundChartsOfModestSize()
    {
        foreach (var (key, chart) in Gallery.Others())
        {
            CheckSound(key, chart);
            Assert.True(chart.ToSvg().Length < 2_500_000, $"{key} is too large.");
        }
    }

    [Fact]
    public void EveryMeasuredMatrixGivesASoundChart()
    {
        foreach (var (file, machine, matrix) in CoRunSamples.Matrices(OutsideData.PathOf("samples/corun")))
            CheckSound($"{file} {machine}", matrix.ToChart());
    }

    [Fact]
    public void TheCultureHasNoEffect()
    {
        // Swedish has a decimal comma and its own minus sign.
        Assert.Equal(In(CultureInfo.InvariantCulture), In(new("sv-SE")));

        static string[] In(CultureInfo culture)
        {
            var before = CultureInfo.CurrentCulture;
            CultureInfo.CurrentCulture = culture;
            try
            {
                return [.. Gallery.Named("job").Select(named => named.Chart.ToSvg()), Gallery.Report("job", 6).ToHtmlPage()];
            }
            finally
            {
                CultureInfo.CurrentCulture = before;
            }
        }
    }

    [Fact]
    public void WarningsAndOmissionsAreWrittenBeneath()
    {
        var printed = ContentionExamples.Westmere(18).Curve(options: new() { Method = ContentionMethod.AsPrinted });
        Assert.Contains(printed.ToChart().Notes, note => note.Contains("AsPrinted", StringComparison.Ordinal));

        var prediction = PowerExamples.CortexA15.Predict(Gallery.Runs("first", 1)[0]);
        Assert.NotEmpty(prediction.Warnings);
        Assert.Equal<string>(prediction.Warnings, prediction.ToChart().Notes);

        var crowd = new QueueingNetwork(
            Enumerable.Range(0, 9).Select(k => JobClass.Open($"c{k}", 1)), [Station.Queue("cpu", [.. Enumerable.Repeat(0.01, 9)])]);
        Assert.Contains(
            "Only the first 8 of 9 classes are drawn.", new Picture(crowd.Sweep(WhatIf.ScaleArrivalRates([1, 2])).ToChart()).Texts);
    }

    [Fact]
    public void WithTitleLeavesTheOriginal()
    {
        var chart = Example();
        Assert.Contains("Mine", new Picture(chart.WithTitle("Mine")).Texts);
        Assert.Equal("Predicted against measured time", chart.ToString());
    }

    [Fact]
    public void TheReportHoldsEveryTableAndLoadsNothing()
    {
        var hardware = Gallery.Runs("first", 8);
        var report = ValidationReport.Compare(
            hardware, hardware.Skip(1).Select(run => run with { Time = run.Time * (1 + 1e-7 * run.Rates["0x19"]) }));
        XElement[] page = [.. XDocument.Parse(report.ToHtmlPage()).Descendants()];
        string[] Values(string name) => [.. page.Where(element => element.Name.LocalName == name).Select(element => element.Value)];
        Assert.Equal(report.ToTables().Select(table => table.Title), Values("caption"));
        Assert.NotEmpty(report.Warnings);
        Assert.Equal(report.Warnings, Values("li"));
        Assert.Equal(7, Values("svg").Length);
        Assert.Empty(Values("script"));
        Assert.DoesNotContain(page.Attributes(), attribute => attribute.Name.LocalName is "src" or "href" or "id");
    }

    [Fact]
    public void BadArgumentsAreNamed()
    {
        Expect.Refused<ArgumentException>(() => ResultChart.PredictedAgainstMeasured([], [], "time"), "measured");
        Expect.Refused<ArgumentException>(() => ResultChart.PredictedAgainstMeasured([1], [1, 2], "time"), "predicted");
        Expect.Refused<ArgumentOutOfRangeException>(() => ResultChart.PredictedAgainstMeasured([1], [double.NaN], "time"), "predicted[0]");
        Expect.Refused<ArgumentException>(() => Gallery.Mixed("api").Sweep(WhatIf.ScaleArrivalRates([1])).ToChart("web"), "'web'", "api");

        WorkloadRun[] runs = [.. Gallery.Runs("first", 2).Select(run => run with { Power = null })];
        var model = PowerExamples.CortexA15;
        Expect.Refused<ArgumentException>(() => model.Predict(runs).ToAccuracyChart(), "measured power");
        Expect.Refused<ArgumentException>(() => new DvfsAnalysis(new CoreType("A15", model, runs)).ToChart("third"), "'third'", "first");
        Expect.Refused<ArgumentException>(() => ValidationReport.Compare(runs, runs).ToPowerChart(), "ValidationOptions.Power");
    }

    private static ResultChart Example() => ResultChart.PredictedAgainstMeasured([1, 2], [1, 3], "time", "s");

    private static Picture CheckSound(string key, ResultChart chart)
    {
        var picture = new Picture(chart);
        var root = picture.Root;
        double width = Picture.Number(root, "width"), height = Picture.Number(root, "height");
        Assert.Equal(FormattableString.Invariant($"0 0 {width} {height}"), (string?)root.Attribute("viewBox"));
        Assert.Equal("title", root.Elements().First().Name.LocalName);
        Assert.Equal("#ffffff", (string?)Picture.All(root, "rect").First().Attribute("fill"));
        Assert.Subset(Elements.ToHashSet(), root.Descendants().Select(element => element.Name.LocalName).ToHashSet());
        Assert.DoesNotMatch("NaN|Infinity|∞", chart.ToSvg());
        Assert.Equal(root.Value, Assert.Single(XElement.Parse(chart.ToHtml()).Elements()).Value);

        var boxes = Picture.All(root, "text").Select(text => (Text: Picture.Shown(text), Box: BoxOf(text))).ToArray();
        foreach (var (i, (text, box)) in boxes.Index())
        {
            Assert.True(box.Left >= 0 && box.Top >= 0 && box.Right <= width && box.Bottom <= height, $"In {key}, '{text}' is cut off.");
            string? covered = boxes[..i].FirstOrDefault(other => other.Box.IntersectsWith(box)).Text;
            Assert.True(covered is null, $"In {key}, '{text}' overlaps '{covered}'.");
        }
        return picture;
    }

    // An independent estimate: half the font size a character, which is about what Helvetica takes.
    private static System.Drawing.RectangleF BoxOf(XElement text)
    {
        var style = text.Parent ?? text;
        float size = (float)Picture.Number(style, "font-size");
        float length = 0.48f * size * new StringInfo(Picture.Shown(text)).LengthInTextElements;
        float before = length * (style.Attribute("text-anchor")?.Value switch { "middle" => 0.5f, "end" => 1, _ => 0 });
        float x = (float)Picture.Number(text, "x"), y = (float)Picture.Number(text, "y");
        foreach (string[] words in text.AncestorsAndSelf().Attributes("transform").Select(shift => shift.Value.Split('(', ' ', ')')))
            (x, y) = (x + (float)(Picture.Parse(words[1]) ?? 0), y + (float)(Picture.Parse(words[2]) ?? 0));
        return text.Attribute("transform") is null
            ? new(x - before, y - 0.8f * size, length, size)
            : new(x - 0.8f * size, y + before - length, size, length);
    }
}
