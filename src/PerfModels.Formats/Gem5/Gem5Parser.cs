namespace PerfModels.Formats;

/// <summary>Splits a <c>stats.txt</c> into dumps of "name value [share cumulative] # description" lines.</summary>
internal sealed class Gem5Parser(InputText input)
{
    private const string Begin = "Begin Simulation Statistics", End = "End Simulation Statistics";

    private readonly List<Gem5Dump> dumps = [];
    private readonly List<string> warnings = [], repeated = [];
    private readonly OrderedDictionary<string, double> values = [];

    // The line on which the open dump began, or 0 between dumps.
    private int start;

    public (ImmutableArray<Gem5Dump> Dumps, ImmutableArray<string> Warnings) Parse()
    {
        // An excerpt, as from grep, has no markers and is one dump.
        bool marked = input.Text.Contains(Begin, StringComparison.OrdinalIgnoreCase);
        start = marked ? 0 : 1;
        int lastEnd = input.Lines().LastOrDefault(line => IsMarker(line, End)).Number;
        foreach (var line in input.Lines())
        {
            if (IsMarker(line, Begin))
            {
                if (start > 0) throw input.Error(line.Number, Invariant($"A dump begins, and that of line {start} has not ended."));
                if (line.Number > lastEnd) return Unfinished(line.Number);
                start = line.Number;
            }
            else if (IsMarker(line, End) && start > 0) Close();
            else if (line.Text[0] == '#') continue;
            else if (start > 0) ReadStatistic(line);
            else if (dumps.Count > 0) throw input.Error(line.Number, $"{InputFormatException.Quote(line.Text)} lies outside any dump.");
        }
        if (values.Count > 0) Close();
        return dumps.Count > 0
            ? Result()
            : throw input.Error(1, "There are no statistics. gem5 writes them when a simulation ends or dumps.");
    }

    private static bool IsMarker(InputLine line, string marker) =>
        line.Text.AsSpan().Trim("- \t").StartsWith(marker, StringComparison.OrdinalIgnoreCase)
        || (line.Text[0] == '-' && string.Join(' ', Words(line)).Contains(marker, StringComparison.OrdinalIgnoreCase));

    // Text pasted from a web page has no-break spaces.
    private static string[] Words(InputLine line) => line.Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    // A dump that is cut short may end in the middle of a number.
    private (ImmutableArray<Gem5Dump>, ImmutableArray<string>) Unfinished(int line)
    {
        if (dumps.Count == 0) throw input.Error(line, $"The dump has no '{End}' line, so the file is cut short.");
        warnings.Add(Invariant($"The dump that begins on line {line} is cut short, and was left out."));
        return Result();
    }

    private (ImmutableArray<Gem5Dump>, ImmutableArray<string>) Result()
    {
        if (repeated.Count > 0) warnings.Add($"A dump gives two values for {Wording.Names(repeated.Distinct())}. The first was kept.");
        return ([.. dumps], [.. warnings]);
    }

    private void Close()
    {
        dumps.Add(input.Build(start, () => new Gem5Dump(values)));
        values.Clear();
        start = 0;
    }

    private void ReadStatistic(InputLine line)
    {
        string[] words = [.. Words(line).TakeWhile((word, index) => index == 0 || word[0] is not ('#' or '('))];
        if (words.Length < 2) throw input.Error(line.Number, $"{InputFormatException.Quote(line.Text)} is not a name and a value.");
        if (words[1] != "|")
        {
            Add(words[0], words.AsSpan(1), line);
            return;
        }

        // Ruby prints a whole vector on one line.
        int element = 0;
        var cells = words.AsSpan(2);
        if ((long)words[0].Length * cells.Count("|") > 100L * line.Text.Length)
            throw input.Error(line.Number, "The vector's name is too long to give to each of its elements.");
        foreach (var cell in cells.Split("|")) Add(Invariant($"{words[0]}::{element++}"), cells[cell], line);
    }

    private void Add(string name, ReadOnlySpan<string> words, InputLine line)
    {
        if (words.IsEmpty || ValueOf(words[0]) is not double value)
            throw input.Error(line.Number, $"{InputFormatException.Quote(words.IsEmpty ? "" : words[0])} is not a number.", Field());
        foreach (string share in words[1..])
        {
            if (share[^1] != '%' && ValueOf(share) is not double.NaN)
                throw input.Error(
                    line.Number, $"{InputFormatException.Quote(share)} follows the value, where only percentages can.", Field());
        }
        if (!values.TryAdd(name, value) && !values[name].Equals(value)) repeated.Add(name);

        string Field() => $"statistic {InputFormatException.Quote(name)}";
    }

    // gem5 writes in the C locale, so a comma is damage and not a grouping of digits.
    private static double? ValueOf(string word)
    {
        if (!word.Contains(',', StringComparison.Ordinal) && NumberParser.TryParse(word, '.', out double value)) return value;
        return word.ToUpperInvariant() switch
        {
            "NAN" or "-NAN" or "NO_VALUE" => double.NaN,
            "INF" => double.PositiveInfinity,
            "-INF" => double.NegativeInfinity,
            _ => null,
        };
    }
}
