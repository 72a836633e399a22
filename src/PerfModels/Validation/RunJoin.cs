namespace PerfModels.Validation;

/// <summary>Pairs hardware and simulator runs by workload and frequency.</summary>
internal sealed class RunJoin
{
    // gem5 keeps a clock period in whole picoseconds, so its 1800 MHz is 1798.6.
    private const double SameFrequency = 0.003;

    private readonly double[] levels;
    private readonly bool byFrequency;

    public RunJoin(ImmutableArray<WorkloadRun> hardware, ImmutableArray<WorkloadRun> simulator, List<string> warnings)
    {
        levels = Levels(hardware.Any(run => run.Point.Frequency is not null) ? hardware : simulator);
        byFrequency = levels.Length > 1 || (hardware.Any(HasFrequency) && simulator.Any(HasFrequency));
        var real = Medians(hardware, "hardware", warnings);
        var simulated = Medians(simulator, "simulator", warnings);
        Matches =
        [
            .. real.Where(entry => simulated.ContainsKey(entry.Key))
                .Select(entry => (entry.Value, simulated[entry.Key], byFrequency || levels.Length == 0 ? entry.Key.Frequency : levels[0])),
        ];
        HardwareOnly = [.. real.Where(entry => !simulated.ContainsKey(entry.Key)).Select(entry => entry.Value)];
        SimulatorOnly = [.. simulated.Where(entry => !real.ContainsKey(entry.Key)).Select(entry => entry.Value)];
        if (Matches.IsEmpty)
        {
            throw new ArgumentException(
                $"No run has a partner with the same workload and frequency. The hardware has {Wording.List(HardwareOnly)}; "
                + $"the simulator has {Wording.List(SimulatorOnly)}.");
        }
        if (!HardwareOnly.IsEmpty) warnings.Add($"Only on hardware, and so left out: {Wording.List(HardwareOnly)}.");
        if (!SimulatorOnly.IsEmpty) warnings.Add($"Only in the simulator, and so left out: {Wording.List(SimulatorOnly)}.");
    }

    public ImmutableArray<(WorkloadRun Hardware, WorkloadRun Simulator, double? Frequency)> Matches { get; }

    public ImmutableArray<WorkloadRun> HardwareOnly { get; }

    public ImmutableArray<WorkloadRun> SimulatorOnly { get; }

    public static bool AreSame(double first, double second) => Math.Abs(first - second) <= SameFrequency * first;

    private static bool HasFrequency(WorkloadRun run) => run.Point.Frequency is not null;

    private static double[] Levels(ImmutableArray<WorkloadRun> runs)
    {
        List<double> levels = [];
        foreach (double frequency in runs.Select(run => run.Point.Frequency).OfType<double>().Order())
        {
            if (levels.Count == 0 || !AreSame(levels[^1], frequency)) levels.Add(frequency);
        }
        return [.. levels];
    }

    private double? LevelOf(WorkloadRun run)
    {
        if (!byFrequency || run.Point.Frequency is not double frequency) return null;
        int above = ~Array.BinarySearch(levels, frequency);
        return above > 0 && AreSame(levels[above - 1], frequency) ? levels[above - 1]
            : above >= 0 && above < levels.Length && AreSame(levels[above], frequency) ? levels[above]
            : frequency;
    }

    // Of repeated runs, the paper keeps the one with the median time (section III).
    private OrderedDictionary<(string Workload, double? Frequency), WorkloadRun> Medians(
        ImmutableArray<WorkloadRun> runs, string side, List<string> warnings)
    {
        var groups = runs.ToLookup(run => (run.Workload, LevelOf(run)));
        WorkloadRun[] repeated = [.. groups.Where(group => group.Count() > 1).Select(group => group.First())];
        if (repeated.Length > 0)
            warnings.Add($"The {side} has several runs of {Wording.List(repeated)}. That with the median time was used.");
        return new(groups.Select(
            group => KeyValuePair.Create(group.Key, group.OrderBy(run => run.RequiredSeconds).ElementAt((group.Count() - 1) / 2))));
    }
}
