namespace PerfModels.Bfo;

/// <summary>What an <see cref="InterferenceMatrix"/> knows of one job beside another.</summary>
public enum PairStatus
{
    /// <summary>Nothing. A mix with this pair cannot be predicted until the pair is measured or the matrix completed.</summary>
    Missing,

    /// <summary>The slowdown was measured or simulated.</summary>
    Measured,

    /// <summary>The slowdown was inferred from other pairs.</summary>
    Estimated,

    /// <summary>The two cannot run together. This holds in both directions.</summary>
    CannotCoRun,
}
