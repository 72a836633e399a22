using PerfModels.Formats;

namespace PerfModels.Tests.Formats;

public class IostatTests
{
    // After the first report, sda averages 75 requests a second and is busy for 30% of the time.
    private const string Plain = """
        Linux 6.1.0 (host) 	01/05/26 	_x86_64_	(2 CPU)

        avg-cpu:  %user   %nice %system %iowait  %steal   %idle
                   1.00    0.00    1.00    0.00    0.00   98.00

        Device     r/s    w/s   d/s   f/s  %util
        sda       1.00   1.00  0.00  0.00   0.10

        01/05/26 10:00:01
        Device     r/s    w/s   d/s   f/s  %util
        dm-0     70.00  40.00  0.00  0.00  50.00
        sda      60.00  30.00 10.00  5.00  50.00
        sda1     60.00  30.00 10.00  0.00  50.00
        sdb       0.00   0.00  0.00  0.00   0.00

        01/05/26 10:00:02
        Device     r/s    w/s   d/s   f/s  %util
        sda      50.00   0.00  0.00  0.00  10.00
        """;

    private const string Split = """
           r/s  rkB/s Device
          1,00   4,0k sda

           w/s  %util Device
          1,00   0,1% sda

           r/s  rkB/s Device
         50,00   1,6M sda

           w/s  %util Device
         25,00  30,0% sda
        """;

    private const string Old = """
        Device:  r/s   w/s  await  svctm  %util
        sda     1.00  1.00   9.00   0.50   0.10

        Device:  r/s   w/s  await  svctm  %util
        sda
               50.00 25.00   9.00   4.00  30.00
        """;

    private const string Short =
        "Device tps await %util\nsda 2.00 9.00 0.10\n\nDevice tps await %util\nsda 150.00 9.00 60.00\n\nDevice tps await %util\n";

    private const string Json = """
        {"sysstat": {"hosts": [{"statistics": [
          {"disk": [
            {"disk_device": "sda", "r/s": 1.00, "w/s": 1.00, "util": 0.10}]},
          {"disk": [
            {"disk_device": "sda", "r/s": 50.00, "w/s": 25.00, "util": 30.00}]}
        ]}]}}
        """;

    public static TheoryData<string> Layouts => [Plain, Split, Old, Short, Json, Plain + "\n" + Plain];

    [Theory]
    [MemberData(nameof(Layouts))]
    public void AveragesThePhysicalDisksAfterTheFirstReport(string text)
    {
        var disk = Assert.Single(Iostat.Parse(text).Disks);
        Assert.Equal(("sda", false), (disk.Name, disk.MayBeSinceBoot));
        Expect.Close([75, 0.004], [disk.RequestsPerSecond, disk.ServiceTime]);
    }

    [Theory]
    [MemberData(nameof(Layouts))]
    public void ReadsTheSameHoweverSaved(string text) => SavedVariants.Check(text, stream => Iostat.Read(stream));

    [Theory]
    [MemberData(nameof(Layouts))]
    public void SurvivesDamage(string text) => Mutation.Check(text, stream => Iostat.Read(stream).Mean(..));

    [Fact]
    public void AveragesChosenReportsAndDevices()
    {
        var log = Iostat.Parse(Plain);
        Assert.Equal(["sda", "dm-0", "sda1", "sdb"], log.Devices);
        Assert.Contains("dm-0, sda1", Assert.Single(log.Warnings), StringComparison.Ordinal);
        Expect.Close(0.25, Assert.Single(log.Mean(1.., ["dm-0"])).Utilization);
        Expect.Close(152.0 / 3, log.Mean(..)[0].RequestsPerSecond);
        Expect.Refused<ArgumentException>(() => log.Mean(3..), "3 reports");
        Expect.Refused<ArgumentException>(() => log.Mean(.., ["sdc"]), "'sdc'", "'sda'");
    }

    [Theory]
    [InlineData("nvme0n1 nvme0n1p1 nvme0c0n1 nvme0n10", "nvme0n1 nvme0n10")]
    [InlineData("md0 vg-root loop1 sdb2 sda", "sdb2 sda")]
    [InlineData("dm-1 dm-10", "dm-1 dm-10")]
    public void CountsNoWorkTwice(string listed, string counted)
    {
        var log = Iostat.Parse("Device tps %util\n" + string.Concat(listed.Split(' ').Select(name => name + " 1.00 1.00\n")));
        Assert.Equal(counted, string.Join(' ', log.Disks.Select(disk => disk.Name)));
    }

    [Fact]
    public void WarnsASoloRunOfAveragesSinceBoot()
    {
        var disks = Iostat.Parse("Device: r/s w/s svctm %util\nsda 0.13 0.11 0.52 0.01").Disks;
        Expect.Close(0.00052, disks[0].ServiceTime);
        Assert.Contains(
            "since boot", Assert.Single(PerfStat.Parse(PerfSamples.Text)[0].ToSoloRun(disks).Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Plain, 8, 2)]
    [InlineData(Split, 45, 1)]
    [InlineData(Json, 20, 1)]
    public void LeavesOutAReportThatIsCutShort(string text, int cut, int reports)
    {
        var log = Iostat.Parse(text[..^cut]);
        Assert.Equal(reports, log.ReportCount);
        Assert.Contains("cut short", log.Warnings[0], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Device tps kB_read/s\nsda 1.00 2.00", "line 2: The device 'sda' has no request rate or no %util. Run iostat with -x")]
    [InlineData("Device tps %util\nsda 1.00 x", "line 2, column 'util'")]
    [InlineData("Device tps %util\nsda 1.00\nsdb 1.00 1.00", "line 2: The row has 1 figures")]
    [InlineData("Device tps %util\nsda 1.00 1.00\nsda 1.00 1.00", "line 3: The device 'sda' is listed twice")]
    [InlineData("hello", "iostat -x")]
    public void NamesWhatIsWrong(string text, string message) => Expect.Refused<InputFormatException>(() => Iostat.Parse(text), message);
}
