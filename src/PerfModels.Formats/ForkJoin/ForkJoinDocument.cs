using System.Text.Json;
using System.Text.Json.Serialization;
using PerfModels.ForkJoin;

namespace PerfModels.Formats;

/// <summary>A saved <see cref="ForkJoinModel"/>. Members at their defaults are left out.</summary>
internal sealed record ForkJoinDocument(ForkJoinDocument.NodeEntry[] Nodes, ForkJoinDocument.ClassEntry[] Classes) : SavedDocument
{
    public static ForkJoinDocument Save(ForkJoinModel model) =>
        new([.. model.Nodes.Select(NodeEntry.Save)], [.. model.Classes.Select(ClassEntry.Save)]);

    public ForkJoinModel Load() => new(SavedList.Build(Nodes, node => node.Load()), SavedList.Build(Classes, owner => owner.Load()));

    // The serialiser's own converter would also take numbers, and lists such as "serial, gpu".
    private static T Parse<T>(string text, string member) where T : struct, Enum
    {
        if (Enum.GetNames<T>().Contains(text, StringComparer.OrdinalIgnoreCase)) return Enum.Parse<T>(text, ignoreCase: true);
        string known = string.Join(", ", Enum.GetValues<T>().Select(Word));
        throw new ArgumentException($"The {member} {InputFormatException.Quote(text)} is unknown; it must be one of {known}.", member);
    }

    private static string Word<T>(T value) where T : struct, Enum => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    private static ArgumentException Needs(string owner, string members) => new($"{owner} takes {members}.");

    internal sealed record NodeEntry(
        string Name, int Cores, double[]? CoreSpeeds = null, double? IoSpeed = null, GpuEntry? Gpu = null, int? ParallelQueues = null)
    {
        public static NodeEntry Save(ComputeNode node) =>
            new(node.Name, node.Cores, node.CoreSpeeds is [1] ? null : [.. node.CoreSpeeds], node.IoSpeed == 1 ? null : node.IoSpeed,
                node.GpuCores == 0 ? null : new(node.GpuCores, node.GpuCoreSpeed, Word(node.GpuAdmission)),
                node.ParallelQueues == 0 ? null : node.ParallelQueues);

        public ComputeNode Load()
        {
            var node = new ComputeNode(Name, Cores, ioSpeed: IoSpeed ?? 1).WithCoreSpeeds(CoreSpeeds ?? [1])
                .WithParallelQueues(ParallelQueues ?? 0);
            return Gpu is null ? node : node.WithGpu(Gpu.Cores, Gpu.CoreSpeed, Parse<GpuAdmission>(Gpu.Admission, "admission"));
        }
    }

    internal sealed record GpuEntry(int Cores, double CoreSpeed = 1, string Admission = nameof(GpuAdmission.ThreadPerCore));

    internal sealed record ClassEntry(
        string Name,
        [property: JsonPropertyOrder(1)] WorkloadEntry[] Workloads,
        int? Population = null,
        double? ThinkTime = null,
        double? ArrivalRate = null,
        DistributionEntry? Distribution = null,
        [property: JsonPropertyOrder(2)] FlowEntry[]? Flows = null)
    {
        public static ClassEntry Save(TaskClass owner) =>
            new(owner.Name,
                [.. owner.Workloads.Select(
                    assigned => new WorkloadEntry(assigned.Node, [.. assigned.Workload.Steps.Select(StepEntry.Save)]))],
                owner.IsOpen ? null : owner.Population, owner.IsOpen ? null : owner.ThinkTime, owner.IsOpen ? owner.ArrivalRate : null,
                DistributionEntry.Save(owner.Distribution), owner.Flows.IsEmpty ? null : [.. owner.Flows.Select(FlowEntry.Save)]);

        public TaskClass Load()
        {
            var owner = (Population, ThinkTime, ArrivalRate) switch
            {
                (int jobs, _, null) => TaskClass.Closed(Name, jobs, ThinkTime ?? 0, Distribution?.Load()),
                (null, null, double rate) => TaskClass.Open(Name, rate, Distribution?.Load()),
                _ => throw Needs($"The class '{Name}'", "either 'population', perhaps with 'thinkTime', or 'arrivalRate'"),
            };
            SavedList.Build(Workloads, entry => owner = owner.Run(entry.Node, LoadSteps(entry.Node, entry.Steps)));
            return owner.WithFlows(SavedList.Build(Flows, flow => flow.Load()));
        }

        private Workload LoadSteps(string node, StepEntry[] steps)
        {
            var workload = new Workload();
            SavedList.Build(steps, step => workload = AddStep(node, workload, step));
            return workload;
        }

        private Workload AddStep(string node, Workload workload, StepEntry step)
        {
            try
            {
                return step.AddTo(workload);
            }
            catch (ArgumentException refusal)
            {
                throw new ArgumentException(
                    Invariant($"Step {workload.Steps.Count} of class '{Name}' on node '{node}': {InputText.Reason(refusal)}"),
                    refusal.ParamName, refusal);
            }
        }
    }

