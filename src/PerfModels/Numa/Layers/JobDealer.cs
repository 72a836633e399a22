namespace PerfModels.Numa;

/// <summary>Deals each group's jobs out to the pools of cores, as an operating system would.</summary>
internal readonly ref struct JobDealer(MachineLayout layout, Span<int> cohortJobs, Span<double> poolJobs)
{
    private readonly MachineLayout layout = layout;
    private readonly Span<int> cohortJobs = cohortJobs;
    private readonly Span<double> poolJobs = poolJobs;

    public void Deal(ImmutableArray<JobGroup> groups, ReadOnlySpan<int> counts)
    {
        foreach (int g in layout.DealingOrder)
        {
            int[] bound = layout.BoundCohorts[g];
            var (first, end) = (layout.CohortsOf(g).Start.Value, layout.CohortsOf(g).End.Value);
            if (end - first == 1) Give(first, counts[g]);
            else if (bound.Length == 0) Spread(first, end, groups[g].Layout.Packed ? Pack(first, end, counts[g]) : counts[g]);
            else
            {
                for (int i = 0; i < bound.Length; i++) Give(bound[i], counts[g] / bound.Length + (i < counts[g] % bound.Length ? 1 : 0));
            }
        }
    }

    private double Load(int cohort) => poolJobs[layout.Cohorts[cohort].Pool];

    private int Give(int cohort, int jobs)
    {
        cohortJobs[cohort] += jobs;
        poolJobs[layout.Cohorts[cohort].Pool] += jobs;
        return jobs;
    }

    // Takes the free cores in order, and returns the jobs left over.
    private int Pack(int first, int end, int jobs)
    {
        for (int c = first; c < end; c++) jobs -= Give(c, (int)Math.Clamp(layout.CoresOf(c) - Load(c), 0, jobs));
        return jobs;
    }

    // Each job goes where it leaves the fewest jobs per core. All but the last few are placed at once.
    private void Spread(int first, int end, int jobs)
    {
        double level = FillLevel(first, end, jobs);
        for (int c = first; c < end; c++) jobs -= Give(c, (int)Math.Clamp(level * layout.CoresOf(c) - Load(c), 0, jobs));
        for (; jobs > 0; jobs--)
        {
            int best = first;
            for (int c = first + 1; c < end; c++)
            {
                if ((Load(c) + 1) * layout.CoresOf(best) < (Load(best) + 1) * layout.CoresOf(c)) best = c;
            }
            Give(best, 1);
        }
    }

    // The jobs per core that the emptier pools would reach if jobs flowed like water.
    private double FillLevel(int first, int end, int jobs)
    {
        for (double level = double.PositiveInfinity; ;)
        {
            double load = jobs, cores = 0;
            for (int c = first; c < end; c++)
            {
                if (Load(c) / layout.CoresOf(c) <= level) (load, cores) = (load + Load(c), cores + layout.CoresOf(c));
            }
            if (!(load / cores < level)) return level;
            level = load / cores;
        }
    }
}
