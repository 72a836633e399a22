namespace PerfModels.ForkJoin;

/// <summary>The family of a <see cref="TimeDistribution"/>.</summary>
public enum TimeDistributionKind
{
    /// <summary>Memoryless.</summary>
    Exponential,

    /// <summary>Always the mean.</summary>
    Deterministic,

    /// <summary>A sum of equal exponential stages.</summary>
    Erlang,

    /// <summary>A choice between two exponentials.</summary>
    Hyperexponential,

    /// <summary>Normal in its logarithm.</summary>
    LogNormal,

    /// <summary>A choice among measured times.</summary>
    Empirical,
}
