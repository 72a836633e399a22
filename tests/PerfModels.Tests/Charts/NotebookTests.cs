using System.Text.Json.Nodes;
using PerfModels.Charts;
using PerfModels.Numa;

namespace PerfModels.Tests.Charts;

/// <summary>The parts of notebook support that need no notebook host. <c>eng/check-notebooks</c> runs a real one.</summary>
public class NotebookTests
{
    [Fact]
    public void AHostFindsTheFormattersByName()
    {
        var curve = ContentionExamples.Westmere(3).Curve();
        var chart = curve.ToChart();
        Assert.Equal((curve.ToHtml(), curve.ToString()), (Show(curve, "text/html"), Show(curve, "text/plain")));
        Assert.Equal((chart.ToHtml(), chart.Title), (Show(chart, "text/html"), Show(chart, "text/plain")));
    }

    [Fact]
    public void TheNotebooksHoldNoOutputAndNameNoFeed()
    {
        string[] notebooks = Directory.GetFiles(Repository.PathOf("docs/notebooks"), "*.ipynb");
        Assert.NotEmpty(notebooks);
        foreach (string text in notebooks.Select(File.ReadAllText))
        {
            var cells = JsonNode.Parse(text)?["cells"]?.AsArray() ?? [];
            Assert.NotEmpty(cells);
            Assert.All(cells, cell => Assert.Empty(cell?["outputs"]?.AsArray() ?? []));
            Assert.DoesNotContain("#i ", text, StringComparison.Ordinal);
        }
    }

    // The convention of .NET Interactive.
    private static string Show(object value, string mimeType)
    {
        object attribute = value.GetType().GetCustomAttributes(inherit: true)
            .Single(one => one.GetType().Name == "TypeFormatterSourceAttribute");
        object? source = Activator.CreateInstance(Assert.IsAssignableFrom<Type>(Call(attribute, "get_FormatterSourceType")));
        object formatter = Assert.IsAssignableFrom<IEnumerable<object>>(Call(source, "CreateTypeFormatters"))
            .Single(one => mimeType.Equals(Call(one, "get_MimeType")));
        using var writer = new StringWriter();
        Assert.Equal(true, Call(formatter, "Format", value, writer));
        return writer.ToString();

        static object? Call(object? target, string method, params object[] arguments) =>
            target?.GetType().GetMethod(method)?.Invoke(target, arguments);
    }
}
