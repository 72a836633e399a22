using PerfModels.Bfo;

namespace PerfModels.Tests.Bfo;

internal static class Matrices
{
    /// <summary>Asymmetric, with a gain for 'b' beside 'c'.</summary>
    public static InterferenceMatrix Three { get; } =
        new(["a", "b", "c"], new double?[,] { { 1.5, 1.2, 1.1 }, { 1.4, 1.3, 0.9 }, { 1, 2, 1.6 } });

    public static InterferenceMatrix Uniform(double slowdown) => InterferenceMatrix.Calibrate([new("a", "a", slowdown)]);

    /// <summary>Jobs "0", "1" and so on, whose log slowdown is sensitivity times pressure on each of two resources.</summary>
    public static InterferenceMatrix TwoResources(int count)
    {
        var random = new Random(3);
        double[][] traits = [.. Enumerable.Range(0, count).Select(_ => Enumerable.Range(0, 4).Select(_ => random.NextDouble()).ToArray())];
        return InterferenceMatrix.Calibrate(
            from job in traits.Index()
            from beside in traits.Index()
            let log = 0.6 * job.Item[0] * beside.Item[1] + 0.4 * job.Item[2] * beside.Item[3]
            select new PairSlowdown($"{job.Index}", $"{beside.Index}", Math.Exp(log)));
    }
}
