namespace PerfModels.ForkJoin;

/// <summary>How a <see cref="ForkJoinResult"/> was found.</summary>
public enum ForkJoinMethod
{
    /// <summary>Mean value analysis of a flow-equivalent network.</summary>
    Analytic,

    /// <summary>The steady state of the model's Markov chain.</summary>
    MarkovChain,

    /// <summary>Discrete-event simulation.</summary>
    Simulation,
}
