namespace PerfModels.Numerics;

/// <summary>A finite Markov chain, in continuous or discrete time, stored sparsely. Immutable and thread-safe.</summary>
public sealed class MarkovChain
{
    // Elimination comes first while it takes under about a tenth of a second, and is the last resort up to ten seconds and 512 MB.
    private const double QuickOperations = 1e9, MostOperations = 1e11, MostCells = 1 << 26;

    private readonly int[] recurrent;
    private readonly SparseRates rates;

    /// <summary>Copies and checks the chain, in time linear in its size.</summary>
    /// <param name="states">How many states it has. Solving is fastest where moves join states with close numbers.</param>
    /// <param name="transitions">Its moves. Those between the same states add up; a move from a state to itself has no effect.</param>
    /// <exception cref="ArgumentException">A move is invalid, or the steady state would depend on where the chain starts.</exception>
    public MarkovChain(int states, ReadOnlySpan<MarkovTransition> transitions)
    {
        States = Require.InRange(states, 1, transitions.Length + 1, "a chain with these transitions");
        for (int i = 0; i < transitions.Length; i++)
        {
            var (from, to, rate) = transitions[i];
            if ((uint)from < (uint)states && (uint)to < (uint)states && double.IsFinite(rate) && rate >= 0) continue;
            string of = Invariant($"transition {i}");
            Require.InRange(from, 0, states - 1, of);
            Require.InRange(to, 0, states - 1, of);
            Require.NonNegative(rate, of);
        }
        var all = new SparseRates(states, transitions);
        Require.AllFinite(all.Outflow, name: "The total rate out of state");
        recurrent = RecurrentStates.Find(all, transitions);
        rates = recurrent.Length == states ? all : all.Restrict(recurrent);
    }

    /// <summary>How many states the chain has.</summary>
    public int States { get; }

    /// <summary>Finds the steady state.</summary>
    /// <param name="maxIterations">The most Gauss-Seidel sweeps, each of which takes time linear in the size of the chain.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <remarks>
    /// A chain of n states whose moves span at most b of them is solved in O(n·b²) by the elimination of Grassmann, Taksar and
    /// Heyman (1985), Operations Research 33(5). Where that would be slow, sweeps are tried first, helped by multilevel aggregation.
    /// </remarks>
    public SteadyState Solve(int maxIterations = 20_000, CancellationToken cancellationToken = default)
    {
        Require.AtLeast(maxIterations, 1);
        double operations = BandedElimination.Operations(rates);
        bool canEliminate = operations <= MostOperations && BandedElimination.Cells(rates) <= MostCells;
        if (!canEliminate || operations > QuickOperations)
        {
            // A sweep costs about ten of elimination's vectorised operations per move.
            int mostSweeps = canEliminate ? (int)Math.Min(maxIterations, operations / (10.0 * rates.Count)) : maxIterations;
            var (probabilities, sweeps, converged) = GaussSeidel.Solve(rates, mostSweeps, cancellationToken);
            if (converged || !canEliminate) return Expand(probabilities, sweeps, converged);
        }
        return Expand(BandedElimination.Solve(rates, cancellationToken), iterations: 0, converged: true);
    }

    private SteadyState Expand(double[] ofRecurrent, int iterations, bool converged)
    {
        double[] probabilities = new double[States];
        for (int i = 0; i < recurrent.Length; i++) probabilities[recurrent[i]] = ofRecurrent[i];
        return new([.. probabilities], iterations, converged);
    }
}
