namespace PerfModels.Numerics;

/// <summary>Finds the states to which a chain keeps returning, in time linear in its size.</summary>
internal static class RecurrentStates
{
    /// <summary>The one closed set of states, in ascending order.</summary>
    /// <exception cref="ArgumentException">There are several, so the steady state depends on the start.</exception>
    public static int[] Find(SparseRates chain, ReadOnlySpan<MarkovTransition> transitions)
    {
        // Search backwards from each state not yet seen. The last root leads to nothing that an earlier search saw, so it recurs.
        bool[] seen = new bool[chain.States];
        int root = 0;
        for (int state = 0; state < chain.States; state++)
        {
            if (!seen[state]) MarkSources(chain, root = state, seen);
        }

        Array.Clear(seen);
        MarkSources(chain, root, seen);
        if (Array.IndexOf(seen, false) is >= 0 and int apart)
        {
            throw new ArgumentException(
                Invariant($"States {apart} and {root} never lead to each other, so the chain has no single steady state."),
                nameof(transitions));
        }

        var reversed = new MarkovTransition[transitions.Length];
        for (int i = 0; i < reversed.Length; i++) reversed[i] = new(transitions[i].To, transitions[i].From, transitions[i].Rate);
        Array.Clear(seen);
        MarkSources(new SparseRates(chain.States, reversed), root, seen);
        return [.. Enumerable.Range(0, chain.States).Where(state => seen[state])];
    }

    private static void MarkSources(SparseRates chain, int root, bool[] seen)
    {
        var pending = new Stack<int>([root]);
        seen[root] = true;
        while (pending.TryPop(out int state))
        {
            foreach (int source in chain.SourcesOf(state))
            {
                if (!seen[source]) pending.Push(source);
                seen[source] = true;
            }
        }
    }
}
