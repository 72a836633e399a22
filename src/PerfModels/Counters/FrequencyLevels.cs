namespace PerfModels;

/// <summary>The clock settings of some runs. Frequencies within <see cref="Slack"/> above a level are that level.</summary>
internal sealed class FrequencyLevels
{
    // gem5 keeps a clock period in whole picoseconds, so its 1800 MHz is 1798.6. Cycles over seconds stray about as far.
    public const double Slack = 0.003;

    private readonly List<double> levels = [];

    public FrequencyLevels(IEnumerable<WorkloadRun> runs)
    {
        foreach (double frequency in runs.Select(run => run.Point.Frequency).OfType<double>().Distinct().Order())
        {
            if (levels.Count == 0 || !AreSame(levels[^1], frequency)) levels.Add(frequency);
        }
    }

    /// <summary>Hertz, from the lowest.</summary>
    public IReadOnlyList<double> All => levels;

    public static bool AreSame(double first, double second) => Math.Abs(first - second) <= Slack * first;

    /// <summary>The run's level, or its own frequency where no level is near. Null where it has none.</summary>
    public double? Of(WorkloadRun run)
    {
        if (run.Point.Frequency is not double frequency) return null;
        int above = ~levels.BinarySearch(frequency);
        return above > 0 && AreSame(levels[above - 1], frequency) ? levels[above - 1]
            : above >= 0 && above < levels.Count && AreSame(levels[above], frequency) ? levels[above]
            : frequency;
    }
}
