namespace PerfModels.Numerics;

/// <summary>How the distance between two clusters follows from that between their members.</summary>
public enum Linkage
{
    /// <summary>The mean over all pairs (UPGMA).</summary>
    Average,

    /// <summary>The nearest pair. It tends to grow one long chain.</summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1720", Justification = "Single linkage is the method's name.")]
    Single,

    /// <summary>The farthest pair.</summary>
    Complete,

    /// <summary>The rise in variance within clusters (Ward, 1963). It needs Euclidean distance.</summary>
    Ward,
}

/// <summary>How unlike two series are.</summary>
public enum ClusterDistance
{
    /// <summary>1 − Pearson's r: 0 for series that rise together, and 2 for opposites.</summary>
    Correlation,

    /// <summary>The straight-line distance.</summary>
    Euclidean,
}

/// <summary>Settings of <see cref="HierarchicalClustering"/>.</summary>
public sealed record ClusteringOptions
{
    /// <summary>Average by default.</summary>
    public Linkage Linkage { get; init => field = Require.Defined(value, nameof(Linkage)); }

    /// <summary>Correlation by default.</summary>
    public ClusterDistance Distance { get; init => field = Require.Defined(value, nameof(Distance)); }

    /// <summary>Whether each position is first turned into z-scores across the items, so that large units do not dominate.</summary>
    public bool Standardize { get; init; }

    /// <summary>The most items to cluster; 5,000 by default, whose distances take 100 MB.</summary>
    public int MaxItems { get; init => field = Require.AtLeast(value, 1, name: nameof(MaxItems)); } = 5000;
}
