using PerfModels.Power;

namespace PerfModels.Tests.Power;

public class EventExpressionTests
{
    private static readonly Dictionary<string, double> Counts = new()
    {
        ["0x1B"] = 10,
        ["0x73"] = 4,
        ["cache-misses"] = 3,
        ["s.cpu0.n::total"] = 1,
        ["s.cpu1.n::total"] = 2,
        ["s.cpu1.l2.n::total"] = 100,
        ["ratio"] = double.NaN,
    };

    [Theory]
    [InlineData("0x1B − 0x73", 6)]
    [InlineData("0x1B - 0x73 - 1", 5)]
    [InlineData("1 + 2 * 0x73 / 8 / .5", 3)]
    [InlineData("2 * -(0x1B - -1e1)", -40)]
    [InlineData("6.5e-1 * \"cache-misses\"", 1.95)]
    [InlineData("'s.cpu*.n::total' + s.cpu1.n::total", 5)]
    [InlineData("absent? + \"no*ne\"? + 0x73?", 4)]
    public void ArithmeticHasItsUsualMeaning(string text, double value) =>
        Expect.Close(value, EventExpression.Parse(text).Evaluate(Counts));

    [Theory]
    [InlineData("1 +", "At the end")]
    [InlineData("(1", "')'")]
    [InlineData("1 2", "At character 3")]
    [InlineData("exec(1)", "At character 5")]
    [InlineData("\"open", "closing quote")]
    [InlineData("1e999", "a smaller number")]
    [InlineData("0x1C", "'0x1B'")]
    [InlineData("cache-misses", "needs double quotes")]
    [InlineData("ratio", "'ratio' is NaN")]
    [InlineData("1 / (1 / 0)", "divides by 0")]
    public void FaultsAreNamed(string text, string naming) =>
        Expect.Refused<ArgumentException>(() => EventExpression.Parse(text).Evaluate(Counts), naming);

    [Fact]
    public void NestingIsLimitedAndLengthIsNotNesting()
    {
        Expect.Refused<ArgumentException>(() => EventExpression.Parse(new string('(', 50_000)), "the limit is 64");
        Expect.Refused<ArgumentException>(() => EventExpression.Parse(new string('-', 50_000), maxDepth: 1000), "the limit is 1000");
        Assert.Equal(40_000, EventExpression.Parse(string.Join('+', Enumerable.Repeat('1', 40_000))).Evaluate(Counts));
    }

    [Fact]
    public void ADerivedEventMustBeLinear()
    {
        Assert.Equal([0.5, -2.5], PowerEvent.Parse("(a - b) / 2 - 2 * b").Weights);
        foreach (string text in (string[])["a * b", "1 / a", "a + 1", "3", "a?", "\"cpu*\"", "a / 0"])
            Expect.Refused<ArgumentException>(() => PowerEvent.Parse(text), "must only add multiples");
    }

    [Fact]
    public void AMappingWorksOnCountsSoThatRatiosKeepTheirMeaning()
    {
        var run = new WorkloadRun("job", new(("accesses", 100), ("missRate", 0.25 / 5))) { Time = 5 };
        Expect.Close(25, new EventMapping(("misses", "accesses * missRate")).Apply(run).Rates["misses"]);
    }
}
