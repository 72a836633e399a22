namespace PerfModels.ForkJoin;

/// <summary>Limits for <see cref="ForkJoinModel.SolveMarkovChain"/>.</summary>
public sealed record ForkJoinChainOptions
{
    /// <summary>The most states, 200,000 by default. Each takes about half a kilobyte.</summary>
    public int MaxStates { get; init => field = Require.AtLeast(value, 1, name: nameof(MaxStates)); } = 200_000;

    /// <summary>The most Gauss-Seidel sweeps over a chain that is too large for elimination, 20,000 by default.</summary>
    public int MaxIterations { get; init => field = Require.AtLeast(value, 1, name: nameof(MaxIterations)); } = 20_000;
}
