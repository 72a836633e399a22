using System.Formats.Tar;
using System.IO.Compression;
using System.IO.Pipes;
using System.Text;
using PerfModels.Caches;
using PerfModels.Formats;

namespace PerfModels.Tests.Formats;

public class TraceFileTests
{
    private const string FirstHalf = "I  0401ab70,3\n S 1fff000d68,8\n", SecondHalf = " L 00001000,16\n M 00002000,4\n";
    private const string Lackey = $"==7== Command: café\n{FirstHalf}SB 0401ab73\n--7-- warning\n{SecondHalf}==7== \n";
    private const string LackeyRecords = "Fetch 0x401ab70,3; Write 0x1fff000d68,8; Read 0x1000,16; Modify 0x2000,4";
    private const string Din = "2 408ed7\n0\t0x10019D94 a remark\n1 ffffffffffffffff\n3 10\n4 20\n5 30\n";
    private const string ExtendedDin = "i 408ed7 3\nR 0x10 0x10 a remark, with a comma\nw 20 a\nm 30 1\nc 0 0\nv 40 40\n";

    // The two halves, packed with xz -0: the first whole, the second in blocks of ten bytes with CRC-32.
    private static readonly byte[] FirstXz = Convert.FromBase64String(
        "/Td6WFoAAATm1rRGAgAhAQwAAACPmEGcAQAdSSAgMDQwMWFiNzAsMwogUyAxZmZmMDAwZDY4LDgKAAAAC8Gu75bfNIcAATYePRmVUx+2830BAAAAAARZWg==");

    private static readonly byte[] SecondXz = Convert.FromBase64String(
        "/Td6WFoAAAFpIt42AgAhAQwAAACPmEGcAQAJIEwgMDAwMDEwMAAAAMOSIkwCACEBDAAAAI+YQZwBAAkwLDE2CiBNIDAwAAAAT5SepQIAIQEMAA"
        + "AAj5hBnAEACDAwMjAwMCw0CgAAAACd0dFNAAMeCh4KHQl8z0ccPjANiwIAAAAAAVla");

    [Theory]
    [InlineData(Lackey, LackeyRecords)]
    [InlineData(
        Din,
        "Fetch 0x408ed4,4; Read 0x10019d94,4; Write 0xfffffffffffffffc,4; ReadWithoutPrefetch 0x10,4; CopyBack 0x20,4; Invalidate 0x30,4")]
    [InlineData(
        ExtendedDin, "Fetch 0x408ed7,3; Read 0x10,16; Write 0x20,10; ReadWithoutPrefetch 0x30,1; CopyBack 0x0,0; Invalidate 0x40,64")]
    public void TextIsRecognisedHoweverItIsSavedAndSurvivesDamage(string text, string expected)
    {
        Assert.Equal(expected, string.Join("; ", TraceFile.Parse(text).ToArray()));
        Assert.Equal(expected, Read(Gzip(Encoding.Unicode.GetBytes(text))));
        SavedVariants.Check(text, Read);
        Mutation.Check(text, Read);
    }

    [Fact]
    public void ChampSimGivesAFetchWithRegistersThenLoadsThenStores()
    {
        TraceRecord[] records = TraceFile.Read(new MemoryStream(ChampSim())).ToArray();
        Assert.Equal("Fetch 0x401000,1; Read 0xa0,1; Read 0xb0,1; Write 0xc0,1", string.Join("; ", records));
        Assert.Equal([6, 255], records[0].SourceRegisters.ToArray());
        Assert.Equal([26], records[0].DestinationRegisters.ToArray());
    }

    [Fact]
    public void JoinedFilesAreReadWhole()
    {
        Assert.Equal(LackeyRecords, Read([.. Gzip(FirstHalf), .. Gzip(SecondHalf)]));
        Assert.Equal(LackeyRecords, Read([.. FirstXz, .. SecondXz]));
        Assert.Equal(LackeyRecords, Read([.. FirstXz, 0, 0, 0, 0, .. SecondXz, 0, 0, 0, 0]));
    }

    [Fact]
    public void AFileCutAtAnyByteOrFollowedByJunkIsRefused()
    {
        foreach (byte[] whole in new[] { Gzip(Lackey), FirstXz, SecondXz, ChampSim() })
        {
            for (int length = 0; length < whole.Length; length++) Assert.Throws<InputFormatException>(() => Read(whole[..length]));
            Assert.Throws<InputFormatException>(() => Read([.. whole, .. whole[..20]]));
            Assert.Throws<InputFormatException>(() => Read([.. whole, .. "junk"u8]));
        }
        Expect.Refused<InputFormatException>(() => Read(Gzip(Lackey)[..^3]), "gzip", "cut short");
        Expect.Refused<InputFormatException>(() => Read([.. ChampSim(), .. ChampSim()[..10]]), "record 2", "10 bytes");
    }

    [Fact]
    public void BinaryAndPackedFilesSurviveDamage()
    {
        foreach (byte[] sample in new[] { Gzip(Lackey), [.. FirstXz, .. SecondXz], [.. ChampSim(), .. ChampSim()] })
            Mutation.Check(sample, Read, mutants: 300);
    }

    [Fact]
    public void ArchivesAndOtherLayoutsAreRefusedByName()
    {
        var tar = new MemoryStream();
        using (var writer = new TarWriter(tar, leaveOpen: true))
            writer.WriteEntry(
                new UstarTarEntry(TarEntryType.RegularFile, "a.din") { DataStream = new MemoryStream(Encoding.UTF8.GetBytes(Din)) });
        Expect.Refused<InputFormatException>(() => Read(tar.ToArray()), "tar archive");
        Expect.Refused<InputFormatException>(() => Read(Gzip(tar.ToArray())), "tar archive");
        Expect.Refused<InputFormatException>(() => Read(Gzip(FirstXz)), "within another");
        Expect.Refused<InputFormatException>(() => Read([.. "BZh91AY&SY"u8]), "bzip2");
        Expect.Refused<InputFormatException>(
            () => Read([.. ChampSim(), .. new byte[32], .. ChampSim(), .. new byte[32]]), "record 2", "CloudSuite");
    }

