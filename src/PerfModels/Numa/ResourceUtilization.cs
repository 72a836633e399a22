namespace PerfModels.Numa;

/// <summary>A kind of resource that jobs queue for.</summary>
public enum ContentionResourceKind
{
    /// <summary>The cores of a domain. A core is busy while its job computes or stalls.</summary>
    Cores,

    /// <summary>The memory of a domain, or the paper's remote memory queue.</summary>
    Memory,

    /// <summary>A disk.</summary>
    Disk,
}

/// <summary>How busy one resource is.</summary>
/// <param name="Kind">Its kind.</param>
/// <param name="Name">"domain 0", "remote", or the name of a disk.</param>
/// <param name="Utilization">The share of its capacity in use, from 0 to 1.</param>
public readonly record struct ResourceUtilization(ContentionResourceKind Kind, string Name, double Utilization);
