namespace PerfModels.ForkJoin;

/// <summary>A class switch: the choice of a job's next sub-class.</summary>
/// <param name="Policy">How it chooses.</param>
/// <param name="Targets">Sub-class indices, or <see cref="End"/>.</param>
/// <param name="Probabilities">Each above 0; they add up to 1.</param>
/// <param name="Turn">For round robin, which of the network's turn counters it keeps.</param>
internal sealed record Router(RoutingPolicy Policy, int[] Targets, double[] Probabilities, int Turn = 0)
{
    public const int End = -1;

    public static Router To(int target) => new(RoutingPolicy.Random, [target], [1]);
}
