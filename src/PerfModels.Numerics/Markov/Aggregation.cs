using System.Runtime.InteropServices;

namespace PerfModels.Numerics;

/// <summary>
/// Moves probability between groups of states, which sweeps do very slowly where some moves are far rarer than others. It lumps
/// states joined by strong flows, and solves the smaller chain in the same way. Horton and Leutenegger (1994), SIGMETRICS.
/// </summary>
internal static class Aggregation
{
    private const int FewStates = 100, LargestGroup = 4, SweepsPerLevel = 2;
    private const double StrongShare = 0.25, LeastProbability = 1e-200;

    public static void Correct(SparseRates chain, double[] probabilities, CancellationToken cancellationToken)
    {
        foreach (ref double probability in probabilities.AsSpan()) probability = Math.Max(probability, LeastProbability);
        var (groupOf, groups) = Group(chain, probabilities);
        if (groups > 0.9 * chain.States) return;
        double[] before = new double[groups];
        for (int state = 0; state < groupOf.Length; state++) before[groupOf[state]] += probabilities[state];
        for (int state = 0; state < groupOf.Length; state++) probabilities[state] /= before[groupOf[state]];

        var lumped = Lump(chain, probabilities, groupOf, groups);
        double[] after = groups <= FewStates ? BandedElimination.Solve(lumped, cancellationToken) : before;
        if (groups > FewStates)
        {
            for (int i = 0; i < SweepsPerLevel; i++) GaussSeidel.Sweep(lumped, after);
            Correct(lumped, after, cancellationToken);
            for (int i = 0; i < SweepsPerLevel; i++) GaussSeidel.Sweep(lumped, after);
        }
        for (int state = 0; state < groupOf.Length; state++) probabilities[state] *= after[groupOf[state]];
    }

    // Pairs each state with a strong source that is still free, or else adds it to the group of its strongest.
    private static (int[] GroupOf, int Groups) Group(SparseRates chain, double[] probabilities)
    {
        int[] groupOf = new int[chain.States], sizes = new int[chain.States];
        Array.Fill(groupOf, -1);
        int groups = 0;
        for (int state = chain.States - 1; state >= 0; state--)
        {
            if (groupOf[state] >= 0) continue;
            (int State, double Flow) strongest = (state, 0), free = (state, 0);
            var sources = chain.SourcesOf(state);
            for (int i = 0; i < sources.Length; i++)
            {
                double flow = probabilities[sources[i]] * chain.RatesInto(state)[i];
                if (flow > strongest.Flow) strongest = (sources[i], flow);
                if (flow > free.Flow && groupOf[sources[i]] < 0) free = (sources[i], flow);
            }
            if (free.Flow >= StrongShare * strongest.Flow) sizes[groupOf[state] = groupOf[free.State] = groups++] = 2;
            else sizes[groupOf[state] = sizes[groupOf[strongest.State]] < LargestGroup ? groupOf[strongest.State] : groups++]++;
        }
        foreach (ref int group in groupOf.AsSpan()) group = groups - 1 - group;
        return (groupOf, groups);
    }

    private static SparseRates Lump(SparseRates chain, double[] shareOfGroup, int[] groupOf, int groups)
    {
        int[] states = [.. Enumerable.Range(0, chain.States)], latestFrom = new int[groups];
        groupOf.ToArray().AsSpan().Sort(states.AsSpan());
        Array.Fill(latestFrom, -1);
        var moves = new List<MarkovTransition>(chain.Count / 2);
        foreach (int state in states)
        {
            var sources = chain.SourcesOf(state);
            for (int i = 0; i < sources.Length; i++)
            {
                int from = groupOf[sources[i]], to = groupOf[state], at = latestFrom[from];
                double rate = shareOfGroup[sources[i]] * chain.RatesInto(state)[i];
                if (at >= 0 && moves[at].To == to)
                {
                    moves[at] = new(from, to, moves[at].Rate + rate);
                    continue;
                }
                latestFrom[from] = moves.Count;
                moves.Add(new(from, to, rate));
            }
        }
        return new(groups, CollectionsMarshal.AsSpan(moves));
    }
}
