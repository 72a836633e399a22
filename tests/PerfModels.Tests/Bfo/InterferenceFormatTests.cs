using PerfModels.Bfo;
using PerfModels.Formats;

namespace PerfModels.Tests.Bfo;

public class InterferenceFormatTests
{
    private const string Pairs =
        "job,beside,solo_time,corun_time,slowdown\nweb,db,2.5,3.75,\ndb,web,4,3,0.75\ndb,db,4,,never\nweb,café,2.5,,\n";
    private const string Square = "job,web,db,café\nweb,,1.5,NA\ndb,0.75,never,\ncafé,,,\n";
    private const string Runs = "job,beside,beside2,time\nweb,,,2.5\ndb,,,4\nweb,db,,3.5\nweb,db,,4\nweb,db,web,5.25\n";

    private static readonly string Saved = File.ReadAllText(Repository.PathOf("tests/PerfModels.Tests/Fixtures/saved/interference.json"));

    [Theory]
    [InlineData(Pairs)]
    [InlineData(Square)]
    [InlineData("web,db,Job,café\n,1.5,WEB,\n0.75,never,DB,\n,,cafe\u0301,\n")]
    [InlineData("Victim,Aggressor,Solo Throughput,Co-run throughput\nweb,db,3,2\ndb,web,3,4\ndb,db,3,0\nweb,café,3,\nweb,db,6,4\n")]
    [InlineData("job,beside,run,slowdown\nweb,db,1,1.25\nweb,db,2,1.75\ndb,web,1,0.75\ndb,db,1,Inf\nweb,café,1,\n")]
    public void EveryLayoutGivesTheSameMatrix(string text)
    {
        Assert.Equal("Job,web,db,café\r\nweb,,1.5,\r\ndb,0.75,never,\r\ncafé,,,\r\n", InterferenceCsv.Parse(text).ToCsv());
        SavedVariants.CheckTable(text, stream => InterferenceCsv.Read(stream));
        Mutation.Check(text, stream => InterferenceCsv.Read(stream));
    }

    [Theory]
    [InlineData("job,beside,slowdown\na,b,1.5\nb,a,1\na,b,1.6\n", 4, "1.6 here, and 1.5 on line 2")]
    [InlineData("job,beside,solo_time,corun_time,slowdown\na,b,1,2,2\nb,a,1,0,2\n", 3, "column 'corun_time': The time is 0")]
    [InlineData("job,beside,solo_time,corun_time\na,b,,2\n", 2, "solo run is missing")]
    [InlineData("job,beside,solo_s,corun_ms\na,b,1,2\n", 1, "needs 'slowdown'")]
    [InlineData("job,beside,Solo time (s),Co-run time (ms)\na,b,1,2\n", 1, "needs 'slowdown'")]
    [InlineData("job,beside,slowdown\na,b,-0.1\n", 2, "The slowdown is -0.1")]
    [InlineData("job,beside,slowdown\nweb,db,1\ndb,Web,1\n", 3, "letter case")]
    [InlineData("job,beside,copies,slowdown\na,b,2,1.5\n", 2, "exactly one job")]
    [InlineData("machine,job,beside,slowdown\nx,a,b,1\ny,a,b,1\n", 3, "CoRunCsvOptions.Machine")]
    [InlineData("job,beside,slowdown,status\na,b,never,\nb,a,2,estimated\n", 3, "An estimate")]
    [InlineData("job,beside,slowdown\n", 1, "no measurements")]
    [InlineData(",web,db\nweb,1,2\nbd,1,2\n", 3, "'bd'. Known: 'db', 'web'")]
    [InlineData(",web,db\nweb,1,2\n", 1, "'db' has no row")]
    [InlineData(",web\nweb,1\nweb,2\n", 3, "on line 2")]
    public void AFaultInAMatrixIsNamedWithItsLine(string text, int line, string naming) =>
        Assert.Equal(line, Expect.Refused<InputFormatException>(() => InterferenceCsv.Parse(text), naming).Line);

    [Fact]
    public void OptionsChooseAMachineAndTheJobTypes()
    {
        const string Text = "machine,job,beside,slowdown\nx,a,b,1\ny,a,b,2\n";

        Assert.Equal(2, InterferenceCsv.Parse(Text, new() { Machine = "y", JobTypes = ["b", "a"] })[1, 0]);
        Expect.Refused<InputFormatException>(
            () => InterferenceCsv.Parse(Text, new() { Machine = "y", JobTypes = ["a"] }), "line 3", "'b'");
        Expect.Refused<InputFormatException>(() => InterferenceCsv.Parse(Text, new() { Machine = "z" }), "'z'", "'y'");
        Expect.Refused<InputFormatException>(
            () => InterferenceCsv.Parse(Text, new() { Machine = "x", MaxJobTypes = 1 }), "MaxJobTypes");
    }

    [Theory]
    [InlineData(Runs)]
    [InlineData("victim,aggressor1,aggressor2,solo_time,corun_time\nweb,db,,2.5,3.75\nweb,web,db,2.5,5.25\n")]
    [InlineData("job,beside,beside2,throughput\nweb,,,21\ndb,,,1\nweb,db,,14\nweb,db,web,10\n")]
    [InlineData("job,beside,beside2,Time (ms)\nweb,-,-,2.5\ndb,alone,,4\nweb,db,none,3.75\nweb,db,web,5.25\n")]
    [InlineData("job,beside,beside2,solo_time_ms,corun_time_ms\nweb,db,NA,2.5,3.75\nweb,web,db,2.5,5.25\n")]
    [InlineData("job,beside,beside2,Throughput [req/s]\nweb,,,21\ndb,,,1\nweb,db,,14\nweb,db,web,10\n")]
    public void RunsGivePairsAndMixes(string text)
    {
        var calibration = CoRunCalibration.Fit(CoRunMeasurementCsv.Parse(text));

        Assert.Equal(1.5, calibration.Matrix["web", "db"]);
        Assert.Equal("'web' beside 'db', 'web': 2.1", Assert.Single(calibration.Mixes).ToString());
        SavedVariants.CheckTable(text, stream => CoRunCalibration.Fit(CoRunMeasurementCsv.Read(stream)));
        Mutation.Check(text, stream => CoRunMeasurementCsv.Read(stream));
    }

