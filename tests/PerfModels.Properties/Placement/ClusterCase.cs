using FsCheck;
using FsCheck.Fluent;
using PerfModels.Bfo;
using PerfModels.Numa;
using PerfModels.Placement;

namespace PerfModels.Properties.Placement;

/// <summary>A few unlike nodes, with gains, forbidden pairs, limits, caps, and residents that may already break them.</summary>
internal sealed class ClusterCase
{
    private static readonly string[] Types = ["a", "b", "c", "d"];

    private readonly Random random;

    private ClusterCase(int seed)
    {
        (Seed, random) = (seed, new(seed));
        Options = new() { Objective = Pick(Enum.GetValues<PlacementObjective>()), MaxCachedScores = Pick(0, 10, 1000, 1000) };
        ReferenceNode[] kinds = [RandomNode(), RandomNode()];
        Nodes = Enumerable.Range(0, random.Next(1, 4)).ToDictionary(node => $"n{node}", _ => Pick(kinds));
        foreach (int i in Enumerable.Range(0, random.Next(6)))
        {
            var (name, node) = Pick([.. Nodes]);
            var resident = new Seat(RandomJob($"r{i}"), name, Pick(node.DomainIds));
            if (node.Predict([.. Residents.Where(seat => seat.Node == name), resident]) is not null) Residents.Add(resident);
        }
        Batch = [.. Enumerable.Range(0, random.Next(1, 5)).Select(i => RandomJob($"j{i}"))];
    }

    public static Arbitrary<ClusterCase> Any { get; } = Gen.Choose(0, int.MaxValue - 1).Select(seed => new ClusterCase(seed)).ToArbitrary();

    public int Seed { get; }

    public PlacementOptions Options { get; }

    public Dictionary<string, ReferenceNode> Nodes { get; }

    public List<Seat> Residents { get; } = [];

    public PlacementJob[] Batch { get; }

    public static Seat[] Seats(ClusterSnapshot state) => [.. state.Assignments.Select(one => new Seat(one.Job, one.Node, one.Domain))];

    public PlacementCluster Build()
    {
        var cluster = new PlacementCluster(Options);
        foreach (var (name, node) in Nodes) cluster.AddNode(name, node.Type);
        foreach (var seat in Residents) cluster.AddResident(seat.Job, seat.Node, seat.Domain);
        return cluster;
    }

    public IEnumerable<Seat> SeatsFor(PlacementJob job) =>
        Nodes.SelectMany(node => node.Value.DomainIds.Select(id => new Seat(job, node.Key, id)));

    /// <summary>Every job's fate, or null if the seats break a limit that the residents alone do not, or break it further.</summary>
    public List<Fate>? Judge(IEnumerable<Seat> seats)
    {
        List<Fate> before = Predict(Residents) ?? [];
        if (Predict(seats) is not { } after) return null;
        double Was(Fate fate) => before.Find(old => old.Seat.Job == fate.Seat.Job)?.Slowdown ?? 0;
        double Watts(List<Fate> fates, string node) => fates.Where(fate => fate.Seat.Node == node).Sum(fate => fate.Watts);
        bool holds = after.All(fate => fate.Slowdown <= Math.Max(fate.Seat.Job.MaxSlowdown ?? double.MaxValue, Was(fate)) + 1e-11)
            && Nodes.All(node =>
                Watts(after, node.Key) <= Math.Max(node.Value.Type.PowerCap ?? double.MaxValue, Watts(before, node.Key)) + 1e-10);
        return holds ? after : null;
    }

    public double Value(IEnumerable<Fate>? fates) => (fates ?? throw new ArgumentException("A limit is broken."), Options.Objective) switch
    {
        (var all, PlacementObjective.MeanSlowdown) => all.Sum(fate => fate.Slowdown),
        (var all, PlacementObjective.WorstSlowdown) => all.Select(fate => fate.Slowdown).DefaultIfEmpty().Max(),
        (var all, PlacementObjective.Throughput) => -all.Sum(fate => 1 / fate.Slowdown),
        (var all, _) => all.Sum(fate => fate.Watts * fate.Slowdown),
    };

    public override string ToString() => $"Seed {Seed}, {Options.Objective}";

    private List<Fate>? Predict(IEnumerable<Seat> seats)
    {
        List<Fate> fates = [];
        foreach (var node in seats.GroupBy(seat => seat.Node))
        {
            if (Nodes[node.Key].Predict([.. node]) is not { } here) return null;
            fates.AddRange(here);
        }
        return fates;
    }

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private PlacementJob RandomJob(string name) => new(name, Pick(Types))
    {
        Cores = Pick(1, 1, 1, 2),
        MemoryBytes = Pick(0, 0, 3, 6),
        MaxSlowdown = Pick<double?>(null, null, null, 0.95, 1.3, 2),
        IsPinned = random.Next(5) == 0,
    };

    private ReferenceNode RandomNode()
    {
        var machine = Pick(
            MachineTopology.SingleDomain(random.Next(1, 5)), MachineTopology.Symmetric(2, 2),
            new MachineTopology([new(5, cores: 0, memoryBytes: 4), new(3, cores: 3, memoryBytes: 9), new(1, cores: 1, memoryBytes: 0)]));
        var power = new NodePower(Pick(0, 10), Types.Select(type => (type, 8 * random.NextDouble())));
        var (speed, cap, bytes) = (Pick(1, 1, 0.6, 1.5), Pick<double?>(null, null, 19), Pick<long?>(null, 10));
        if (random.Next(3) == 0)
        {
            var model = new ContentionModel(machine, Types.Select(type => new JobGroup(
                type, new(core: 1, memory: random.NextDouble(), disk: Pick(0, 0, 0.5)),
                layout: new() { Pages = Pick(PagePolicy.Local, PagePolicy.Interleaved) })));
            return new(new("memory", model, new()) { Power = power, Speed = speed, PowerCap = cap, MemoryBytes = bytes }, model);
        }
        InterferenceMatrix near = RandomMatrix(1), far = RandomMatrix(0.2);
        return new(new("matrix", machine, near, far) { Power = power, Speed = speed, PowerCap = cap, MemoryBytes = bytes }, near, far);
    }

    private InterferenceMatrix RandomMatrix(double scale) => InterferenceMatrix.Calibrate(
            from job in Types
            from beside in Types
            select random.Next(25) == 0 ? PairSlowdown.CannotCoRun(job, beside) : new(job, beside, 1 + scale * (random.NextDouble() - 0.3)))
        .WithCorrection(Pick(CoRunCorrection.None, CoRunCorrection.JorgeWille, new(CoRunCorrectionForm.HigherOrder, -0.4)));
}
