namespace PerfModels.Formats;

/// <summary>Rows that belong together: a whole run, one interval, or the summary after the intervals.</summary>
internal sealed class PerfBlock(int line)
{
    // Bounds the search for a period. An event is in far fewer groups than this.
    private const int MostRepeatsInARun = 64;

    public int Line => line;

    /// <summary>Whether "# started on" came just before, so that this continues nothing.</summary>
    public bool StartsRun { get; init; }

    public double? Time { get; init; }

    /// <summary>What follows "Performance counter stats for"; null where there was no such line.</summary>
    public string? Command { get; init; }

    public int? Runs { get; init; }

    public List<PerfRow> Rows { get; } = [];

    /// <summary>The closing lines, by their last word: "elapsed", "user" and "sys".</summary>
    public Dictionary<string, double> Seconds { get; } = [];

    /// <summary>The decimal mark of the closing lines.</summary>
    public char? DecimalMark { get; set; }

    /// <summary>Lines among the rows that were not understood.</summary>
    public List<InputLine> Skipped { get; } = [];

    /// <summary>Whether perf marked neither its start nor its end, as in CSV and JSON.</summary>
    public bool IsUnmarked => Command is null && Time is null && Seconds.Count == 0;

    /// <summary>
    /// Parts runs that follow one another with nothing between them. An event may also be repeated within a run, in another group, so
    /// a new run needs the whole list of events to come round again, or the clock that it starts with.
    /// </summary>
    public List<PerfBlock> SplitRuns()
    {
        if (!IsUnmarked || Rows.Count == 0) return [this];
        var repeats = Enumerable.Range(1, Rows.Count - 1).Where(i => Rows[i].CountsTheSameAs(Rows[0]));
        int period = repeats.Take(MostRepeatsInARun).FirstOrDefault(length =>
            2 * length <= Rows.Count && Rows.Zip(Rows.Skip(length)).All(pair => pair.First.CountsTheSameAs(pair.Second)));
        bool startsWithClock = PerfEvent.Parse(Rows[0].Name ?? "").IsClock;
        int[] starts = [0, .. repeats.Where(i => period > 0 ? i % period == 0 : startsWithClock), Rows.Count];

        List<PerfBlock> runs = [];
        foreach (var (first, end) in starts.Zip(starts.Skip(1)))
        {
            runs.Add(new(Rows[first].Line) { StartsRun = StartsRun || first > 0 });
            runs[^1].Rows.AddRange(Rows[first..end]);
        }
        int run = 0;
        foreach (var skipped in Skipped)
        {
            while (run + 1 < runs.Count && runs[run + 1].Line < skipped.Number) run++;
            runs[run].Skipped.Add(skipped);
        }
        return runs;
    }
}
