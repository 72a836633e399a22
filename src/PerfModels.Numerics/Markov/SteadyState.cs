namespace PerfModels.Numerics;

/// <summary>The long-run share of time that a <see cref="MarkovChain"/> spends in each state.</summary>
public sealed class SteadyState : TabularResult
{
    internal SteadyState(ImmutableArray<double> probabilities, int iterations, bool converged) =>
        (Probabilities, Iterations, Converged) = (probabilities, iterations, converged);

    /// <summary>One probability per state. They add up to 1, and a state that is left for good has 0.</summary>
    public ImmutableArray<double> Probabilities { get; }

    /// <summary>The Gauss-Seidel sweeps that gave the answer; 0 where elimination gave it, which is exact but for rounding.</summary>
    public int Iterations { get; }

    /// <summary>False if the sweeps ran out before the estimated error, summed over all states, fell below 10⁻¹².</summary>
    public bool Converged { get; }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            Iterations == 0 ? "Steady state, by elimination" : Invariant($"Steady state, after {Iterations} Gauss-Seidel sweeps"),
            [new("State"), new("Probability")],
            Probabilities.Select(TableCell[] (probability, state) => [state, probability]),
            Converged ? [] : ["The iteration did not converge."]),
    ];
}
