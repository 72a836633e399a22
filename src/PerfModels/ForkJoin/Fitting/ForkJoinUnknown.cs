namespace PerfModels.ForkJoin;

/// <summary>A number in a <see cref="ForkJoinModel"/> that is to be fitted. The model's own value is the first guess. Immutable.</summary>
/// <remarks>
/// The fit scales the number by one factor in every measurement's conditions. So where <see cref="ForkJoinModel.WithThreads"/>
/// has divided a demand among more threads, it stays divided.
/// </remarks>
public sealed class ForkJoinUnknown
{
    private readonly Func<ModelDraft, double> read;
    private readonly Action<ModelDraft, double> write;

    private ForkJoinUnknown(string name, Func<ModelDraft, double> read, Action<ModelDraft, double> write) =>
        (Name, this.read, this.write) = (name, read, write);

    /// <summary>Its name in results and warnings, such as <c>demand of render/server/2</c>.</summary>
    public string Name { get; }

    /// <summary>The demand of each thread of a step. For branches it is their mean, and they keep their proportions.</summary>
    /// <param name="jobClass">The class.</param>
    /// <param name="node">The node of the workload.</param>
    /// <param name="step">The step's place in the workload, from 0.</param>
    public static ForkJoinUnknown Demand(string jobClass, string node, int step) =>
        OfStep(Invariant($"demand of {jobClass}/{node}/{step}"), jobClass, node, step, old => old.Demand, (old, value) =>
            old.Kind == StepKind.Branches
                ? new([.. old.BranchDemands.Select(demand => demand * value / old.Demand)], old.Distribution)
                : new(old.Kind, value, old.Threads, old.Distribution));

    /// <summary>The demand on one of the parallel queues.</summary>
    /// <param name="jobClass">The class.</param>
    /// <param name="node">The node of the workload.</param>
    /// <param name="step">The place in the workload, from 0, of a step with branches.</param>
    /// <param name="branch">The queue, from 0.</param>
    public static ForkJoinUnknown BranchDemand(string jobClass, string node, int step, int branch) =>
        OfStep(
            Invariant($"demand of {jobClass}/{node}/{step} on queue {branch}"), jobClass, node, step,
            old => old.Kind == StepKind.Branches
                ? old.BranchDemands[Require.InRange(branch, 0, old.BranchDemands.Length - 1)]
                : throw new ArgumentException(
                    Invariant($"Step '{jobClass}/{node}/{step}' is {old.Kind}, so it has no branches."), nameof(step)),
            (old, value) => new(old.BranchDemands.SetItem(branch, value).AsSpan(), old.Distribution));

    /// <summary>A closed class's think time.</summary>
    /// <param name="jobClass">The class.</param>
    public static ForkJoinUnknown ThinkTime(string jobClass) =>
        new($"think time of {Require.Name(jobClass)}", draft => draft.Class(jobClass).ThinkTime,
            (draft, value) => draft.Class(jobClass) = draft.Class(jobClass).WithThinkTime(value));

    /// <summary>One entry of a node's <see cref="ComputeNode.CoreSpeeds"/>. The last entry also holds for more busy cores.</summary>
    /// <param name="node">The node, whose list of speeds must be long enough.</param>
    /// <param name="busyCores">The number of busy cores at which the speed holds, from 1.</param>
    public static ForkJoinUnknown CoreSpeed(string node, int busyCores)
    {
        Require.AtLeast(busyCores, 1);
        return new(
            Invariant($"core speed of {Require.Name(node)} with {busyCores} busy"),
            draft => Speeds(draft)[busyCores - 1],
            (draft, value) => draft.Node(node) = draft.Node(node).WithCoreSpeeds(Speeds(draft).SetItem(busyCores - 1, value).AsSpan()));

        ImmutableArray<double> Speeds(ModelDraft draft) =>
            busyCores <= draft.Node(node).CoreSpeeds.Length
                ? draft.Node(node).CoreSpeeds
                : throw new ArgumentException(
                    Invariant($"Node '{node}' lists no speed for {busyCores} busy cores. Give a first guess with WithCoreSpeeds."),
                    nameof(busyCores));
    }

    /// <inheritdoc cref="Name"/>
    public override string ToString() => Name;

    internal double ValueIn(ForkJoinModel model) => read(new(model));

    internal void Scale(ModelDraft draft, double factor)
    {
        if (read(draft) is > 0 and double value) write(draft, value * factor);
    }

    private static ForkJoinUnknown OfStep(
        string name, string jobClass, string node, int step,
        Func<WorkloadStep, double> read, Func<WorkloadStep, double, WorkloadStep> write)
    {
        Require.Name(jobClass);
        Require.Name(node);
        return new(name, draft => read(draft.Class(jobClass).StepAt(node, step)),
            (draft, value) => draft.Class(jobClass) = draft.Class(jobClass).WithStep(node, step, old => write(old, value)));
    }
}
