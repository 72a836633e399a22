using System.Numerics;

namespace PerfModels.FollowerCore;

/// <summary>The cycle of each core's next request, and which comes first. A tie goes to the lower core.</summary>
/// <remarks>
/// A tournament tree: unlike <see cref="PriorityQueue{TElement, TPriority}"/>, it changes any core's key, and without a branch.
/// </remarks>
internal sealed class Agenda
{
    /// <summary>The cycle of a core with nothing to do.</summary>
    public const long Never = long.MaxValue >> CoreBits;

    private const int CoreBits = 10;

    // An entry is a cycle above a core number. The root is at 1, and the leaves are the upper half.
    private readonly long[] tree;

    public Agenda(int cores)
    {
        tree = new long[2 * BitOperations.RoundUpToPowerOf2((uint)cores)];
        Array.Fill(tree, long.MaxValue);
    }

    public long FirstCycle => tree[1] >> CoreBits;

    public int FirstCore => (int)tree[1] & ((1 << CoreBits) - 1);

    public void Set(int core, long cycle)
    {
        long least = cycle << CoreBits | (uint)core;
        for (int node = (tree.Length / 2) + core; node > 1; node /= 2)
        {
            tree[node] = least;
            least = Branchless.Min(least, tree[node ^ 1]);
        }
        tree[1] = least;
    }
}
