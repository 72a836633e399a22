using System.Globalization;
using PerfModels.Formats;

namespace PerfModels.Tests.Formats;

public class DelimitedTableTests
{
    private const string Runs = "job,threads,solo_time\ncafé,1,12.5\nxz,2,NA\nsort,4,1.250\n";

    [Fact]
    public void ReadsCellsByColumn()
    {
        var table = DelimitedTable.Parse(Runs);
        Assert.Equal(["café", "xz", "sort"], table.Column("job").Texts());
        Assert.Equal([1, 2, 4], table.Column("cores", "THREADS").Numbers());
        Assert.Equal([12.5, null, 1.25], Enumerable.Range(0, table.RowCount).Select(table.Column("Solo Time").NumberOrNull));
        Assert.Equal([false, true, true], table.Columns.Select(column => column.IsNumeric));
        Assert.Null(table.FindColumn("power"));
    }

    [Fact]
    public void ReadsTheSameHoweverSaved() => SavedVariants.CheckTable(Runs, stream => DelimitedTable.Read(stream));

    [Theory]
    [InlineData(Runs)]
    [InlineData("sep=;\nTitle\n\n;a;\"b;\"\"c\"\nx;1,5;2\n\"y\nz\";3;1.000,5\nTotal;1;1\n")]
    public void SurvivesDamage(string sample) => Mutation.Check(sample, stream => DelimitedTable.Read(stream).ToString(), 2000);

    [Theory]
    [InlineData("Runs\na,b\n1,2", "a|b", 1)]
    [InlineData("Runs, March\n\na,b\n1,2", "a|b", 1)]
    [InlineData("Runs, March\na,b,c\n1,2,3", "a|b|c", 1)]
    [InlineData("Host:,zeus,\nYear:,2024,\na,b,c\n1,2,3\n4,5,6", "a|b|c", 2)]
    [InlineData("Details,,Values,\na,b,c,d\n1,2,3,4", "a|b|c|d", 1)]
    [InlineData("# note\n#Time\tPower\n1\t2", "#Time|Power", 1)]
    [InlineData("# one, two\na,b\n1,2", "a|b", 1)]
    [InlineData(",x,y\nx,1,2\ny,3,4", "|x|y", 0)]
    [InlineData("Times\njob,1,2\nx,5,3", "job|1|2", 1)]
    [InlineData("job,1,2\nx,NA,NA\ny,1,2", "job|1|2", 0)]
    [InlineData(",,a,b\n,,1,2", "a|b", 0)]
    [InlineData(",a\n0,1", "|a", 0)]
    [InlineData("a,b\nx,y\nz,w", "a|b", 0)]
    [InlineData("time\n1\n2", "time", 0)]
    [InlineData("a,b", "a|b", 0)]
    public void FindsTheHeader(string text, string names, int linesAbove)
    {
        var table = DelimitedTable.Parse(text);
        Assert.Equal(names, string.Join('|', table.Columns));
        Assert.Equal(linesAbove, table.Preamble.Length);
    }

    [Theory]
    [InlineData("1,234.5", 1234.5)]
    [InlineData("1.234,5", 1234.5)]
    [InlineData("1\u202F234,5", 1234.5)]
    [InlineData("1 234", 1234)]
    [InlineData("1’234.5", 1234.5)]
    [InlineData("1,22,963", 122963)]
    [InlineData("1.234.567", 1234567)]
    [InlineData("0,125", 0.125)]
    [InlineData("1234,567", 1234.567)]
    [InlineData(".506", 0.506)]
    [InlineData("−2,5E−3", -0.0025)]
    [InlineData("1.234e3", 1234)]
    public void ReadsANumberWithOneMeaning(string cell, double expected) =>
        Assert.Equal(expected, DelimitedTable.Parse($"a;b\nx;{cell}").Column("b").Number(0));

    [Theory]
    [InlineData("a;b\n2,25;1.234\n12,5;1", null, 1234)]
    [InlineData("a;b\n0,05;1.234", null, 1234)]
    [InlineData("a;b\n0,5;1,234", null, 1.234)]
    [InlineData("a;b\n0.5;1.234", null, 1.234)]
    [InlineData("a;b\n0.5;1,234", null, 1234)]
    [InlineData("a,b\n1,1.234", null, 1.234)]
    [InlineData("a;b\n1;1,234", ',', 1.234)]
    [InlineData("cores\tb\n0,1\t1.234\n2,3\t0.5", null, 1.234)]
    public void DecidesTheDecimalMarkFromTheWholeFile(string text, char? mark, double expected) =>
        Assert.Equal(expected, DelimitedTable.Parse(text, new() { DecimalMark = mark }).Column("b").Number(0));

