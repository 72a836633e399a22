using MathNet.Numerics.Random;
using PerfModels.Bfo;
using PerfModels.Placement;

namespace PerfModels.Testing;

/// <summary>Twelve random jobs for six nodes of two slots, with every placement judged on the measured matrix.</summary>
internal sealed class PairingDraw
{
    public const int Nodes = 6;

    private readonly InterferenceMatrix truth;
    private readonly double[,] pairCosts = new double[2 * Nodes, 2 * Nodes];

    public PairingDraw(InterferenceMatrix truth, int seed)
    {
        var random = new Xoshiro256StarStar(seed, threadSafe: false);
        (this.truth, Seed) = (truth, seed);
        Jobs = [.. Enumerable.Range(0, 2 * Nodes).Select(i => new PlacementJob($"job{i}", truth.JobTypes[random.Next(truth.Count)]))];
        for (int a = 0; a < Jobs.Length; a++)
        {
            for (int b = 0; b < a; b++) pairCosts[b, a] = Cost(Jobs[a], Jobs[b]);
        }

        // In a random pairing a job meets each of the others equally often.
        Random = pairCosts.Cast<double>().Sum() / (Jobs.Length - 1);
        Optimal = BestPairing((1 << Jobs.Length) - 1);
    }

    public int Seed { get; }

    public PlacementJob[] Jobs { get; }

    /// <summary>The expected sum of slowdowns of a random pairing.</summary>
    public double Random { get; }

    /// <summary>The least sum of slowdowns among all 10,395 pairings.</summary>
    public double Optimal { get; }

    /// <summary>The share of the gain from random to optimal that a method keeps, in percent.</summary>
    public static double Gain(IReadOnlyCollection<PairingDraw> draws, Func<PairingDraw, double> cost) =>
        100 * draws.Sum(draw => draw.Random - cost(draw)) / draws.Sum(draw => draw.Random - draw.Optimal);

    public static PlacementCluster Cluster(InterferenceMatrix believed) => new(new NodeType("node", cores: 2, believed), Nodes);

    public double Planned(InterferenceMatrix believed, PlanMethod method) =>
        Cost(Cluster(believed).Plan(Jobs, new() { Method = method, Seed = Seed }).After);

    public double Cost(ClusterSnapshot state) =>
        state.Assignments.Length == Jobs.Length
            ? state.Assignments.GroupBy(one => one.Node, one => one.Job).Sum(pair => Cost(pair.First(), pair.Skip(1).Single()))
            : throw new InvalidOperationException("A job was not placed.");

    public double Cost(PlacementJob a, PlacementJob b) => truth.SlowdownOf(a.Type, b.Type) + truth.SlowdownOf(b.Type, a.Type);

    private double BestPairing(int open)
    {
        if (open == 0) return 0;
        int first = int.TrailingZeroCount(open);
        double best = double.PositiveInfinity;
        for (int other = first + 1; other < Jobs.Length; other++)
        {
            if ((open >> other & 1) != 0) best = Math.Min(best, pairCosts[first, other] + BestPairing(open ^ 1 << first ^ 1 << other));
        }
        return best;
    }
}
