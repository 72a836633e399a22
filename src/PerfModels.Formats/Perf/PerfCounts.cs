namespace PerfModels.Formats;

/// <summary>The readings of one stretch of time, and how they add up across CPUs, control groups and kinds of core.</summary>
internal sealed class PerfCounts
{
    private readonly ILookup<string, PerfReading> byKey;

    public PerfCounts(ImmutableArray<PerfReading> readings, ImmutableArray<PerfMetric> metrics, bool headedSystemWide)
    {
        Readings = readings;
        Metrics = metrics;
        byKey = readings.ToLookup(reading => reading.Id.Key);
        IsSystemWide = readings.FirstOrDefault()?.Scope is string scope ? PerfRow.IsPlace(scope) : headedSystemWide || CoreKindsRanAtOnce();
    }

    public ImmutableArray<PerfReading> Readings { get; }

    public ImmutableArray<PerfMetric> Metrics { get; }

    public IEnumerable<string> Keys => byKey.Select(group => group.Key);

    /// <summary>Whether whole CPUs were counted, and not one program. CSV and JSON do not always show it.</summary>
    public bool IsSystemWide { get; }

    /// <summary>Null where the event is absent or was not counted.</summary>
    public double? Total(string name) => Total(PerfEvent.Parse(name));

    public double? Total(PerfEvent wanted)
    {
        var found = Find(wanted);
        if (wanted.Modifiers.Length == 0)
        {
            var modifiers = found.Select(reading => reading.Id.Modifiers).ToHashSet();
            if (modifiers.Contains("")) found.RemoveAll(reading => reading.Id.Modifiers != "");
            else if (modifiers.Count > 1 && !modifiers.SetEquals(["u", "k"])) return null;
        }
        if (found.Count <= 1) return found.FirstOrDefault()?.Value;
        if (wanted.IsToolTime) return found.Max(reading => reading.Value);

        var cgroups = found.Select(reading => reading.Cgroup?.Trim('/') ?? "").ToHashSet();
        return found.Where(reading => !LiesWithinAnother(reading.Cgroup?.Trim('/') ?? "", cgroups))
            .GroupBy(reading => (reading.Scope, reading.Cgroup, reading.Id.Modifiers, SeparatePmu(reading.Id)))
            .Sum(Mean);
    }

    /// <summary>The counted readings of an event. Without a PMU in the name, those of the cores come before any others.</summary>
    public List<PerfReading> Find(PerfEvent wanted)
    {
        List<PerfReading> found =
        [
            .. byKey[wanted.Key].Where(reading => reading.Value is not null
                && (wanted.Pmu == "" || reading.Id.Pmu == wanted.Pmu)
                && (wanted.Modifiers == "" || reading.Id.Modifiers == wanted.Modifiers)),
        ];
        if (found.Exists(reading => reading.Id.Pmu == "")) found.RemoveAll(reading => reading.Id.Pmu != "");
        if (found.Exists(reading => reading.Id.HasCorePmu)) found.RemoveAll(reading => !reading.Id.HasCorePmu);
        return found;
    }

    /// <summary>The plain mean where all the weights are 0.</summary>
    public static double WeightedMean(List<(double Value, double Weight)> items)
    {
        double weight = items.Sum(item => item.Weight);
        return weight > 0 ? items.Sum(item => item.Value * (item.Weight / weight)) : items.Average(item => item.Value);
    }

    private string SeparatePmu(PerfEvent id) => id.HasCorePmu && !IsSystemWide ? "" : id.Pmu;

    // Each of these estimates the same whole: an event repeated in several groups, or one program's count on each kind of core.
    private static double Mean(IEnumerable<PerfReading> estimates) =>
        WeightedMean([.. estimates.Select(reading => (reading.Value ?? 0, reading.RunningShare))]);

    private static bool LiesWithinAnother(string cgroup, HashSet<string> all)
    {
        while (cgroup.Length > 0)
        {
            cgroup = cgroup[..Math.Max(cgroup.LastIndexOf('/'), 0)];
            if (all.Contains(cgroup)) return true;
        }
        return false;
    }

    // One program's counters take turns, and each is enabled for all of its CPU time. With -a, each is enabled on its own CPUs only.
    private bool CoreKindsRanAtOnce()
    {
        double? clock = Readings.FirstOrDefault(reading => reading.Id.IsClock)?.Value / 1e3;
        var onCores = Readings.Where(reading => reading.Id.HasCorePmu && reading.Value is not null);
        foreach (var same in onCores.GroupBy(reading => reading.Id.Merged))
        {
            List<PerfReading> kinds = [.. same.DistinctBy(reading => reading.Id.Pmu)];
            if (kinds.Count < 2) continue;
            if (kinds.Sum(reading => reading.RunningShare) > 1.5) return true;
            // The share is printed rounded, or cut to a whole percent, so a small one says little about the time enabled.
            var enabled = kinds.Where(kind => kind.RunningShare >= 0.1).Select(kind => kind.RunTime / kind.RunningShare).ToList();
            if (enabled.Min() < 0.8 * (clock ?? enabled.Max())) return true;
        }
        return false;
    }
}
