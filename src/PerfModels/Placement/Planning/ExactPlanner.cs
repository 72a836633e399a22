namespace PerfModels.Placement;

/// <summary>The best plan, by dynamic programming: node by node, the least cost of placing each set of jobs on the nodes so far.</summary>
/// <remarks>
/// A set of jobs is a bit mask. Only whole mixes are held to their limits, because a job can speed up its neighbours. For the worst
/// slowdown, one pass finds the least that is possible, and a second the least sum of slowdowns within it.
/// </remarks>
internal sealed class ExactPlanner(
    NodeMix[] nodes, ImmutableArray<PlacementJob> jobs, PlacementObjective objective, Scorer scorer, CancellationToken cancellation)
{
    /// <summary>Whatever the limit on steps: each node's table has 2^jobs entries.</summary>
    public const int MostJobs = 22;

    private const double StepsPerPrediction = 50;

    private readonly int sets = 1 << jobs.Length;
    private readonly NodeMix?[] trials = new NodeMix?[jobs.Length];

    /// <summary>An upper bound on the work of one pass.</summary>
    public static double Steps(NodeMix[] nodes, ImmutableArray<PlacementJob> jobs)
    {
        int[] sizes = [.. jobs.Select(job => job.Cores).Order()];
        return nodes.Sum(node =>
        {
            long free = node.Type.Homes.Sum(domain => node.Free(domain).Cores);
            double subsets = 1, mixes = 1, ways = 1;
            for (int taken = 1; taken <= sizes.Length && (free -= sizes[taken - 1]) >= 0; taken++)
            {
                ways *= (sizes.Length - taken + 1.0) / taken;
                (subsets, mixes) = (subsets + ways, mixes + ways * Math.Pow(node.Type.Homes.Length, taken));
            }
            return StepsPerPrediction * mixes + Math.Min(Math.Pow(3, sizes.Length), subsets * Math.Pow(2, sizes.Length));
        });
    }

    public NodeMix[] Solve()
    {
        double bound =
            objective == PlacementObjective.WorstSlowdown ? Pass(mix => mix.Worst, byWorst: true).Value : double.PositiveInfinity;
        double Value(NodeMix mix) => mix.Worst <= bound ? mix.Total(objective) : double.PositiveInfinity;

        var (placed, _, choices) = Pass(Value, byWorst: false);
        NodeMix[] result = [.. nodes];
        for (int node = nodes.Length - 1; node >= 0; node--)
        {
            int chosen = choices[node][placed];
            double least = double.PositiveInfinity;
            Visit(nodes[node], chosen, taken: 0, (set, mix) =>
            {
                if (set == chosen && Value(mix) < least) (least, result[node]) = (Value(mix), mix.Clone());
            });
            placed ^= chosen;
        }
        return result;
    }

    // Returns the largest set that can be placed, the best among equals, and what each node takes of any set.
    private (int Placed, double Value, int[][] Choices) Pass(Func<NodeMix, double> valueOf, bool byWorst)
    {
        double[] best = new double[sets], next = new double[sets], here = new double[sets];
        best.AsSpan(1).Fill(double.PositiveInfinity);
        var choices = new int[nodes.Length][];
        List<int> possible = [];
        for (int node = 0; node < nodes.Length; node++)
        {
            Array.Fill(here, double.PositiveInfinity);
            possible.Clear();
            Visit(nodes[node], sets - 1, taken: 0, (set, mix) =>
            {
                double value = valueOf(mix);
                if (double.IsInfinity(here[set]) && double.IsFinite(value)) possible.Add(set);
                here[set] = Math.Min(here[set], value);
            });
            choices[node] = Extend(best, here, possible, next, byWorst);
            (best, next) = (next, best);
        }
        int placed = Enumerable.Range(0, sets).Where(set => double.IsFinite(best[set])).MinBy(set => (-int.PopCount(set), best[set]));
        return (placed, best[placed], choices);
    }

    private int[] Extend(double[] best, double[] here, List<int> possible, double[] next, bool byWorst)
    {
        var choice = new int[sets];
        Array.Fill(next, double.PositiveInfinity);
        for (int done = 0; done < sets; done++)
        {
            if (double.IsInfinity(best[done])) continue;
            cancellation.ThrowIfCancellationRequested();
            int left = (sets - 1) ^ done;
            if (possible.Count < 1 << int.PopCount(left))
            {
                foreach (int set in possible)
                {
                    if ((set & done) == 0) Offer(done, set);
                }
            }
            else
            {
                for (int set = left; set > 0; set = (set - 1) & left) Offer(done, set);
                Offer(done, 0);
            }
        }
        return choice;

        void Offer(int done, int set)
        {
            double value = byWorst ? Math.Max(best[done], here[set]) : best[done] + here[set];
            if (value < next[done | set]) (next[done | set], choice[done | set]) = (value, set);
        }
    }

    // Calls back with this mix and with every one that adds some of the open jobs to it, in any domains, within all limits.
    private void Visit(NodeMix mix, int open, int taken, Action<int, NodeMix> found)
    {
        cancellation.ThrowIfCancellationRequested();
        if (taken == 0 || mix.Breaches() == PlacementRefusal.None) found(taken, mix);
        while (open != 0)
        {
            int index = int.TrailingZeroCount(open);
            open &= open - 1;
            var job = jobs[index];
            foreach (int domain in scorer.Admits(mix.Type, job) ? mix.Type.Homes : [])
            {
                if (mix.Room(job, domain) != PlacementRefusal.None) continue;
                var larger = (trials[index] ??= new(mix.Type)).CopyFrom(mix);
                larger.Add(job, domain, job.Limit);
                if (larger.Predict()) Visit(larger, open, taken | 1 << index, found);
            }
        }
    }
}
