using System.Globalization;
using System.Text.RegularExpressions;

namespace PerfModels.Formats;

/// <summary>Picks perf's lines out of a file, and sorts them into blocks.</summary>
/// <param name="input">The file.</param>
/// <param name="bare">
/// Whether to take counts that have neither a heading nor perf's other fields: a pasted fragment, or the oldest CSV. A program's own
/// output can look like those, so they are the last resort.
/// </param>
internal sealed partial class PerfScanner(InputText input, bool bare)
{
    private const string Heading = "Performance counter stats for";

    // Longer lines are a program's output. Not trying them bounds the cost of the patterns.
    private const int LongestRow = 1000;

    private readonly List<PerfBlock> blocks = [];
    private readonly List<InputLine> outside = [];
    private readonly HashSet<string> sharedNames = [];
    private PerfBlock? open;
    private bool runStarted;
    private char? separator;
    private string[]? topDownNames;

    private bool InTextReport => open is { Command: not null, Seconds.Count: 0 };

    public static List<PerfBlock> Scan(InputText input)
    {
        var found = new PerfScanner(input, bare: false).Scan();
        return found.Exists(block => block.Command is not null || block.Rows.Count > 0) ? found : new PerfScanner(input, bare: true).Scan();
    }

    private List<PerfBlock> Scan()
    {
        foreach (var line in input.Lines())
        {
            if (!TakeStart(line) && !TakeContent(line)) (open is { Seconds.Count: 0 } ? open.Skipped : outside).Add(line);
        }
        return [.. blocks.SelectMany(block => block.SplitRuns())];
    }

    private bool TakeStart(InputLine line)
    {
        if (line.Text.StartsWith("# started on", StringComparison.OrdinalIgnoreCase))
        {
            (open, runStarted) = (null, true);
            return true;
        }
        int at = line.Text.IndexOf(Heading, StringComparison.OrdinalIgnoreCase);
        if (at < 0) return false;

        string command = line.Text[(at + Heading.Length)..].TrimEnd(':').Trim();
        var runs = Runs().Match(command);
        if (runs.Success) command = command[..runs.Index];
        Open(new(line.Number)
        {
            StartsRun = runStarted,
            Command = command is ['\'', .. var quoted, '\''] ? quoted : command,
            Runs = runs.Success ? int.Parse(runs.Groups[1].ValueSpan, CultureInfo.InvariantCulture) : null,
        });
        return true;
    }

    private bool TakeContent(InputLine line)
    {
        if (line.Text.Length > LongestRow) return false;
        if (line.Text.Contains("seconds", StringComparison.OrdinalIgnoreCase) && Seconds().Match(line.Text) is { Success: true } seconds)
            return TakeSeconds(line, seconds);
        if (PerfTextLine.TopDownNames(line.Text) is { } names)
        {
            topDownNames = names;
            return true;
        }
        return ParseRow(line) is { } row ? Add(row) : Furniture().IsMatch(line.Text);
    }

    private bool TakeSeconds(InputLine line, Match match)
    {
        string number = match.Groups["number"].Value, kind = match.Groups["kind"].Value.ToLowerInvariant();
        double seconds = NumberParser.Ungrouped(number)
            ?? throw input.Error(line.Number, $"{InputFormatException.Quote(number)} is not a number of seconds.");
        if (open is not { Time: null } block || block.Seconds.ContainsKey(kind))
        {
            if (kind != "elapsed") return false;
            // The heading is gone, so any counts above were not taken for perf's.
            block = new(line.Number) { StartsRun = runStarted };
            block.Skipped.AddRange(outside);
            outside.Clear();
            Open(block);
        }
        block.Seconds[kind] = seconds;
        block.DecimalMark ??= PerfRow.MarkOf(number);
        return true;
    }

    private PerfRow? ParseRow(InputLine line) =>
        (topDownNames is null ? null : PerfTextLine.ParseTopDown(line, topDownNames))
        ?? (InTextReport ? ParseText(line) : null)
        ?? PerfJsonLine.Parse(input, line) ?? ParseCsv(line) ?? ParseText(line);

    private PerfRow? ParseCsv(InputLine line)
    {
        if (separator is char known && Count(known) is { } next) return next;
        foreach (char mark in input.Options.Separator is char given ? [given] : PerfCsvLine.Separators(line.Text))
        {
            if (Count(mark) is not { Name: string name } row) continue;
            // A program's tables and time stamps use these marks too, so with them the event and the fields after it must look right.
            if (mark is ' ' or ':' && !(PerfEvent.IsPlausible(name) && PerfTail().IsMatch(line.Text))) continue;
            separator = mark;
            return row;
        }
        return separator is char used and not ' ' ? PerfCsvLine.ParseMetric(line, used) : null;

        PerfRow? Count(char mark) => PerfCsvLine.ParseCount(line, mark) is { } row && (bare || row.RunningPercent <= 100) ? row : null;
    }

    // "3 files copied" has the shape of a count, so outside a report it takes a time stamp or the name of an event to be one.
    private PerfRow? ParseText(InputLine line) => PerfTextLine.Parse(line) switch
    {
        { Time: not null } row => row,
        { Name: null } row => row,
        { Cgroup: not null, Name: string name } when !PerfEvent.IsPlausible(name) => null,
        { } row when InTextReport => row,
        { Name: string name } row when bare && separator is null && (row.Count is null || PerfEvent.IsPlausible(name)) => row,
        _ => null,
    };

    private bool Add(PerfRow row)
    {
        row.ShareNames(sharedNames);
        if (row.Name is null)
        {
            if (open is not { Rows: [.., var above], Seconds.Count: 0 }) return false;
            if ((row.Scope ?? above.Scope) == above.Scope && (row.Time ?? above.Time) == above.Time)
            {
                above.Continue(row);
                return true;
            }
            // perf names a metric group once, and not again for the next CPU or interval.
            row.Name = above.Name;
        }
        // Only the text form has headings, and only the others give the time for which a counter ran.
        bool belongs = open is { Seconds.Count: 0 } && open.Time == row.Time && (open.Command is null || row.RunNanoseconds is null);
        var block = belongs && open is not null ? open : Open(new(row.Line) { StartsRun = runStarted, Time = row.Time });
        block.Rows.Add(row);
        return true;
    }

    private PerfBlock Open(PerfBlock block)
    {
        // CSV has no heading, so its first rows, if damaged, would pass for a program's output.
        if (separator is char mark and not ' ')
        {
            block.Skipped.AddRange(
                outside.Where(line => line.Text.Split(mark) is { Length: > 4 } fields && fields.Any(PerfEvent.IsPlausible)));
        }
        outside.Clear();
        blocks.Add(block);
        runStarted = false;
        return open = block;
    }

    [GeneratedRegex(@" \(([1-9][0-9]{0,8}) runs\)$")]
    private static partial Regex Runs();

    [GeneratedRegex(
        @"^(?<number>[0-9]\S*)(\s+\+-\s+\S+)?\s+seconds (time )?(?<kind>elapsed|user|sys)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Seconds();

    [GeneratedRegex("[ :][0-9]+[ :][0-9]{1,3}[.,][0-9]{2}([ :]|$)")]
    private static partial Regex PerfTail();

    // Comments, column headings, and the rows of --table.
    [GeneratedRegex(@"^(#|```|[0-9.,]+ \([-+][0-9.,]+\) #*$)")]
    private static partial Regex Furniture();
}
