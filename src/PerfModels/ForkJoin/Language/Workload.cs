namespace PerfModels.ForkJoin;

/// <summary>The chain of steps that a job takes on a node. Each method returns a longer copy. Immutable and thread-safe.</summary>
/// <example><c>new Workload().Io(0.05).Serial(0.2).Parallel(0.5, threads: 8)</c></example>
public sealed class Workload
{
    /// <summary>The most threads in a step.</summary>
    public const int MaxThreads = 1 << 24;

    private readonly ImmutableList<WorkloadStep> steps;

    /// <summary>A workload with no steps yet.</summary>
    public Workload() => steps = [];

    private Workload(ImmutableList<WorkloadStep> steps) => this.steps = steps;

    /// <summary>The steps, in the order that they run.</summary>
    public IReadOnlyList<WorkloadStep> Steps => steps;

    /// <summary>Adds a step in which one thread runs on the CPU.</summary>
    /// <param name="demand">Its mean seconds at speed 1.</param>
    /// <param name="distribution">How the time varies; exponential by default.</param>
    public Workload Serial(double demand, TimeDistribution? distribution = null) => Then(new(StepKind.Serial, demand, 1, distribution));

    /// <summary>Adds a step that forks into threads on the CPU and waits for them all.</summary>
    /// <param name="demand">The mean seconds of each thread, not of all together, at speed 1.</param>
    /// <param name="threads">How many threads.</param>
    /// <param name="distribution">How each thread's time varies; exponential by default.</param>
    public Workload Parallel(double demand, int threads, TimeDistribution? distribution = null) =>
        Then(new(StepKind.Parallel, demand, threads, distribution));

    /// <summary>Adds a step that forks into threads on the GPU and waits for them all.</summary>
    /// <inheritdoc cref="Parallel" path="/param"/>
    public Workload Gpu(double demand, int threads, TimeDistribution? distribution = null) =>
        Then(new(StepKind.Gpu, demand, threads, distribution));

    /// <summary>Adds a request to the I/O device.</summary>
    /// <inheritdoc cref="Serial" path="/param"/>
    public Workload Io(double demand, TimeDistribution? distribution = null) => Then(new(StepKind.Io, demand, 1, distribution));

    /// <summary>
    /// Adds a classic fork and join: one task goes to each of the node's parallel queues, and the job waits for them all.
    /// </summary>
    /// <param name="demands">The mean seconds of each task, one per queue. A queue with 0 is left out.</param>
    /// <param name="distribution">How each task's time varies; exponential by default.</param>
    public Workload Branches(ReadOnlySpan<double> demands, TimeDistribution? distribution = null) => Then(new(demands, distribution));

    internal Workload With(int step, WorkloadStep replacement) => new(steps.SetItem(step, replacement));

    private Workload Then(WorkloadStep step) => new(steps.Add(step));
}
