namespace PerfModels.Bfo;

/// <summary>The cells of an <see cref="InterferenceMatrix"/> while it is being built: a row per job, a column per neighbour.</summary>
internal sealed class PairGrid
{
    private const int MostJobTypesInAnArray = 46_000;

    public PairGrid(NameIndex jobTypes, int maxJobTypes)
    {
        CheckSize(jobTypes, Require.AtLeast(maxJobTypes, 1), "Group like jobs into one type, or raise maxJobTypes.");
        JobTypes = jobTypes;
        Slowdowns = new double[jobTypes.Count * jobTypes.Count];
        Statuses = new PairStatus[Slowdowns.Length];
    }

    public NameIndex JobTypes { get; }

    public double[] Slowdowns { get; }

    public PairStatus[] Statuses { get; }

    public static void CheckSize(NameIndex jobTypes, int maxJobTypes, string advice)
    {
        int limit = Math.Min(maxJobTypes, MostJobTypesInAnArray);
        if (jobTypes.Count > limit) throw new LimitExceededException("job types", jobTypes.Count, limit, advice);
    }

    public static void CheckShape(NameIndex jobTypes, double?[,] table)
    {
        int rows = table.GetLength(0), columns = table.GetLength(1);
        if (rows != jobTypes.Count || columns != jobTypes.Count)
            throw new ArgumentException(Invariant($"The table is {rows} by {columns}, but there are {jobTypes.Count} job types."));
    }

    /// <summary>Enters pairs as the means of their repeats. One failure to co-run outweighs any measurement of the same two jobs.</summary>
    public PairGrid Set(IEnumerable<PairSlowdown> pairs, PairStatus status)
    {
        foreach (var repeats in pairs.GroupBy(pair => (Job: IndexOf(pair.Job), Beside: IndexOf(pair.Beside))))
            Set(repeats.Key.Job, repeats.Key.Beside, Mean(repeats), status);
        return this;

        int IndexOf(string name) => JobTypes.IndexOf(name, nameof(pairs));

        // Rounding must not carry a mean outside its repeats.
        static double Mean(IEnumerable<PairSlowdown> repeats)
        {
            double[] slowdowns = [.. repeats.Select(pair => pair.Slowdown)];
            return Math.Clamp(slowdowns.Average(), slowdowns.Min(), slowdowns.Max());
        }
    }

    public void Set(int job, int beside, double slowdown, PairStatus status)
    {
        int cell = job * JobTypes.Count + beside, mirror = beside * JobTypes.Count + job;
        if (double.IsPositiveInfinity(slowdown))
        {
            Slowdowns[cell] = Slowdowns[mirror] = slowdown;
            Statuses[cell] = Statuses[mirror] = PairStatus.CannotCoRun;
        }
        else if (Statuses[cell] != PairStatus.CannotCoRun)
        {
            (Slowdowns[cell], Statuses[cell]) = (PairSlowdown.Check(slowdown, JobTypes.Names[job], JobTypes.Names[beside]), status);
        }
    }
}
