using System.Globalization;
using FsCheck;
using FsCheck.Fluent;
using PerfModels.Formats;

namespace PerfModels.Properties.Formats;

public class ReaderLaws
{
    private static readonly Gen<NumberFormatInfo> Locales = Gen.Elements(
        Locale(".", ""), Locale(".", ","), Locale(",", "."), Locale(",", "\u202F"), Locale(".", "’"), Locale(".", ",", 3, 2));

    private static readonly Gen<string> Separators = Gen.Elements(",", ";", "\t", "|"), Styles = Gen.Elements("N0", "N2", "N3", "F3");

    private static readonly Gen<string> Names = Gen.Elements("x", "a,b", "a;b\tc", "say \"hi\"", "two\nlines", "=1+1", "-", "#1", "é");

    private static readonly Gen<long> Counts =
        from digits in Gen.Choose(0, 999_999)
        from scale in Gen.Elements(0.001, 1, 1000, 1_000_003)
        select (long)(digits * scale);

    [Law]
    public Property PerfsFormsAndLocalesGiveOneTotal() =>
        Prop.ForAll(Counts.NonEmptyListOf().ToArbitrary(), Locales.ToArbitrary(), Separators.ToArbitrary(), (counts, locale, separator) =>
        {
            string all = 100.0.ToString("F2", locale);
            Func<string, int, long, string>[] forms =
            [
                (time, cpu, count) => $"{time} CPU{cpu}  {count.ToString("N0", locale)}  cycles",
                (time, cpu, count) => string.Join(separator, time, $"CPU{cpu}", count, "", "cycles", 5, all, "", ""),
                (time, cpu, count) =>
                    $$"""{"interval" : {{time}}, "cpu" : "{{cpu}}", "counter-value" : "{{count.ToString("F6", locale)}}", """
                    + $$""" "event" : "cycles", "pcnt-running" : {{all}}}""",
            ];
            foreach (var form in forms)
            {
                var lines = counts.Select((count, i) => form($"{1 + i / 3}.000000000", i % 3, count));
                var report = Assert.Single(PerfStat.Parse(string.Join('\n', lines)));
                Assert.Equal(counts.Sum(), report.Total("cycles"));
                Assert.Equal(counts.Chunk(3).Select(cpus => (double)cpus.Sum()), report.Intervals.Select(part => part.Total("cycles")));
            }
        });

    [Law]
    public Property ATablesNumbersAreReadRightOrRefused() =>
        Prop.ForAll(Counts.Two().ToArbitrary(), Locales.ToArbitrary(), Styles.ToArbitrary(), (pair, locale, format) =>
        {
            decimal[] values = [pair.Item1 / 1000m, -pair.Item2 / 1000m];
            string[] cells = [.. values.Select(value => value.ToString(format, locale))];
            var column = DelimitedTable.Parse($"job;time\na;{cells[0]}\nb;{cells[1]}").Column("time");
            var error = Record.Exception(() => Assert.Equal(cells.Select(cell => double.Parse(cell, locale)), column.Numbers()));
            Assert.True(error is null || error.Message.Contains("could be", StringComparison.Ordinal), error?.Message);
        });

    [Law]
    public Property AResultsCsvReadsBack() =>
        Prop.ForAll(Gen.Zip(Names, Counts).NonEmptyListOf().ToArbitrary(), rows =>
        {
            var result =
                new ResultTable("Runs", [new("Job"), new("Time")], rows.Select(row => new TableCell[] { row.Item1, row.Item2 / 1000.0 }));
            var table = DelimitedTable.Parse(result.ToCsv());
            Assert.Equal(
                rows.Select(row => (row.Item1, row.Item2 / 1000.0)), table.Column("job").Texts().Zip(table.Column("time").Numbers()));
        });

    private static NumberFormatInfo Locale(string mark, string group, params int[] sizes) =>
        new() { NumberDecimalSeparator = mark, NumberGroupSeparator = group, NumberGroupSizes = sizes is [] ? [3] : sizes };
}
