using System.Text.RegularExpressions;

namespace PerfModels.Formats;

/// <summary>
/// The CSV form: <c>[time] [where [cpus]] value unit event [cgroup] [spread%] run-ns running% [metric unit]</c>. It is not a table: there
/// is no header and no quoting, and the separator can fall inside a number or a name. So fields are told apart by their shapes.
/// </summary>
internal sealed partial class PerfCsvLine
{
    private static readonly char[] Padding = [' ', '\t', '"'];

    private readonly string[] fields;
    private readonly char separator;
    private readonly PerfRow row;
    private int at;

    private PerfCsvLine(InputLine line, char separator)
    {
        this.separator = separator;
        fields = line.Text.Replace("<not ", "<not_", StringComparison.Ordinal).Split(separator);
        for (int i = 0; i < fields.Length; i++) fields[i] = fields[i].Trim(Padding);
        row = new(line.Number);
    }

    /// <summary>
    /// The marks that could be the line's separator. The comma and the space come last, as they also occur inside fields.
    /// </summary>
    public static IEnumerable<char> Separators(string line) =>
        "\t;|@!$&*^~,: ".Where(mark => line.Contains(mark, StringComparison.Ordinal));

    /// <summary>A line with a count, or null.</summary>
    public static PerfRow? ParseCount(InputLine line, char separator)
    {
        var csv = new PerfCsvLine(line, separator);
        csv.TakePrefix();
        return csv.TakeCount() && csv.TakeRest() ? csv.row : null;
    }

    /// <summary>A line with only a metric or the name of a metric group, or null. Versions differ in the number of empty fields.</summary>
    public static PerfRow? ParseMetric(InputLine line, char separator)
    {
        var csv = new PerfCsvLine(line, separator);
        csv.TakePrefix();
        return csv.TakeLoneMetric() ? csv.row : null;
    }

    private static bool IsDigits(string field) => field.Length > 0 && !field.AsSpan().ContainsAnyExceptInRange('0', '9');

    private static bool IsCount(string field) => field is "<not_counted>" or "<not_supported>" || Decimal().IsMatch(field);

    private string Peek(int ahead = 0) => at + ahead < fields.Length ? fields[at + ahead] : "";

    private string Take() => ++at <= fields.Length ? fields[at - 1] : "";

    // A decimal comma splits a number across two fields.
    private string TakeNumber() =>
        separator == ',' && IsDigits(Peek()) && Peek(1).Length > 0 && IsDigits(Peek(1).TrimEnd('%')) ? $"{Take()},{Take()}" : Take();

    private void TakePrefix()
    {
        if (Peek() == "summary") at++;
        else if (Decimal().IsMatch(Peek()) && !IsDigits(Peek()) && (IsCount(Peek(1)) || IsScope(Peek(1)) || IsTimeOfMetric()))
            row.Time = NumberParser.Ungrouped(Take());
        if (!IsScope(Peek())) return;
        row.Scope = Take();
        bool countsCpus = PerfRow.IsPlace(row.Scope) && row.Scope[0] != 'C';
        if (countsCpus && IsDigits(Peek()) && (IsCount(Peek(1)) || Peek(1) + Peek(2) == "" || IsDigits(Peek(2)))) at++;
    }

    private bool IsTimeOfMetric() => Peek(1) == "" && (Peek(2) == "" || IsDigits(Peek(2)));

    private static bool IsScope(string field) => PerfRow.IsPlace(field) || Thread().IsMatch(field);

    private bool TakeCount()
    {
        if (!IsCount(Peek())) return false;
        row.Count = TakeNumber().Replace('_', ' ');
        if (Peek() == "" || PerfEvent.IsUnit(Peek(), Peek(1))) row.Unit = Take();
        else if (fields.Length > at + 1 || !PerfEvent.IsPlausible(Peek())) return false; // The oldest form is "value,event".

        int first = at, slashes = Take().AsSpan().Count('/');
        while (slashes == 1 && at < fields.Length) slashes += Take().AsSpan().Count('/');
        if (at > fields.Length) return false;
        row.Name = string.Join(separator, fields, first, at - first);
        return row.Name.Any(char.IsAsciiLetter) && slashes != 1;
    }

    private bool TakeRest()
    {
        if (Peek() == "" ? Peek(1) is [>= '0' and <= '9', ..] : !IsCount(Peek().TrimEnd('%')))
            row.Cgroup = Take() is { Length: > 0 } name ? name : null;
        TakeSpread();
        // Versions before 4.1 stop here.
        if (!IsDigits(Peek()))
            return separator is ',' or ';' && fields.Skip(at).All(field => field == "") && PerfEvent.IsPlausible(row.Name ?? "");
        row.RunNanoseconds = NumberParser.Ungrouped(Take());
        row.RunningPercent = row.Number(TakeNumber());
        TakeSpread();
        string metric = TakeNumber();
        row.AddMetric(metric, separator == ' ' ? string.Join(' ', fields.Skip(at)) : Take());
        return row.RunningPercent is not null;
    }

    private void TakeSpread()
    {
        if (Peek().EndsWith('%') || (separator == ',' && Peek(1) is [>= '0' and <= '9', _, '%']))
            row.Spread = row.Number(TakeNumber().TrimEnd('%'));
    }

    private bool TakeLoneMetric()
    {
        int last = Array.FindLastIndex(fields, field => field != "");
        if (last <= at || IsCount(fields[last]) || !(Peek() == "" || fields[last][0] == '%')) return false;
        int first = last - 1;
        if (separator == ',' && first > at && IsDigits(fields[first]) && IsDigits(fields[first - 1])) first--;
        while (at < first && !IsDigits(Peek())) at++;
        if (at + 1 < first && Peek(1) != "")
        {
            row.RunNanoseconds = NumberParser.Ungrouped(Take());
            row.RunningPercent = row.Number(TakeNumber());
        }

        if (fields[first] != "") row.AddMetric(string.Join(',', fields[first..last]), fields[last]);
        else if (row.RunningPercent is not null && fields[last][0] != '%') row.Name = fields[last];
        return true;
    }

    [GeneratedRegex("^[0-9]{1,30}([.,][0-9]{1,20})?$")]
    private static partial Regex Decimal();

    [GeneratedRegex("^.{1,32}-[0-9]+$")]
    private static partial Regex Thread();
}
