using System.IO.Compression;
using System.Text;
using PerfModels.Formats;

namespace PerfModels.Tests.Formats;

/// <summary>The rules that every text reader shares, seen through the table reader.</summary>
public class DecodingTests
{
    [Fact]
    public void ReadsWindows1252() => Assert.Equal("Größe €", FirstName([.. "a,b\nGr"u8, 0xF6, 0xDF, .. "e "u8, 0x80, .. ",1"u8]));

    [Fact]
    public void AsksForAnotherCodePage()
    {
        var cyrillic = CodePagesEncodingProvider.Instance.GetEncoding(1251);
        Assert.NotNull(cyrillic);
        byte[] bytes = cyrillic.GetBytes("a,b\nзадача,1");
        Expect.Refused<InputFormatException>(() => FirstName(bytes), "line 2", "ReadOptions.Encoding");
        Assert.Equal("задача", FirstName(bytes, new() { Encoding = cyrillic }));
    }

    [Fact]
    public void RefusesDamagedUtf8() =>
        Expect.Refused<InputFormatException>(() => FirstName([.. "a,b\né,1\n"u8, 0xFF, .. ",2"u8]), "line 3", "FF");

    [Fact]
    public void DropsTerminalColours() => Assert.Equal("x", FirstName([.. "a,b\n\e[32;1mx\e[0m,1"u8]));

    [Fact]
    public void NamesBinaryFiles()
    {
        Expect.Refused<InputFormatException>(() => FirstName([.. "a,b\nx\0,1"u8]), "line 2", "U+0000");
        Expect.Refused<InputFormatException>(() => FirstName([.. "PK"u8, 3, 4, 0, 0]), "workbook");
        Expect.Refused<InputFormatException>(() => FirstName([0x7F, .. "ELF"u8, 2, 1, 0, 0, 0, 0, 0, 0, 3, 0, 0, 0]), "binary data");
        Expect.Refused<InputFormatException>(() => FirstName([0xFF, 0xD8, 0xFF, 0xE0, 0, 0x10, .. "JFIF"u8]), "binary data");
        Expect.Refused<InputFormatException>(() => FirstName(Gzip([1])), "gzip");
    }

    [Fact]
    public void NamesAFolder() => Expect.Refused<IOException>(() => DelimitedTable.Read(AppContext.BaseDirectory), "is a folder");

    [Fact]
    public void EnforcesLimitsExactly()
    {
        byte[] bytes = [.. "a,b\nxyz,1"u8];
        Assert.Equal("xyz", FirstName(bytes, new() { MaxBytes = 9, MaxLineLength = 5 }));
        Expect.Refused<InputFormatException>(() => FirstName(bytes, new() { MaxBytes = 8 }), "ReadOptions.MaxBytes");
        Expect.Refused<InputFormatException>(() => FirstName(bytes, new() { MaxLineLength = 4 }), "line 2", "ReadOptions.MaxLineLength");
    }

    [Fact]
    public void LimitsAStreamOfUnknownLength()
    {
        byte[] packed = Gzip(Encoding.UTF8.GetBytes("a\n" + string.Concat(Enumerable.Repeat("1\n", 10_000))));
        DelimitedTable Read(int limit) =>
            DelimitedTable.Read(new GZipStream(new MemoryStream(packed), CompressionMode.Decompress), new() { MaxBytes = limit });
        Assert.Equal(10_000, Read(20_002).RowCount);
        Expect.Refused<InputFormatException>(() => Read(20_001), "20,001 bytes");
    }

    [Fact]
    public void KeepsAMessageOnOneLine() =>
        Assert.Equal("runs.csv, line 7, column 'a b': Bad.", new InputFormatException("Bad.", "runs.csv", 7, "column 'a\nb'").Message);

    [Fact]
    public void ChecksOptions()
    {
        Expect.Refused<ArgumentException>(() => new ReadOptions { DecimalMark = ';' }, "DecimalMark");
        Expect.Refused<ArgumentException>(() => new ReadOptions { Separator = '"' }, "Separator");
        Expect.Refused<ArgumentException>(() => new ReadOptions { MaxDepth = 0 }, "MaxDepth");
    }

    private static string FirstName(byte[] bytes, ReadOptions? options = null) =>
        DelimitedTable.Read(new MemoryStream(bytes), options).Column("a").Text(0);

    private static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionMode.Compress)) gzip.Write(bytes);
        return packed.ToArray();
    }
}
