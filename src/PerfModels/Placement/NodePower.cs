using PerfModels.Power;

namespace PerfModels.Placement;

/// <summary>What a type of node draws: a constant, plus each job's watts divided by its slowdown. Immutable and thread-safe.</summary>
/// <remarks>A job type that is not listed draws as much as the hungriest that is. A node with no jobs is taken to be asleep.</remarks>
public sealed class NodePower : TabularResult
{
    private readonly NameIndex types;
    private readonly double[] watts;
    private readonly double most;

    /// <summary>From known powers.</summary>
    /// <param name="staticPower">The watts of a node that is awake and does nothing.</param>
    /// <param name="jobs">For at least one job type, the watts that one such job adds when it runs alone.</param>
    public NodePower(double staticPower, params IEnumerable<(string Type, double Power)> jobs)
    {
        var given = Require.Items(jobs);
        StaticPower = Require.NonNegative(staticPower);
        types = new(given.Select(job => job.Type), "job type", nameof(jobs));
        watts = [.. given.Select(job => Require.NonNegative(job.Power, $"job type '{job.Type}'", "The power"))];
        most = watts.Max();
    }

    /// <summary>From a counter-based power model and a solo run of each job type.</summary>
    /// <param name="model">The model at the node's operating point, from <see cref="PowerModel.At"/>.</param>
    /// <param name="soloRuns">One run per job type, named after it and measured at that point.</param>
    public NodePower(FixedPowerModel model, params IEnumerable<WorkloadRun> soloRuns)
        : this(model ?? throw new ArgumentNullException(nameof(model)), Require.Items(soloRuns))
    {
    }

    private NodePower(FixedPowerModel model, ImmutableArray<WorkloadRun> runs)
        : this(Math.Max(model.StaticPower, 0), runs.Select(run => (run.Workload, Math.Max(WattsOf(run, model), 0))))
    {
        List<string> warnings = [];
        if (model.Extrapolates) warnings.Add("The power model's operating point lies outside its training data.");
        foreach (var run in runs)
        {
            if (WattsOf(run, model) < 0) warnings.Add($"The power model gives '{run.Workload}' less than 0 W, which counts as 0.");
            if (run.Point.Frequency is double measured && model.Point.Frequency is double used && Math.Abs(measured - used) > 0.01 * used)
                warnings.Add($"The run {run} was not measured at the power model's frequency.");
        }
        Warnings = [.. warnings];
    }

    /// <summary>The watts of a node that is awake and does nothing.</summary>
    public double StaticPower { get; }

    internal ImmutableArray<string> JobTypes => types.Names;

    internal ImmutableArray<string> Warnings { get; } = [];

    /// <summary>The watts that one job of this type adds when it runs alone. O(1), with no allocation.</summary>
    public double DynamicPower(string jobType) => types.TryIndexOf(Require.Name(jobType), out int index) ? watts[index] : most;

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            Invariant($"{StaticPower:G5} W static"),
            [new("Job type"), new("Power alone", "W")],
            JobTypes.Zip(watts, TableCell[] (type, power) => [type, power]),
            Warnings),
    ];

    internal bool Knows(string jobType) => types.TryIndexOf(jobType, out _);

    private static double WattsOf(WorkloadRun run, FixedPowerModel model) => run.Explained(one => model.DynamicPower(one.Rates));
}
