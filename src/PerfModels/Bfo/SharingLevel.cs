namespace PerfModels.Bfo;

/// <summary>Groups of cores that share something, and the matrix for two cores that are in one group but in no closer one.</summary>
internal sealed class SharingLevel(InterferenceMatrix matrix, int[] groupOfCore)
{
    public InterferenceMatrix Matrix => matrix;

    public int[] GroupOfCore => groupOfCore;

    public int GroupCount { get; } = groupOfCore.Distinct().Count();

    /// <summary>Two cores that are together here but apart at the wider level, or null where the groups nest.</summary>
    public (int First, int Second)? FindPairSplitBy(SharingLevel wider)
    {
        Dictionary<int, int> firstCore = [];
        for (int core = 0; core < groupOfCore.Length; core++)
        {
            if (firstCore.TryAdd(groupOfCore[core], core)) continue;
            int first = firstCore[groupOfCore[core]];
            if (wider.GroupOfCore[first] != wider.GroupOfCore[core]) return (first, core);
        }
        return null;
    }
}
