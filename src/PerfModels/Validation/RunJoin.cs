namespace PerfModels.Validation;

/// <summary>Pairs hardware and simulator runs by workload and frequency.</summary>
internal sealed class RunJoin
{
    private readonly FrequencyLevels levels;
    private readonly bool byFrequency;

    public RunJoin(ImmutableArray<WorkloadRun> hardware, ImmutableArray<WorkloadRun> simulator, List<string> warnings)
    {
        levels = new(hardware.Any(HasFrequency) ? hardware : simulator);
        byFrequency = levels.All.Count > 1 || (hardware.Any(HasFrequency) && simulator.Any(HasFrequency));
        var real = Medians(hardware, "hardware", warnings);
        var simulated = Medians(simulator, "simulator", warnings);
        Matches =
        [
            .. real.Where(entry => simulated.ContainsKey(entry.Key))
                .Select(entry =>
                    (entry.Value, simulated[entry.Key], !byFrequency && levels.All is [double only] ? only : entry.Key.Frequency)),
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

    private static bool HasFrequency(WorkloadRun run) => run.Point.Frequency is not null;

    // Of repeated runs, the paper keeps the one with the median time (section III).
    private OrderedDictionary<(string Workload, double? Frequency), WorkloadRun> Medians(
        ImmutableArray<WorkloadRun> runs, string side, List<string> warnings)
    {
        var groups = runs.ToLookup(run => (run.Workload, byFrequency ? levels.Of(run) : null));
        WorkloadRun[] repeated = [.. groups.Where(group => group.Count() > 1).Select(group => group.First())];
        if (repeated.Length > 0)
            warnings.Add($"The {side} has several runs of {Wording.List(repeated)}. That with the median time was used.");
        return new(groups.Select(
            group => KeyValuePair.Create(group.Key, group.OrderBy(run => run.RequiredSeconds).ElementAt((group.Count() - 1) / 2))));
    }
}
