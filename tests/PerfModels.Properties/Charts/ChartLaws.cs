using System.Xml.Linq;
using FsCheck;
using PerfModels.Charts;

namespace PerfModels.Properties.Charts;

public class ChartLaws
{
    [Law]
    public void AnyFiniteValuesLieInsideTheAxesAndKeepTheirOrder(int seed)
    {
        // Values of any size and sign, which range from all but equal to hundreds of decades apart.
        var random = new Random(seed);
        double center = random.Pick(0, 1, -1) * Math.Pow(10, random.Next(-320, 300)), spread = Math.Pow(10, random.Next(-320, 300));
        double[] values = [.. Enumerable.Range(0, random.Next(1, 9)).Select(_ => Next()).Order()];
        XElement[] svg = [.. XElement.Parse(ResultChart.PredictedAgainstMeasured(values, values, "x").ToSvg()).Descendants()];

        double[] across = [.. svg.Attributes("cx").Select(x => (double)x)];
        Assert.NotEmpty(across);
        Assert.Equal(across.Order(), across);
        Assert.All(across, x => Assert.InRange(x, 0, 380));
        string[] numbers = [.. svg.Where(one => (string?)one.Parent?.Attribute("text-anchor") == "end").Select(one => one.Value)];
        Assert.InRange(numbers.Length, 2, 10);
        Assert.Distinct(numbers);

        double Next() => center + spread * random.Pick(random.NextDouble(), Math.Pow(10, -random.Next(300)), -random.NextDouble());
    }

    [Law]
    public void AnyTextLeavesTheSvgWellFormedAndAddsNoElement(NonNull<string> ascii, ushort[] units)
    {
        string name = $"x{ascii.Get}{string.Concat(units.Select(unit => (char)(unit * 2731)))}";
        var svg = XElement.Parse(ResultChart.PredictedAgainstMeasured([1], [2], name, name).WithTitle(name).ToSvg());
        Assert.All(svg.Descendants(), one => Assert.Matches("^(title|desc|g|rect|circle|polyline|text)$", one.Name.LocalName));
    }
}
