using System.Text;
using System.Text.RegularExpressions;

namespace PerfModels.Testing;

/// <summary>Saves a file again as editors and spreadsheets do, and checks that a reader gives the same result.</summary>
/// <remarks>Results are compared as text: as full-precision CSV for a <see cref="TabularResult"/>, and otherwise by ToString.</remarks>
internal static partial class SavedVariants
{
    /// <summary>Tries encodings, line ends and stray space.</summary>
    public static void Check(string sample, Func<Stream, object> read) => Compare(sample, read, OfText(sample));

    /// <summary>Also tries separators, decimal commas, quotes and titles. The sample is comma-separated, with no quotes or title.</summary>
    public static void CheckTable(string sample, Func<Stream, object> read) =>
        Compare(sample, read, [.. OfText(sample), .. OfTable(sample).Select(variant => (variant.Name, Utf8(variant.Text)))]);

    private static void Compare(string sample, Func<Stream, object> read, IEnumerable<(string Name, byte[] Bytes)> variants)
    {
        string expected = Describe(read(new MemoryStream(Utf8(sample))));
        foreach (var (name, bytes) in variants)
        {
            string actual = "";
            var error = Record.Exception(() => actual = Describe(read(new MemoryStream(bytes))));
            Assert.True(actual == expected, $"Saved with {name}, the file gives\n{error?.ToString() ?? actual}\nand not\n{expected}");
        }
    }

    private static string Describe(object result)
    {
        string? text = result is TabularResult tables ? string.Concat(tables.ToTables().Select(table => table.ToCsv())) : result.ToString();
        Assert.True(text is not null && text != result.GetType().ToString(), "The result must print its contents.");
        return text;
    }

    private static IEnumerable<(string Name, byte[] Bytes)> OfText(string text)
    {
        Encoding[] unicode = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32, new UTF32Encoding(true, true)];
        foreach (var encoding in unicode)
        {
            yield return ($"{encoding.WebName} and a byte-order mark", [.. encoding.Preamble, .. encoding.GetBytes(text)]);
            yield return (encoding.WebName, encoding.GetBytes(text));
        }
        if (text.All(c => c <= 0xFF)) yield return ("a Western code page", Encoding.Latin1.GetBytes(text));
        yield return ("CRLF", Utf8(text.ReplaceLineEndings("\r\n")));
        yield return ("CR", Utf8(text.ReplaceLineEndings("\r")));
        yield return ("no last line end", Utf8(text.TrimEnd('\n')));
        yield return ("blank lines at the end", Utf8(text + "\n\n  \n"));
        yield return ("spaces at the ends of lines", Utf8(text.ReplaceLineEndings("  \n")));
    }

    private static IEnumerable<(string Name, string Text)> OfTable(string text)
    {
        string[][] rows = [.. text.TrimEnd('\n').Split('\n').Select(line => line.Split(','))];
        string padding = new(',', rows[0].Length - 1);
        string Join(string separator, Func<string, string> cell) =>
            string.Join('\n', rows.Select(row => string.Join(separator, row.Select(cell))));

        yield return ("semicolons", Join(";", cell => cell));
        yield return ("tabs", Join("\t", cell => cell));
        yield return ("decimal commas", Join(";", cell => Fraction().IsMatch(cell) ? cell.Replace('.', ',') : cell));
        yield return ("quotes", Join(",", cell => $"\"{cell}\""));
        yield return ("spaces around cells", Join(",", cell => $" {cell} "));
        yield return ("a sep= line", "sep=|\n" + Join("|", cell => cell));
        yield return ("a title", $"Measurements{padding}\n{padding}\n{text}");
        yield return ("comments above", $"# Exported on Monday, at noon\n# Source: lab\n{text}");
        yield return ("blank rows", text.ReplaceLineEndings("\n\n") + $"\n{padding}\n");
        yield return ("a separator after each row", text.TrimEnd('\n').ReplaceLineEndings(",\n") + ",");
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    [GeneratedRegex(@"^-?[0-9]*\.[0-9]+([eE][-+]?[0-9]+)?$")]
    private static partial Regex Fraction();
}
