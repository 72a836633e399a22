namespace PerfModels.Formats;

/// <summary>Joins blocks into reports, and turns their rows into readings.</summary>
internal sealed class PerfReportBuilder
{
    // perf rounds "CPUs utilized", so the elapsed time that follows from it is used only where that costs no more than this.
    private const double CoarsestElapsed = 0.02;

    private readonly InputText input;
    private readonly Dictionary<string, PerfEvent> events = [];

    private PerfReportBuilder(InputText input) => this.input = input;

    public static ImmutableArray<PerfReport> Build(InputText input, List<PerfBlock> blocks)
    {
        if (!blocks.Exists(block => block.Rows.Count + block.Seconds.Count > 0))
        {
            throw input.Error(
                blocks.FirstOrDefault()?.Line ?? 1,
                "There are no perf stat counts here. perf writes to standard error, "
                + "so save them with 'perf stat -o FILE', without --metric-only.");
        }

        var builder = new PerfReportBuilder(input);
        List<PerfReport> reports = [];
        for (int first = 0, end; first < blocks.Count; first = end)
        {
            end = first + 1;
            while (end < blocks.Count && !blocks[end].StartsRun && blocks[end].Time > blocks[end - 1].Time) end++;
            if (blocks[first].Time is null)
            {
                reports.Add(builder.WholeRun(blocks[first]));
                continue;
            }
            var report = builder.FromIntervals(blocks[first..end], end < blocks.Count ? blocks[end] : null, out bool summarized);
            reports.Add(report);
            if (summarized) end++;
        }
        return [.. reports];
    }

    private static IEnumerable<string> SkippedLines(List<InputLine> lines)
    {
        if (lines is not [var first, ..]) yield break;
        string quoted = InputFormatException.Quote(first.Text);
        yield return lines.Count == 1
            ? Invariant($"Line {first.Number} is not perf's and was skipped: {quoted}.")
            : Invariant($"{lines.Count} lines are not perf's and were skipped, from line {first.Number}: {quoted}.");
    }

    private static string? RepeatedEvent(PerfCounts counts) =>
        counts.Readings.Where(reading => !reading.Id.IsToolTime)
            .CountBy(reading => (reading.Event, reading.Scope, reading.Cgroup)).FirstOrDefault(entry => entry.Value > 1).Key.Event;

    private PerfReport WholeRun(PerfBlock block)
    {
        var counts = Counts(block);
        List<string> warnings = [.. SkippedLines(block.Skipped)];
        if (block.IsUnmarked && RepeatedEvent(counts) is string repeated)
        {
            warnings.Add(
                $"'{repeated}' is listed more than once, and was averaged. If these are separate runs, save them with -o and --append.");
        }
        double? elapsed = block.Seconds.TryGetValue("elapsed", out double printed)
            ? printed
            : counts.Total("duration_time") / 1e9 ?? ElapsedFromUtilization(block, warnings);
        return new(input.Options.SourceName, block, counts, [], start: 0, elapsed, warnings);
    }

    private PerfReport FromIntervals(List<PerfBlock> blocks, PerfBlock? next, out bool summarized)
    {
        List<string> warnings = [.. SkippedLines([.. blocks.SelectMany(block => block.Skipped)])];
        double[] ends = [.. blocks.Select(block => block.Time ?? 0)];
        // Only the last interval is shorter than the others, so a long first one means that the top of the file is gone.
        double start = ends.Length > 2 && ends[0] > 1.9 * (ends[1] - ends[0]) ? ends[0] - (ends[1] - ends[0]) : 0;
        if (start > 0) warnings.Add(Invariant($"The first interval ends at {ends[0]:G4} s. It was taken to be as long as the second."));
        ImmutableArray<PerfReport> intervals =
        [
            .. blocks.Select((block, i) =>
            {
                double from = i == 0 ? start : ends[i - 1];
                return new PerfReport(input.Options.SourceName, block, Counts(block), [], from, ends[i] - from, []);
            }),
        ];

        if (next is { Time: null, StartsRun: false } && Counts(next) is var summary && Summarizes(summary, intervals))
        {
            summarized = true;
            return new(input.Options.SourceName, next, summary, intervals, 0, ends[^1], [.. warnings, .. SkippedLines(next.Skipped)]);
        }
        summarized = false;
        var missed = intervals.SelectMany(interval => interval.Readings)
            .Where(reading => reading is { Value: null, IsSupported: true, RunningShare: 0, Id.HasCorePmu: false })
            .Select(reading => reading.Event).Distinct().ToList();
        if (missed.Count > 0)
            warnings.Add($"In some intervals these got no counter, so their totals are too low: {string.Join(", ", missed)}.");
        return new(input.Options.SourceName, blocks[0], new([], [], false), intervals, start, ends[^1] - start, warnings);
    }

