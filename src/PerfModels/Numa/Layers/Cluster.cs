using PerfModels.Mva;

namespace PerfModels.Numa;

/// <summary>Cohorts that share cores, memory or disks with each other and nothing with the rest, and so can be solved alone.</summary>
/// <remarks>Its members are numbered from 0. It reads and writes their entries in tables that are indexed by cohort.</remarks>
internal readonly ref struct Cluster
{
    private readonly ReadOnlySpan<int> cohorts, cohortJobs;
    private readonly ReadOnlySpan<double> poolJobs;
    private readonly Span<TimeBreakdown> times;

    public Cluster(
        MachineLayout layout, ReadOnlySpan<int> cohorts, ReadOnlySpan<int> cohortJobs, ReadOnlySpan<double> poolJobs,
        Span<TimeBreakdown> times)
    {
        Layout = layout;
        this.cohorts = cohorts;
        this.cohortJobs = cohortJobs;
        this.poolJobs = poolJobs;
        this.times = times;
        for (int i = 0; i < Count; i++)
        {
            var alone = Time(i) = Profile(i).Alone;
            LeavesCores |= alone.InputOutput + alone.Delay > 0;
            IsCrowded |= PoolJobs(i) > Cores(i) && alone.OnCore > 0;
        }
    }

    public MachineLayout Layout { get; }

    public int Count => cohorts.Length;

    /// <summary>Whether some job spends time at a disk or asleep.</summary>
    public bool LeavesCores { get; }

    /// <summary>Whether some pool has more jobs than cores.</summary>
    public bool IsCrowded { get; }

    public Cohort Cohort(int member) => Layout.Cohorts[cohorts[member]];

    public DemandProfile Profile(int member) => Layout.ProfileOf(cohorts[member]);

    public int Jobs(int member) => cohortJobs[cohorts[member]];

    public int Cores(int member) => Layout.CoresOf(cohorts[member]);

    /// <summary>The jobs of all groups in the member's pool.</summary>
    public double PoolJobs(int member) => poolJobs[Cohort(member).Pool];

    /// <summary>The member's times. They start as those of a job alone.</summary>
    public ref TimeBreakdown Time(int member) => ref times[cohorts[member]];

    /// <summary>
    /// Each member's jobs on a core, if the jobs of a pool are always ready and share its cores equally (Algorithm 3, line 5).
    /// </summary>
    public Span<double> EqualShares(MvaWorkspace workspace)
    {
        var running = workspace.Take<double>(Count);
        for (int i = 0; i < Count; i++) running[i] = IsCrowded ? Jobs(i) * Math.Min(Cores(i), PoolJobs(i)) / PoolJobs(i) : Jobs(i);
        return running;
    }

    /// <summary>Sets the waits for a core that follow from <see cref="EqualShares"/> (Algorithm 4).</summary>
    public void WaitInTurn()
    {
        for (int i = 0; i < Count; i++)
            Time(i) = Time(i) with { WaitingForCore = Time(i).OnCore * Math.Max(PoolJobs(i) / Cores(i) - 1, 0) };
    }

    /// <summary>Sorts the cohorts that have jobs so that each cluster's are together, and returns them with a label for each.</summary>
    public static int Find(MachineLayout layout, ReadOnlySpan<int> cohortJobs, Span<int> cohorts, Span<int> labels, MvaWorkspace workspace)
    {
        // Disjoint sets of resources: the shared queues, then the pools.
        var parents = workspace.Take<int>(layout.Queues + layout.Pools.Length);
        for (int i = 0; i < parents.Length; i++) parents[i] = i;
        int count = 0;
        for (int c = 0; c < cohortJobs.Length; c++)
        {
            if (cohortJobs[c] == 0) continue;
            cohorts[count++] = c;
            foreach (int queue in layout.ProfileOf(c).Queues)
                parents[Root(parents, layout.Queues + layout.Cohorts[c].Pool)] = Root(parents, queue);
        }
        for (int i = 0; i < count; i++) labels[i] = Root(parents, layout.Queues + layout.Cohorts[cohorts[i]].Pool);
        if (count > 1 && labels[..count].ContainsAnyExcept(labels[0])) labels[..count].Sort(cohorts[..count]);
        return count;
    }

    private static int Root(Span<int> parents, int item)
    {
        while (parents[item] != item) item = parents[item] = parents[parents[item]];
        return item;
    }
}