    [Theory]
    [InlineData("I  10,4\r\n L 0401", 2, "Lackey record")]
    [InlineData("I  10,4\n\nhello\n", 3, "--log-file")]
    [InlineData("I  10,0", 1, "size")]
    [InlineData("I  10,4097", 1, "size")]
    [InlineData(" L ffffffffffffffff,2", 1, "past the end")]
    [InlineData("2 10\n6 10", 2, "din record")]
    [InlineData("2 10000000000000000", 1, "din record")]
    [InlineData("2 10g", 1, "din record")]
    [InlineData("\e[32m2 10\e[0m", 1, "colour codes")]
    [InlineData("r 10", 1, "extended din")]
    [InlineData("==1== Lackey\n", 1, "--trace-mem=yes")]
    public void AFaultNamesItsLine(string text, int line, string cause) =>
        Assert.Equal(
            line, Expect.Refused<InputFormatException>(() => TraceFile.Parse(text, new() { SourceName = "t.log" }), "t.log", cause).Line);

    [Fact]
    public void LimitsAreKept()
    {
        string remark = $"#{new string('x', 200_000)}\n2 10";
        Assert.Single(TraceFile.Parse(remark).ToArray());
        Expect.Refused<InputFormatException>(() => TraceFile.Parse(remark, new() { MaxLineLength = 100_000 }), "MaxLineLength");
        Expect.Refused<InputFormatException>(
            () => TraceFile.Read(new MemoryStream(FirstXz), new() { MaxBytes = 1000 }).Load(), "262,144", "MaxBytes");
    }

    [Fact]
    public void ALongFileIsStreamedInConstantMemoryWithProgress()
    {
        byte[] Packed(int lines) => Gzip(string.Concat(Enumerable.Range(0, lines).Select(i => $" L {(long)i * i:x8},4\r\n")));
        long Count(byte[] file, IProgress<double>? progress = null) =>
            TraceFile.Read(new MemoryStream(file), progress: progress).ReadChunks().Sum(chunk => chunk.Length);
        byte[] once = Packed(10_000), tenfold = Packed(100_000);
        List<double> reports = [];
        Assert.Equal(100_000, Count(tenfold, new OnReport<double>(reports.Add)));
        Assert.Equal(reports.Order(), reports);
        Assert.True(reports is [> 0 and < 0.5, .., 1]);
        Expect.AtMost(Allocation.BytesPerCall(() => Count(tenfold), calls: 1), 1.01 * Allocation.BytesPerCall(() => Count(once), calls: 1));
        Assert.Throws<OperationCanceledException>(
            () => TraceFile.Read(new MemoryStream(once), cancellationToken: new(canceled: true)).Load());
    }

    [Fact]
    public void AFileCanBeReadAgainAndAStreamCannot()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        string path = Path.Combine(folder.FullName, "sort.lackey.gz");
        File.WriteAllText(path, Din);
        MemoryTrace file = TraceFile.Read(path), stream = TraceFile.Read(new MemoryStream(Gzip(Din)));
        Assert.Equal(("sort", 6), (file.Name, file.ToArray().Length));
        Assert.Equal(file.ToArray(), stream.ToArray());
        Expect.Refused<InvalidOperationException>(() => stream.ToArray(), "only once");
        folder.Delete(recursive: true);
        Expect.Refused<FileNotFoundException>(() => TraceFile.Read(path), path);
    }

    [Fact]
    public void APipeThatIsNamedByAPathIsNotSharedOutAmongReaders()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It needs /dev/fd.");
        using var writer = new AnonymousPipeServerStream(PipeDirection.Out);
        using var readingEnd = writer.ClientSafePipeHandle;
        writer.Write(Gzip(Din));
        MemoryTrace trace = TraceFile.Read($"/dev/fd/{writer.GetClientHandleAsString()}");
        writer.SafePipeHandle.Dispose();
        Assert.Equal(6, trace.ToArray().Length);
        Expect.Refused<InvalidOperationException>(() => trace.ToArray(), "pipe", "only once");
    }

    [Fact]
    public void ARecordedTraceIsTheSameInXzAsInGzip()
    {
        foreach (string path in OutsideData.Files("samples/traces", "*.xz"))
        {
            TraceRecord[] records = TraceFile.Read(path).ToArray();
            Assert.NotEmpty(records);
            string twin = Path.ChangeExtension(path, "gz");
            if (File.Exists(twin)) Assert.True(records.AsSpan().SequenceEqual(TraceFile.Read(twin).ToArray()), path);
        }
    }

    private static string Read(Stream stream) => string.Join("; ", TraceFile.Read(stream).ToArray());

    private static string Read(byte[] bytes) => Read(new MemoryStream(bytes));

    private static byte[] Gzip(string text) => Gzip(Encoding.UTF8.GetBytes(text));

    private static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest)) gzip.Write(bytes);
        return packed.ToArray();
    }

    // One taken branch, with gaps among its slots.
    private static byte[] ChampSim()
    {
        var record = new byte[64];
        new byte[] { 0x00, 0x10, 0x40, 0, 0, 0, 0, 0, 1, 1, 0, 26, 6, 0, 0, 255 }.CopyTo(record, 0);
        (record[24], record[32], record[56]) = (0xC0, 0xA0, 0xB0);
        return record;
    }
}
