namespace PerfModels.ForkJoin;

/// <summary>
/// Jobs that behave alike: where they come from, what they do on each node, and how they move. Immutable and thread-safe.
/// </summary>
/// <remarks>Without flows, a job visits its nodes once each, in the order of the calls to <see cref="Run"/>.</remarks>
public sealed class TaskClass
{
    private ImmutableList<(string Node, Workload Workload)> workloads = [];

    private TaskClass(string name, TimeDistribution? distribution) =>
        (Name, Distribution) = (Require.Name(name), distribution ?? TimeDistribution.Exponential);

    /// <summary>The class's name.</summary>
    public string Name { get; }

    /// <summary>True if jobs arrive from outside and depart; false if a fixed number of them repeat.</summary>
    public bool IsOpen { get; private init; }

    /// <summary>N: the jobs of a closed class; 0 for an open one.</summary>
    public int Population { get; private set; }

    /// <summary>Z: the mean seconds that a closed job waits before it starts again; 0 for an open class.</summary>
    public double ThinkTime { get; private set; }

    /// <summary>The jobs that arrive each second in an open class; 0 for a closed one.</summary>
    public double ArrivalRate { get; private set; }

    /// <summary>How the think time, or the time between arrivals, varies.</summary>
    public TimeDistribution Distribution { get; }

    /// <summary>What a job does on each node that it may visit.</summary>
    public IReadOnlyList<(string Node, Workload Workload)> Workloads => workloads;

    /// <summary>How jobs move between nodes. Empty if they visit the nodes in order.</summary>
    public ImmutableArray<TaskFlow> Flows { get; private set; } = [];

    internal bool HasJobs => Population > 0 || ArrivalRate > 0;

    internal string Owner => $"class '{Name}'";

    /// <summary>A fixed number of jobs, each of which thinks, runs and starts again: the paper's RepJob.</summary>
    /// <param name="name">The class's name.</param>
    /// <param name="population">N, 0 or more.</param>
    /// <param name="thinkTime">Z, in seconds. It is no part of the response time.</param>
    /// <param name="distribution">How the think time varies; exponential by default.</param>
    public static TaskClass Closed(string name, int population, double thinkTime = 0, TimeDistribution? distribution = null) =>
        new TaskClass(name, distribution).WithPopulation(population).WithThinkTime(thinkTime);

    /// <summary>Jobs that arrive from outside, run and leave: the paper's Arrival and Departure.</summary>
    /// <param name="name">The class's name.</param>
    /// <param name="arrivalRate">Jobs a second, 0 or more.</param>
    /// <param name="distribution">How the time between arrivals varies; exponential by default.</param>
    public static TaskClass Open(string name, double arrivalRate, TimeDistribution? distribution = null) =>
        new TaskClass(name, distribution) { IsOpen = true }.WithArrivalRate(arrivalRate);

    /// <summary>A copy whose jobs run a workload whenever they visit a node: the paper's Assign arcs.</summary>
    /// <param name="node">The node's name. A class has one workload per node.</param>
    /// <param name="workload">The steps, of which at least one has a demand.</param>
    public TaskClass Run(string node, Workload workload)
    {
        Require.Name(node);
        RequireDemand(node, workload);
        return Copy(copy => copy.workloads = workloads.Add((node, workload)));
    }

    /// <summary>A copy whose jobs follow these flows, in place of any given before.</summary>
    /// <param name="flows">One from <see cref="TaskFlow.Start"/>, and one from each node that has a workload.</param>
    public TaskClass WithFlows(params IEnumerable<TaskFlow> flows) => Copy(copy => copy.Flows = Require.Items(flows, least: 0));

    internal TaskClass WithPopulation(int population) =>
        Copy(copy => copy.Population = IsOpen ? throw Lacks(nameof(population)) : Require.AtLeast(population, 0, Owner));

    internal TaskClass WithThinkTime(double thinkTime) =>
        Copy(copy => copy.ThinkTime = IsOpen ? throw Lacks(nameof(thinkTime)) : Require.NonNegative(thinkTime, Owner));

    internal TaskClass WithArrivalRate(double arrivalRate) =>
        Copy(copy => copy.ArrivalRate = IsOpen ? Require.NonNegative(arrivalRate, Owner) : throw Lacks(nameof(arrivalRate)));

    internal WorkloadStep StepAt(string node, int step)
    {
        var steps = workloads[IndexOfWorkload(node)].Workload.Steps;
        return steps[Require.InRange(step, 0, steps.Count - 1, $"{Owner} on node '{node}'")];
    }

    internal TaskClass WithStep(string node, int step, Func<WorkloadStep, WorkloadStep> change)
    {
        int index = IndexOfWorkload(node);
        var workload = workloads[index].Workload.With(step, change(StepAt(node, step)));
        RequireDemand(node, workload);
        return Copy(copy => copy.workloads = workloads.SetItem(index, (node, workload)));
    }

    private int IndexOfWorkload(string node) =>
        workloads.FindIndex(assigned => assigned.Node == node) is >= 0 and int index
            ? index
            : throw new ArgumentException($"The {Owner} has no workload on node '{node}'.", nameof(node));

    private void RequireDemand(string node, Workload workload)
    {
        ArgumentNullException.ThrowIfNull(workload);
        if (!workload.Steps.Any(step => step.Demand > 0))
            throw new ArgumentException($"The workload of {Owner} on node '{node}' needs a step with a demand above 0.", nameof(workload));
    }

    private ArgumentException Lacks(string argument) =>
        new($"The {Owner} is {(IsOpen ? "open" : "closed")}, so it has no {argument}.", argument);

    private TaskClass Copy(Action<TaskClass> change)
    {
        var copy = (TaskClass)MemberwiseClone();
        change(copy);
        return copy;
    }
}
