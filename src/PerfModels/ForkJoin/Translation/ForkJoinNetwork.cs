namespace PerfModels.ForkJoin;

/// <summary>
/// The multi-class queueing network, with forks, joins, class switches and finite capacity regions, that a
/// <see cref="ForkJoinModel"/> stands for. All three solvers work on it. Immutable and thread-safe.
/// </summary>
/// <remarks>Cerotti, Gribaudo, Iacono and Piazzolla, section 4.</remarks>
public sealed class ForkJoinNetwork : TabularResult
{
    private readonly Dictionary<(int Node, ForkJoinResourceKind Kind), ForkJoinResource> parts = [];

    internal ForkJoinNetwork(ImmutableArray<ComputeNode> nodes, NameIndex nodeNames, ImmutableArray<TaskClass> classes)
    {
        (NodeCount, Classes) = (nodes.Length, classes);
        Resources = TranslateNodes(nodes);
        FlowGraph[] graphs = [.. classes.Select(owner => new FlowGraph(owner))];
        var subClasses = new List<SubClass>();
        var stops = new List<int>();
        Entries = new Router[classes.Length];
        for (int r = 0; r < classes.Length; r++) TranslateClass(r, graphs[r], nodeNames, subClasses, stops);
        SubClasses = [.. subClasses];

        UpdateVisits();
        ShortestQueueShares.Estimate(this, graphs, UpdateVisits);
        RefuseOverload();

        void UpdateVisits()
        {
            double[][] visits = Array.ConvertAll(graphs, graph => graph.Visits());
            foreach (var sub in SubClasses) sub.Visits = visits[sub.ClassIndex][stops[sub.Index]];
        }
    }

    /// <summary>The queues: for each node, those of its CPU, I/O device, GPU and parallel queues that it has.</summary>
    public ImmutableArray<ForkJoinResource> Resources { get; }

    /// <summary>One sub-class per step, by class, then workload, then step.</summary>
    public ImmutableArray<SubClass> SubClasses { get; }

    internal ImmutableArray<TaskClass> Classes { get; }

    internal int NodeCount { get; }

    /// <summary>Where each class's jobs go first.</summary>
    internal Router[] Entries { get; }

    /// <summary>How many routers take turns.</summary>
    internal int Turns { get; private set; }

    /// <summary>The network as a Mermaid flowchart. Names are escaped.</summary>
    public string ToMermaid() => new NetworkDiagram(this).ToMermaid();