    [Fact]
    public void EachInputOfAJobIsAJobType()
    {
        const string Text = "job,input_size,beside,solo_time,time\nfft,32,db,1,2\nfft,64,db,4,5\ndb,9,fft 64,2,3\n";
        var matrix = CoRunCalibration.Fit(CoRunMeasurementCsv.Parse(Text)).Matrix;

        Assert.Equal([2, 1.25, 1.5], [matrix["fft 32", "db"], matrix["fft 64", "db"], matrix["db", "fft 64"]]);
        Expect.Refused<InputFormatException>(() => CoRunMeasurementCsv.Parse(Text + "db,9,fft,2,3"), "line 5", "several inputs");
    }

    [Fact]
    public void ACountGivesCopiesOfTheNeighbor() =>
        Assert.Equal([0, 3], CoRunMeasurementCsv.Parse("job,beside,copies,time\na,a,0,1\na,a,3,2\n").Select(run => run.Beside.Length));

    [Theory]
    [InlineData("job,beside,time\nweb,,1\nweb,wbe,2\n", 3, "no solo run of 'wbe'")]
    [InlineData("job,beside,time\nweb,,1\nweb,web,0\n", 3, "The time is 0")]
    [InlineData("job,beside,time\nweb,,1\nweb,web,\n", 3, "needs a number")]
    [InlineData("job,beside,solo_time,time\na,b,1,2\na,c,3,4\n", 3, "3 here, and 1 on line 2")]
    [InlineData("job,beside,copies,time\na,b,1e9,2\n", 2, "whole number")]
    [InlineData("job,beside,time (sd)\na,,2\n", 1, "no column 'time'")]
    public void AFaultInARunIsNamedWithItsLine(string text, int line, string naming) =>
        Assert.Equal(line, Expect.Refused<InputFormatException>(() => CoRunMeasurementCsv.Parse(text), naming).Line);

    [Fact]
    public void VersionOneOpens()
    {
        var matrix = InterferenceFile.Parse(Saved);

        Assert.Equal("Job,web,db,train\r\nweb,1.1,1.25,\r\ndb,0.95,never,1.5\r\ntrain,,1.2,2\r\n", matrix.ToCsv());
        Assert.Equal([new("web", "web", 1.1)], matrix.Pairs(PairStatus.Estimated));
        Assert.Equal(
            (new CoRunCorrection(CoRunCorrectionForm.HigherOrder, 0.25), 4.5), (matrix.Correction, matrix.CrossValidatedError ?? 0));
        Assert.Equal(matrix.ToString(), InterferenceFile.Parse(InterferenceFile.Format(matrix)).ToString());
        SavedVariants.Check(Saved, stream => InterferenceFile.Read(stream));
        Mutation.Check(Saved, stream => InterferenceFile.Read(stream), mutants: 1500);
    }

    [Theory]
    [InlineData("[null, 1.2, 2]", "[null, 1.2]", "row of 'train'")]
    [InlineData("1.25", "-1", "'web' beside 'db'")]
    [InlineData("[\"web\"]", "[\"train\"]", "has no slowdown")]
    [InlineData("[\"db\"]", "[\"bd\"]", "'bd'")]
    [InlineData("[\"db\"]", "[null]", "null")]
    public void ASavedMatrixThatContradictsItselfIsRefused(string good, string bad, string naming) =>
        Expect.Refused<InputFormatException>(() => InterferenceFile.Parse(Saved.Replace(good, bad, StringComparison.Ordinal)), naming);

    [Fact]
    public void AwkwardNamesSurviveEveryWriter()
    {
        string[] names = ["=cmd", "a,b", "\"q\"", "<b>", "NA", "never", "x;y", "#1", "#c", "# d", "7"];
        var matrix = InterferenceMatrix.Calibrate(names.Skip(1).Select((name, i) => new PairSlowdown(name, names[i], 1 + i / 7.0)), names)
            .WithEstimates([new("NA", "NA", 1.234)]);

        Assert.Equal(InterferenceFile.Format(matrix), InterferenceFile.Format(InterferenceCsv.Parse(InterferenceCsv.Format(matrix))));
        Assert.Equal(matrix.ToCsv(), InterferenceCsv.Parse(matrix.ToCsv()).ToCsv());
        Assert.Equal(matrix.ToCsv(), InterferenceFile.Parse(InterferenceFile.Format(matrix)).ToCsv());
        Assert.DoesNotContain("<b>", matrix.ToHtml(), StringComparison.Ordinal);
    }

    [Fact]
    public void EveryRowOfEveryMeasuredListReachesAMatrix()
    {
        string folder = OutsideData.PathOf("samples/corun");
        int rows = OutsideData.Files("samples/corun", "*_pairs.csv").Sum(path => File.ReadLines(path).Count(line => line.Length > 0) - 1);
        Assert.Equal(
            rows,
            CoRunSamples.Matrices(folder).Sum(sample => sample.Matrix.Pairs().Length + sample.Matrix.Pairs(PairStatus.CannotCoRun).Length));
    }
}
