using MathNet.Numerics.Random;
using PerfModels.Bfo;
using PerfModels.Numa;
using PerfModels.Placement;

namespace PerfModels.Benchmarks;

/// <summary>Nodes of 16 cores with 8 random residents of 32 job types, in the library and in plain arrays.</summary>
internal sealed class BusyCluster
{
    public const int Types = 32, Residents = 8, Cores = 16;

    private static readonly string[] TypeNames = [.. Enumerable.Range(0, Types).Select(type => $"type{type}")];
    private static readonly double[] Coefficients =
        [.. new Xoshiro256StarStar(1, threadSafe: false).NextDoubles(Types * Types).Select(u => 0.2 * u)];

    private readonly PlacementJob[] newcomers = [.. TypeNames.Select(type => new PlacementJob("newcomer", type))];
    private readonly PlacementJob[] firstResidents;
    private readonly string[] names;
    private readonly int[][] residents;
    private int turn;

    public BusyCluster(NodeType type, int nodes)
    {
        var random = new Xoshiro256StarStar(nodes, threadSafe: false);
        Cluster = new(type, nodes);
        names = [.. Cluster.Snapshot().Nodes];
        residents = [.. names.Select(_ => random.NextInt32s(Residents, 0, Types))];
        firstResidents = new PlacementJob[nodes];
        for (int node = 0; node < nodes; node++)
        {
            PlacementJob[] jobs = [.. residents[node].Select((kind, i) => new PlacementJob($"{names[node]}/{i}", TypeNames[kind]))];
            foreach (var job in jobs) Cluster.AddResident(job, names[node]);
            firstResidents[node] = jobs[0];
        }
    }

    public static NodeType ByMatrix { get; } = new("node", Cores, InterferenceMatrix.Calibrate(
        Coefficients.Select((coefficient, cell) => new PairSlowdown(TypeNames[cell / Types], TypeNames[cell % Types], 1 + coefficient))));

    public static NodeType ByContention { get; } = new("node", new ContentionModel(
        MachineTopology.SingleDomain(Cores),
        TypeNames.Select((name, type) => new JobGroup(name, new(core: 1, memory: 0.01 + 0.3 * type / Types)))));

    public PlacementCluster Cluster { get; }

    public static PlacementJob[] Batch(int jobs) =>
        [.. new Xoshiro256StarStar(jobs, threadSafe: false).NextInt32s(jobs, 0, Types)
            .Select((type, i) => new PlacementJob($"job{i}", TypeNames[type]))];

    /// <summary>Releases and reserves a job on the next node, as in a scheduler that is never at rest.</summary>
    public void Change()
    {
        int node = (int)(turn * 7919L % names.Length);
        Cluster.Release(firstResidents[node].Name);
        Cluster.AddResident(firstResidents[node], names[node]);
    }

    public double BestAfterChange()
    {
        Change();
        return Best();
    }

    /// <summary>The lowest cost for the next job type.</summary>
    public double Best() => Cluster.Best(newcomers[turn++ % Types]).Cost;

    /// <summary>The next node's cost, with no help from the cache.</summary>
    public double ScoreOne() => Cluster.Score(newcomers[turn % Types], names[turn++ % names.Length]).Cost;

    public void ScoreReserveRelease()
    {
        var job = newcomers[0];
        Cluster.TryReserve(Cluster.Score(job, names[0]));
        Cluster.Release(job.Name);
        Cluster.Reserve(job);
        Cluster.Release(job.Name);
    }

    /// <summary>What <see cref="Best"/> gives for the matrix, by a loop over each node's residents.</summary>
    public double PlainLoop()
    {
        int type = turn++ % Types;
        double[] coefficients = Coefficients;
        double best = double.PositiveInfinity;
        foreach (int[] node in residents)
        {
            if (node.Length >= Cores) continue;
            double cost = 1;
            foreach (int other in node) cost += coefficients[type * Types + other] + coefficients[other * Types + type];
            if (cost < best) best = cost;
        }
        return best;
    }

    /// <summary>The sum of one answer for each job type.</summary>
    public static double Round(Func<double> answer)
    {
        double sum = 0;
        for (int type = 0; type < Types; type++) sum += answer();
        return sum;
    }
}
