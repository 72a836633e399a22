namespace PerfModels.Tests.Results;

public class ResultTableTests
{
    private static ResultTable Table(string name) =>
        new("Jobs", [new("Job"), new("Time", "s", "F2"), new("Count")], [[name, 1.005e1, 1234567], ["b", default, 1.0 / 3]], ["A note."]);

    [Fact]
    public void TextAlignsWordsLeftAndNumbersRight() =>
        Assert.Equal(
            """
            Jobs
            Job   Time (s)    Count
            ----  --------  -------
            gzip     10.05  1234567
            b               0.33333
            A note.
            """,
            Table("gzip").ToString());

    [Fact]
    public void CsvKeepsFullPrecision() =>
        Assert.Equal("Job,Time (s),Count\r\ngzip,10.05,1234567\r\nb,,0.3333333333333333\r\n", Table("gzip").ToCsv());

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @x", "' @x")]
    [InlineData("a\"b", "\"a\"\"b\"")]
    [InlineData("a,b\nc", "\"a,b\nc\"")]
    public void NamesStayTextInCsv(string name, string field) =>
        Assert.Contains($"\r\n{field},10.05", Table(name).ToCsv(), StringComparison.Ordinal);

    [Fact]
    public void NamesStayTextInHtml()
    {
        string html = new ResultTable("<b>x</b>", [new("<b>x</b>", "<b>")], [["<b>x</b>"]], ["<b>x</b>"]).ToHtml();
        Assert.DoesNotContain("<b>", html, StringComparison.Ordinal);
        Assert.Equal(4, html.AsSpan().Count("&lt;b&gt;x&lt;/b&gt;"));
    }

    [Fact]
    public void ARowOfTheWrongLengthIsRefused() =>
        Expect.Refused<ArgumentException>(() => new ResultTable("t", [new("a")], [[1, 2]]), "one per column");
}
