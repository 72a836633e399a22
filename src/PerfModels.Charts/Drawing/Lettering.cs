using System.Globalization;
using System.Text;

namespace PerfModels.Charts.Drawing;

/// <summary>Measures, shortens and wraps text, without knowing the font that the viewer will pick.</summary>
/// <remarks>The widths are about those of DejaVu Sans and Verdana, the widest of the usual fallbacks. Others leave room over.</remarks>
internal static class Lettering
{
    /// <summary>The font size of everything but the title, in pixels.</summary>
    public const double Size = 12;

    /// <summary>The height of a line over its font size.</summary>
    public const double Leading = 1.25;

    private const string Ellipsis = "…";

    public static double Width(string text, double size = Size)
    {
        double ems = 0;
        foreach (Rune letter in text.EnumerateRunes()) ems += Ems(letter);
        return ems * size;
    }

    /// <summary>The text on one line, with its middle left out if it is too wide: long names tend to differ at their ends.</summary>
    public static string Fit(string text, double width, double size = Size)
    {
        text = Wording.OneLine(text);
        if (Width(text, size) <= width) return text;
        double half = (width - Width(Ellipsis, size)) / 2;
        string[] letters = [.. Letters(text)];
        return string.Concat([.. Within(letters, half, size), Ellipsis, .. Within(Enumerable.Reverse(letters), half, size).Reverse()]);
    }

    /// <summary>The text broken at spaces, or inside a word that fills a line. The last line allowed takes the rest, shortened.</summary>
    public static List<string> Wrap(string text, double width, double size, int mostLines)
    {
        List<string> lines = [];
        string rest = Wording.OneLine(text).Trim();
        while (lines.Count < mostLines - 1 && Width(rest, size) > width)
        {
            string line = string.Concat(Within(Letters(rest), width, size));
            if (line.LastIndexOf(' ') is > 0 and int space) line = line[..space];
            lines.Add(line);
            rest = rest[line.Length..].TrimStart();
        }
        lines.Add(Fit(rest, width, size));
        return lines;
    }

    private static IEnumerable<string> Letters(string text)
    {
        for (var letters = StringInfo.GetTextElementEnumerator(text); letters.MoveNext();) yield return letters.GetTextElement();
    }

    private static IEnumerable<string> Within(IEnumerable<string> letters, double width, double size) =>
        letters.TakeWhile(letter => (width -= Width(letter, size)) >= 0);

    private static double Ems(Rune letter) => letter.Value switch
    {
        ' ' or 'i' or 'j' or 'l' or 'I' or '.' or ',' or '\'' => 0.32,
        'f' or 'r' or 't' or '(' or ')' or '[' or ']' or '-' or '/' or ':' or ';' or '!' or '|' => 0.41,
        'm' or 'M' or 'W' or '%' or '@' or '…' => 1,
        'w' or '<' or '>' or '=' or '+' or '#' or '&' or '^' or '~' => 0.84,
        >= 'A' and <= 'Z' => 0.74,
        < 0x80 => 0.63,
        < 0x2000 => 0.8,
        < 0x10000 => 1,
        _ => 1.3,
    };
}
