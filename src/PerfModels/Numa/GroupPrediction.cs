namespace PerfModels.Numa;

/// <summary>Those jobs of a group that run in the same place.</summary>
/// <param name="Domain">The id of their domain.</param>
/// <param name="Core">Their core, where the domain has a queue for each; otherwise null.</param>
/// <param name="Count">How many they are.</param>
/// <param name="Breakdown">The times of each.</param>
public readonly record struct PlacedJobs(int Domain, int? Core, int Count, TimeBreakdown Breakdown);

/// <summary>The predicted run time of a group's jobs. All figures are 0 for a group without jobs. Immutable and thread-safe.</summary>
public sealed class GroupPrediction : TabularResult
{
    internal GroupPrediction(JobGroup group, int count, TimeBreakdown breakdown, ImmutableArray<PlacedJobs> places)
    {
        (Name, Count, Breakdown, Places) = (group.Name, count, breakdown, places);
        Slowdown = Time * (group.Layout.AreThreads ? count : 1) / group.Demands.SoloTime;
        Throughput = count == 0 ? 0 : (group.Layout.AreThreads ? 1 : count) / Time;
    }

    /// <summary>The group's name.</summary>
    public string Name { get; }

    /// <summary>Its jobs or threads.</summary>
    public int Count { get; }

    /// <summary>Seconds from start to finish: the mean over completed jobs, or the time of the whole program for threads.</summary>
    public double Time => Breakdown.Total;

    /// <summary>The time over that of a job alone, 1 or more. For threads, the time over that with perfect scaling.</summary>
    public double Slowdown { get; }

    /// <summary>Jobs, or runs of the whole program, completed a second.</summary>
    public double Throughput { get; }

    /// <summary>Where <see cref="Time"/> goes. For threads it is that of the slowest.</summary>
    public TimeBreakdown Breakdown { get; }

    /// <summary>Where the jobs run, and how each place fares.</summary>
    public ImmutableArray<PlacedJobs> Places { get; }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() => [ToTable([this], named: true, [])];

    internal static ResultTable ToTable(IReadOnlyList<GroupPrediction> rows, bool named, IEnumerable<string> notes)
    {
        // Two decimals, unless that would show the shortest time as a digit or none.
        double shortest = rows.Select(row => row.Time).Where(time => time > 0).DefaultIfEmpty(1).Min();
        string format = Invariant($"F{Math.Clamp(1 - (int)Math.Floor(Math.Log10(shortest)), 2, 15)}");
        string[] parts = ["Computing", "Memory", "Memory wait", "Core wait", "I/O", "Delay"];
        TableColumn[] columns =
            [new("Group"), new("Jobs"), new("Time", "s", format), new("Slowdown", null, "F2"),
                .. parts.Select(part => new TableColumn(part, "s", format))];
        return new(
            named ? "Predicted run times" : $"Predicted run time of '{rows[0].Name}'",
            named ? columns : columns[1..],
            rows.Select(row => named ? row.Cells() : row.Cells()[1..]),
            notes);
    }

    private TableCell[] Cells()
    {
        var (computing, memory, forMemory, forCore, inputOutput, delay) = Breakdown;
        return [Name, Count, Time, Slowdown, computing, memory, forMemory, forCore, inputOutput, delay];
    }
}