    /// <summary>The network in Graphviz's DOT language. Names are escaped.</summary>
    public string ToDot() => new NetworkDiagram(this).ToDot();

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            "Sub-classes",
            [new("Sub-class"), new("Step"), new("Resource"), new("Threads"), new("Service time", "s"), new("Distribution"), new("Visits")],
            SubClasses.Select(TableCell[] (sub) =>
                [sub.Name, sub.Step.Kind.ToString(), sub.Resource.Name, sub.Threads, sub.ServiceTime, sub.Step.Distribution.ToString(),
                    sub.Visits])),
        new(
            "Resources",
            [new("Resource"), new("Servers"), new("Discipline")],
            Resources.Select(TableCell[] (resource) => [resource.Name, resource.Servers, resource.Description])),
    ];

    /// <summary>The share of each resource's capacity that the classes take at the given throughputs.</summary>
    internal double[] Loads(Func<int, double> throughput)
    {
        double[] loads = new double[Resources.Length];
        foreach (var sub in SubClasses)
        {
            double rate = throughput(sub.ClassIndex) * sub.Visits;
            loads[sub.Resource.Index] += rate * sub.Work / sub.Resource.Capacity;
            for (int i = 0; i < sub.Step.BranchDemands.Length; i++) loads[sub.Resource.Index + 1 + i] += rate * sub.Step.BranchDemands[i];
        }
        return loads;
    }

    private ImmutableArray<ForkJoinResource> TranslateNodes(ImmutableArray<ComputeNode> nodes)
    {
        var resources = new List<ForkJoinResource>();
        foreach (var (index, node) in nodes.Index())
        {
            if (node.Cores > 0) Add(ForkJoinResourceKind.Cpu);
            if (node.IoSpeed > 0) Add(ForkJoinResourceKind.Io);
            if (node.GpuCores > 0) Add(ForkJoinResourceKind.Gpu);
            if (node.ParallelQueues > 0) Add(ForkJoinResourceKind.ParallelQueues);
            for (int i = 0; i < node.ParallelQueues; i++) resources.Add(new(resources.Count, index, node, ForkJoinResourceKind.Branch, i));

            void Add(ForkJoinResourceKind kind) => resources.Add(parts[(index, kind)] = new(resources.Count, index, node, kind));
        }
        return [.. resources];
    }

    private void TranslateClass(int classIndex, FlowGraph graph, NameIndex nodeNames, List<SubClass> subClasses, List<int> stops)
    {
        var owner = Classes[classIndex];
        WorkloadStep[][] chains = [.. owner.Workloads.Select(assigned => assigned.Workload.Steps.ToArray())];
        int[] firsts = new int[chains.Length + 1];
        for (int stop = 0, offset = subClasses.Count; stop < chains.Length; offset += chains[stop++].Length)
            firsts[stop] = offset + Array.FindIndex(chains[stop], step => step.Demand > 0);
        firsts[graph.Terminal] = Router.End;

        Entries[classIndex] = RouterFrom(graph.Terminal);
        foreach (var (stop, steps) in chains.Index())
        {
            string node = owner.Workloads[stop].Node;
            if (!nodeNames.TryIndexOf(node, out int nodeIndex))
                throw new ArgumentException(
                    $"The {owner.Owner} runs on an unknown node. {NameIndex.DescribeUnknown("node", node, nodeNames.Names)}");
            var translated = new SubClass[steps.Length];
            var exit = RouterFrom(stop);
            for (int i = steps.Length - 1; i >= 0; i--)
            {
                translated[i] =
                    new(subClasses.Count + i, classIndex, owner, i, steps[i], ResourceFor(steps[i], owner, node, nodeIndex), exit);
                if (steps[i].Demand > 0) exit = Router.To(translated[i].Index);
            }
            subClasses.AddRange(translated);
            stops.AddRange(Enumerable.Repeat(stop, steps.Length));
        }

        Router RouterFrom(int stop) =>
            new(graph.Policies[stop], Array.ConvertAll(graph.Targets[stop], target => firsts[target]), graph.Shares[stop],
                graph.Policies[stop] == RoutingPolicy.RoundRobin ? Turns++ : 0);
    }

    private ForkJoinResource ResourceFor(WorkloadStep step, TaskClass owner, string node, int nodeIndex)
    {
        var (kind, what, part) = step.Kind switch
        {
            StepKind.Gpu => (ForkJoinResourceKind.Gpu, "a GPU step", "GPU"),
            StepKind.Io => (ForkJoinResourceKind.Io, "an I/O step", "I/O device"),
            StepKind.Branches => (ForkJoinResourceKind.ParallelQueues, "a step with branches", "parallel queues"),
            _ => (ForkJoinResourceKind.Cpu, "a CPU step", "cores"),
        };
        if (!parts.TryGetValue((nodeIndex, kind), out var resource))
            throw new ArgumentException($"The {owner.Owner} has {what} on node '{node}', which has no {part}.");
        int branches = step.BranchDemands.Length, queues = resource.Servers;
        if (kind != ForkJoinResourceKind.ParallelQueues || branches == queues) return resource;
        throw new ArgumentException(
            Invariant($"The {owner.Owner} has {branches} branches on node '{node}', which has {queues} parallel queues."));
    }

    private void RefuseOverload()
    {
        double[] loads = Loads(r => Classes[r].ArrivalRate);
        var busiest = Resources.MaxBy(resource => loads[resource.Index]);
        if (busiest is null || loads[busiest.Index] < 1 - 1e-12) return;
        var names = SubClasses
            .Where(sub => sub.Class.IsOpen && sub.IsUsed && sub.Resource.Node == busiest.Node)
            .Where(sub => sub.Resource == busiest || (sub.Step.Kind == StepKind.Branches && busiest.Kind == ForkJoinResourceKind.Branch))
            .Select(sub => sub.Class.Owner).Distinct();
        string load = Invariant($"{100 * loads[busiest.Index]:G4}% of its capacity, and must need under 100%");
        throw new ArgumentException($"'{busiest.Name}' is overloaded: the arrivals of {string.Join(" and ", names)} need {load}.");
    }
}
