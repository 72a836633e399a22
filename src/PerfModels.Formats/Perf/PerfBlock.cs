namespace PerfModels.Formats;

/// <summary>Rows that belong together: a whole run, one interval, or the summary after the intervals.</summary>
internal sealed class PerfBlock(int line)
{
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
}
