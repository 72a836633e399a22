using System.Text.Json.Nodes;
using PerfModels.Formats;

namespace PerfModels.Tests.ForkJoin;

public class ForkJoinFileTests
{
    private static readonly string SavedPath = Repository.PathOf("tests/PerfModels.Tests/Fixtures/saved/forkjoin.json");
    private static readonly string Saved = File.ReadAllText(SavedPath);

    [Fact]
    public void AVersionOneFileOpens() =>
        Expect.Close(0.25 + 1.5 + 0.5 * Systems.Harmonic(3),
            ForkJoinFile.Read(SavedPath).WithArrivalRate("web", 0).Solve().Class("batch").ResponseTime);

    [Fact]
    public void EverythingInTheLanguageSurvivesSaving()
    {
        using var stream = new MemoryStream();
        ForkJoinFile.Write(stream, ForkJoinFile.Parse(Saved));
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(Saved), JsonNode.Parse(stream.ToArray())));
    }

    [Theory]
    [InlineData("\"kind\": \"io\"", "\"kind\": \"disk\"", "Step 0 of class 'batch' on node 'front': The kind 'disk' is unknown")]
    [InlineData(", \"threads\": 2", "", "takes 'demand' and 'threads'")]
    [InlineData("\"demand\": 0.5", "\"demand\": 0.5, \"threads\": 2", "takes 'demand' alone")]
    [InlineData("\"population\": 1", "\"population\": 1, \"arrivalRate\": 1", "either 'population'")]
    [InlineData("\"cores\": 384", "\"cores\": 0", "has no GPU")]
    [InlineData("\"arrivalRate\": 1.5", "\"arrivalRate\": 150", "overloaded")]
    [InlineData("[0.25, 0.75]", "[1]", "one for each target")]
    [InlineData("\"stages\"", "\"phases\"", "phases")]
    [InlineData("\"version\": 1", "\"version\": 2", "version 2")]
    public void AFaultIsNamed(string good, string bad, string message) =>
        Expect.Refused<InputFormatException>(() => ForkJoinFile.Parse(Saved.Replace(good, bad, StringComparison.Ordinal)), message);

    [Theory]
    [InlineData("\"kind\": \"io\"", "\"kind\": \"disk\"")]
    [InlineData("\"threads\": 2", "\"threads\": -2")]
    [InlineData("\"cores\": 384", "\"cores\": -1")]
    [InlineData("[0.25, 0.75]", "[0.25, 0.5]")]
    public void AFaultInANestedListIsOnItsOwnLine(string good, string bad) =>
        Expect.Refused<InputFormatException>(
            () => ForkJoinFile.Parse(Saved.Replace(good, bad, StringComparison.Ordinal)),
            $"line {Saved.AsSpan(0, Saved.IndexOf(good, StringComparison.Ordinal)).Count('\n') + 1}:");

    [Fact]
    public void ItReadsAsEditorsSaveIt() => SavedVariants.Check(Saved, stream => ForkJoinFile.Format(ForkJoinFile.Read(stream)));

    [Fact]
    public void EveryMutantIsReadOrRefused() => Mutation.Check(Saved, stream => ForkJoinFile.Read(stream));
}