    [Theory]
    [InlineData("a;b\n1;1,234", "line 2, column 'b': '1,234' could be 1234 or 1.234")]
    [InlineData("a,b\n1,\"1,234\"", "ReadOptions.DecimalMark")]
    [InlineData("cores\tb\n0,1\t1.234\n2,3\t2.500", "'1.234' could be 1.234 or 1234, and '0,1' could be a list")]
    [InlineData("a,b\nsha,1\n#sha,9", "line 3: '#sha' could be a comment or a name")]
    [InlineData("a;b\n1;1,5\n2;2.5", "different decimal marks")]
    [InlineData("a;b\n1;12,34,5", "not a finite number")]
    [InlineData("a,b\n1,1e999", "not a finite number")]
    [InlineData("a,b\n1,12 s", "'12 s' is not")]
    [InlineData("a,b\n\"x\ny\",1\n\nz,", "line 5, column 'b': The cell is empty")]
    [InlineData("a,b\n1,2\n3\n4,5", "line 3: The header on line 1 has 2 cells separated by ',', and this row has 1")]
    [InlineData("a,b\n1,2,5\n3,4,5", "line 2: The header on line 1 has 2 cells")]
    [InlineData("a,b\n\"x,1\ny,2", "line 2, column 1: The quotes")]
    [InlineData("a,bb\n1,2", "There is no column 'b'. Known: 'bb', 'a'.")]
    [InlineData("b,b\n1,2", "Columns 1 and 2 are both called 'b'")]
    [InlineData("1,2\n3,4", "no header")]
    [InlineData("a,b\nx,1\ny,2\nTotal,3", "line 4, column 'b': This row is the sum")]
    [InlineData(" \n", "empty")]
    public void NamesWhatIsWrong(string text, string message) =>
        Expect.Refused<InputFormatException>(
            () => DelimitedTable.Parse(text, new() { SourceName = "runs.csv" }).Column("b").Numbers(), "runs.csv, line", message);

    [Theory]
    [InlineData("a,b\n\"x, \"\"y\"\"\",1", "x, \"y\"")]
    [InlineData("a,b\n3.5\" disk,1\nz,2", "3.5\" disk")]
    [InlineData("a,b\n'=1+1,1", "=1+1")]
    [InlineData("a,b\n# a comment\na,b\n#1,1", "#1")]
    [InlineData("a,b\n# sha,9\nsha,1", "sha")]
    [InlineData("a,b\n\"# x\",1\ny,2", "# x")]
    [InlineData("a,b\n#ff0,1\n#f00,2", "#ff0")]
    [InlineData("```csv\na,b\nx,1\n```", "x")]
    [InlineData("a,b\nnull,1", "null")]
    public void KeepsText(string text, string expected) => Assert.Equal(expected, DelimitedTable.Parse(text).Column("a").Text(0));

    [Fact]
    public void ReadsAWideTable()
    {
        var columns = Enumerable.Range(0, 50_000).Select(i => i.ToString(CultureInfo.InvariantCulture)).ToList();
        var table = DelimitedTable.Parse($"c{string.Join(",c", columns)}\n{string.Join(',', columns)}\n");
        Assert.Equal(Enumerable.Range(0, 50_000), columns.Select(name => (int)table.Column("C" + name).Number(0)));
    }

    [Theory]
    [InlineData("samples/corun")]
    [InlineData("samples/scaling")]
    [InlineData("samples/power")]
    public void AgreesWithAPlainSplitOnRealTables(string folder)
    {
        foreach (string path in OutsideData.Files(folder, "*.?sv").Where(path => !File.ReadAllText(path).Contains('"')))
        {
            string[][] rows =
            [
                .. File.ReadLines(path).Where(line => line.Length > 0).Select(line => line.Split(path[^3] == 't' ? '\t' : ',')),
            ];
            var table = DelimitedTable.Read(path);
            Assert.Equal(rows[0].Select(name => name.Trim()), table.Columns.Select(column => column.Name));
            Assert.Equal(rows.Length - 1, table.RowCount);
            foreach (var (i, column) in table.Columns.Index().Where(entry => entry.Item.IsNumeric))
            {
                var expected = rows.Skip(1).Select(row =>
                    double.TryParse(row[i], CultureInfo.InvariantCulture, out double value) && !double.IsNaN(value)
                        ? value
                        : (double?)null);
                Assert.True(expected.SequenceEqual(Enumerable.Range(0, table.RowCount).Select(column.NumberOrNull)), $"{path}, {column}");
            }
        }
    }
}