    internal sealed record WorkloadEntry(string Node, StepEntry[] Steps);

    internal sealed record StepEntry(
        string Kind, double? Demand = null, int? Threads = null, double[]? Demands = null, DistributionEntry? Distribution = null)
    {
        public static StepEntry Save(WorkloadStep step) =>
            new(Word(step.Kind), step.Kind == StepKind.Branches ? null : step.Demand,
                step.Kind is StepKind.Parallel or StepKind.Gpu ? step.Threads : null,
                step.Kind == StepKind.Branches ? [.. step.BranchDemands] : null, DistributionEntry.Save(step.Distribution));

        public Workload AddTo(Workload workload) => (Parse<StepKind>(Kind, "kind"), Demand, Threads, Demands) switch
        {
            (StepKind.Serial, double demand, null, null) => workload.Serial(demand, Distribution?.Load()),
            (StepKind.Io, double demand, null, null) => workload.Io(demand, Distribution?.Load()),
            (StepKind.Parallel, double demand, int threads, null) => workload.Parallel(demand, threads, Distribution?.Load()),
            (StepKind.Gpu, double demand, int threads, null) => workload.Gpu(demand, threads, Distribution?.Load()),
            (StepKind.Branches, null, null, double[] demands) => workload.Branches(demands, Distribution?.Load()),
            (var kind, _, _, _) => throw Needs($"A step of kind '{Kind}'", kind switch
            {
                StepKind.Branches => "'demands' alone",
                StepKind.Parallel or StepKind.Gpu => "'demand' and 'threads'",
                _ => "'demand' alone",
            }),
        };
    }

    internal sealed record FlowEntry(string From, string[] To, string? Routing = null, double[]? Probabilities = null)
    {
        public static FlowEntry Save(TaskFlow flow) =>
            new(flow.From, [.. flow.Targets], flow is { Policy: RoutingPolicy.Random, Targets.Length: 1 } ? null : Word(flow.Policy),
                flow.Policy == RoutingPolicy.Probabilistic ? [.. flow.Probabilities] : null);

        public TaskFlow Load() => (Routing is null ? DefaultPolicy : Parse<RoutingPolicy>(Routing, "routing"), Probabilities) switch
        {
            (RoutingPolicy.Random, null) => TaskFlow.Random(From, To),
            (RoutingPolicy.RoundRobin, null) => TaskFlow.RoundRobin(From, To),
            (RoutingPolicy.ShortestQueue, null) => TaskFlow.ShortestQueue(From, To),
            (RoutingPolicy.Probabilistic, double[] shares) when shares.Length == To.Length => TaskFlow.Probabilistic(From, To.Zip(shares)),
            _ => throw Needs(
                $"The flow from '{From}'", "'probabilities', one for each target, if and only if its routing is 'probabilistic'"),
        };

        private RoutingPolicy DefaultPolicy => Probabilities is null ? RoutingPolicy.Random : RoutingPolicy.Probabilistic;
    }

    internal sealed record DistributionEntry(
        string Kind, int? Stages = null, double? CoefficientOfVariation = null, double[]? Samples = null)
    {
        public static DistributionEntry? Save(TimeDistribution shape) => shape.Kind switch
        {
            TimeDistributionKind.Exponential => null,
            TimeDistributionKind.Deterministic => new(Word(shape.Kind)),
            TimeDistributionKind.Erlang => new(Word(shape.Kind), Stages: shape.Stages),
            TimeDistributionKind.Empirical => new(Word(shape.Kind), Samples: [.. shape.Samples]),
            _ => new(Word(shape.Kind), CoefficientOfVariation: shape.CoefficientOfVariation),
        };

        public TimeDistribution Load() => (Parse<TimeDistributionKind>(Kind, "kind"), Stages, CoefficientOfVariation, Samples) switch
        {
            (TimeDistributionKind.Exponential, null, null, null) => TimeDistribution.Exponential,
            (TimeDistributionKind.Deterministic, null, null, null) => TimeDistribution.Deterministic,
            (TimeDistributionKind.Erlang, int stages, null, null) => TimeDistribution.Erlang(stages),
            (TimeDistributionKind.Hyperexponential, null, double variation, null) => TimeDistribution.Hyperexponential(variation),
            (TimeDistributionKind.LogNormal, null, double variation, null) => TimeDistribution.LogNormal(variation),
            (TimeDistributionKind.Empirical, null, null, double[] samples) => TimeDistribution.Empirical(samples),
            (var kind, _, _, _) => throw Needs($"A distribution of kind '{Kind}'", kind switch
            {
                TimeDistributionKind.Erlang => "'stages' alone",
                TimeDistributionKind.Empirical => "'samples' alone",
                TimeDistributionKind.Hyperexponential or TimeDistributionKind.LogNormal => "'coefficientOfVariation' alone",
                _ => "no other member",
            }),
        };
    }
}

[JsonSerializable(typeof(ForkJoinDocument))]
internal sealed partial class ForkJoinJsonContext : JsonSerializerContext;
