using System.Globalization;

namespace PerfModels.Formats;

/// <summary>
/// Reads the finite numbers of one file, in whichever locale wrote it. First <see cref="Observe"/> every number, which settles the
/// decimal mark; then <see cref="Parse"/> them. double.Parse cannot do this alone: it takes "1,5" for 15, wherever the groups fall.
/// </summary>
/// <param name="input">The file. Its <see cref="ReadOptions.DecimalMark"/> overrides the evidence.</param>
/// <param name="pointByDefault">Whether the format itself makes 1.234 a fraction, where no number says otherwise.</param>
internal sealed class NumberParser(InputText input, bool pointByDefault = false)
{
    private const int LongestNumber = 400;
    private const string Advice = "ReadOptions.DecimalMark settles it.";

    private string? pointWitness, commaWitness;
    private bool commasCouldBeLists = true;

    /// <summary>Whether some numbers can only have a decimal point, and others only a decimal comma.</summary>
    public bool IsMixed => input.Options.DecimalMark is null && pointWitness is not null && commaWitness is not null;

    /// <summary>Whether the text is a number with one decimal mark or the other.</summary>
    public static bool IsNumber(ReadOnlySpan<char> text) => TryParse(text, '.', out _) || TryParse(text, ',', out _);

    /// <summary>Reads a number whose decimal mark is known. Digits may be grouped, in threes or in the Indian way.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, char decimalMark, out double value)
    {
        value = 0;
        text = text.Trim();
        if (text.Length is 0 or > LongestNumber) return false;
        Span<char> plain = stackalloc char[text.Length];
        int sign = text[0] is '+' or '-' or '−' ? 1 : 0;
        int end = text.IndexOfAny(decimalMark, 'e', 'E') is >= 0 and int stop ? stop : text.Length;
        var whole = text[sign..end];
        if (whole.ContainsAnyExceptInRange('0', '9') && (!IsGrouped(whole) || text.ContainsAny('e', 'E'))) return false;

        int length = 0;
        for (int i = 0; i < text.Length; i++)
        {
            if (i >= sign && i < end && !char.IsAsciiDigit(text[i])) continue;
            if (text[i] == '.' && decimalMark != '.') return false;
            plain[length++] = text[i] == decimalMark ? '.' : text[i] == '−' ? '-' : text[i];
        }
        return double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
    }

    /// <summary>A number whose digits are never grouped, so that a point or a comma is its decimal mark. Null for anything else.</summary>
    public static double? Ungrouped(string text) =>
        double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && Math.Abs(value) < 1e30
            ? value
            : null;

    /// <summary>Takes note of what a piece of text says about the decimal mark. Text that is no number says nothing.</summary>
    public void Observe(ReadOnlySpan<char> text)
    {
        // Only a comma can overturn a known point, but for 1.234.567.
        if (!text.Contains(',') && text.Count('.') <= (pointWitness is null ? 0 : 1)) return;
        bool point = TryParse(text, '.', out _), comma = TryParse(text, ',', out _);
        if (point && !comma) pointWitness ??= text.ToString();
        if (!comma || point) return;
        commaWitness ??= text.ToString();
        commasCouldBeLists = commasCouldBeLists && CouldBeList(text);
    }

    /// <summary>False for text that is no number, or whose decimal mark is in doubt.</summary>
    public bool TryParse(ReadOnlySpan<char> text, out double value)
    {
        if (MarkFor(text) is char mark) return TryParse(text, mark, out value);
        bool point = TryParse(text, '.', out double withPoint), comma = TryParse(text, ',', out double withComma);
        value = point ? withPoint : withComma;
        return !IsMixed && point != comma;
    }

    /// <summary>The number, or an error at the given place. <paramref name="field"/> is a phrase: "column 'time'".</summary>
    public double Parse(ReadOnlySpan<char> text, int line, string? field)
    {
        if (TryParse(text, out double value)) return value;
        char? mark = MarkFor(text);
        bool point = TryParse(text, '.', out double withPoint), comma = TryParse(text, ',', out double withComma);
        string quoted = InputFormatException.Quote(text);
        string doubt = commaWitness is null ? "no other number shows the decimal mark" : $"'{commaWitness}' could be a list";
        string problem =
            !point && !comma ? $"{quoted} is not a finite number."
            : mark is not null ? $"{quoted} is not a number where the decimal mark is '{mark}'."
            : IsMixed ? $"{quoted} is in doubt, because '{pointWitness}' and '{commaWitness}' have different decimal marks. {Advice}"
            : Invariant($"{quoted} could be {withPoint} or {withComma}, and {doubt}. {Advice}");
        throw input.Error(line, problem, field);
    }

    private char? MarkFor(ReadOnlySpan<char> text) => input.Options.DecimalMark ?? (pointWitness, commaWitness) switch
    {
        (not null, null) => '.',
        (null, not null) => commasCouldBeLists && text.Contains('.') ? null : ',',
        (null, null) when pointByDefault && !text.Contains(',') => '.',
        _ => text.ContainsAny('.', ',') ? null : '.',
    };

    // Cores are listed in rising order, as in "0,1", and with no leading zeros.
    private static bool CouldBeList(ReadOnlySpan<char> text) =>
        text.IndexOf(',') is > 0 and int comma && text[(comma + 1)..] is [not '0', ..] rest
        && ushort.TryParse(text[..comma], NumberStyles.None, CultureInfo.InvariantCulture, out ushort first)
        && ushort.TryParse(rest, NumberStyles.None, CultureInfo.InvariantCulture, out ushort second) && first < second;

    private static bool IsGrouped(ReadOnlySpan<char> whole)
    {
        int first = whole.IndexOfAnyExceptInRange('0', '9');
        char mark = whole[first];
        if (first is 0 or > 3 || whole[0] == '0' || !".,'’ \u00A0\u2009\u202F".Contains(mark, StringComparison.Ordinal)) return false;

        var rest = whole[(first + 1)..];
        int size = first <= 2 && mark == ',' && rest.IndexOf(mark) == 2 ? 2 : 3;
        foreach (var range in rest.Split(mark))
        {
            var group = rest[range];
            if (group.Length != (range.End.Value == rest.Length ? 3 : size) || group.ContainsAnyExceptInRange('0', '9')) return false;
        }
        return true;
    }
}