    // JSON does not label the summary, so it is told from a separate run by its counts.
    private static bool Summarizes(PerfCounts summary, ImmutableArray<PerfReport> intervals)
    {
        if (summary.Readings.FirstOrDefault(reading => reading.Value > 0) is not { } first)
            return summary.Readings.Select(reading => reading.Event).SequenceEqual(intervals[0].Readings.Select(reading => reading.Event));
        double sum = intervals.Sum(interval => interval.TotalOrNull(first.Id.Merged) ?? 0);
        return Math.Abs((summary.Total(first.Id.Merged) ?? 0) - sum) <= 0.25 * sum;
    }

    private double? ElapsedFromUtilization(PerfBlock block, List<string> warnings)
    {
        var estimates =
            from row in block.Rows
            from metric in row.Metrics
            where metric.Value > 0 && metric.Name.EndsWith("utilized", StringComparison.Ordinal) && row.Count is not null
            let reading = Reading(row, row.DecimalMark)
            where reading.Id.IsClock && reading.Value > 0
            let rounding = 0.5 * Math.Pow(10, -metric.Decimals) / metric.Value + 0.005 / reading.Value
            select (Seconds: reading.Value / 1e3 / metric.Value, Error: rounding);
        var (seconds, error) = estimates.OrderBy(estimate => estimate.Error).FirstOrDefault();
        if (!(error <= CoarsestElapsed)) return null;
        if (error > 0.001)
            warnings.Add(Invariant($"The elapsed time is task-clock over CPUs utilized, which rounding may put out by {100 * error:F1}%."));
        return seconds;
    }

    private PerfCounts Counts(PerfBlock block)
    {
        char? mark = block.DecimalMark ?? block.Rows.Select(row => row.DecimalMark).FirstOrDefault(found => found is not null);
        var metrics =
            from row in block.Rows
            from metric in row.Metrics
            select new PerfMetric(metric.Name, metric.Value)
            {
                Id = Event(row),
                Scope = row.Scope,
                Cgroup = row.Cgroup,
                RunningShare = Running(row),
            };
        bool systemWide = block.Command == "system wide" || block.Command?.StartsWith("CPU(s) ", StringComparison.Ordinal) == true;
        return new([.. block.Rows.Where(row => row.Count is not null).Select(row => Reading(row, mark))], [.. metrics], systemWide);
    }

    private static double Running(PerfRow row) => Math.Clamp((row.RunningPercent ?? 100) / 100, 0, 1);

    private PerfEvent Event(PerfRow row)
    {
        string name = row.Name ?? "";
        return events.TryGetValue(name, out var known) ? known : events[name] = PerfEvent.Parse(name);
    }

    private PerfReading Reading(PerfRow row, char? mark)
    {
        var id = Event(row);
        double? value = row.Count is null or PerfRow.NotCounted or PerfRow.NotSupported ? null : Count(row, row.Count, mark);
        // A clock with no unit is in milliseconds with six decimals in old versions, and in whole nanoseconds in 6.17.
        if (id.IsClock && (row.Unit == "ns" || (row.Unit == "" && value % 1 == 0))) value /= 1e6;
        return new(id)
        {
            Value = value,
            IsSupported = row.Count != PerfRow.NotSupported,
            Unit = id.IsClock ? "msec" : row.Unit,
            Scope = row.Scope,
            Cgroup = row.Cgroup,
            RunningShare = Running(row),
            Spread = row.Spread,
            RunTime = row.RunNanoseconds / 1e9,
        };
    }

    // perf prints no decimals, two or six. So where nothing else shows the mark, three digits after one are a group.
    private static char ImpliedMark(string count)
    {
        int last = count.AsSpan().LastIndexOfAny('.', ',');
        if (last < 0) return '.';
        bool groups = count.Length - last == 4 && count[0] != '0';
        return !groups ? count[last] : count[last] == ',' ? '.' : ',';
    }

    private double Count(PerfRow row, string text, char? reportMark)
    {
        char mark = input.Options.DecimalMark ?? reportMark ?? ImpliedMark(text);
        return NumberParser.TryParse(text, mark, out double value) && value is >= 0 and < 1e30
            ? value
            : throw input.Error(
                row.Line,
                $"{InputFormatException.Quote(text)} is not a count where the decimal mark is '{mark}'.",
                $"event {InputFormatException.Quote(row.Name)}");
    }
}
