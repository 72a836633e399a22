namespace PerfModels.ForkJoin;

/// <summary>How a <see cref="TaskFlow"/> chooses among its targets.</summary>
public enum RoutingPolicy
{
    /// <summary>Each target is as likely.</summary>
    Random,

    /// <summary>Each target has a given probability.</summary>
    Probabilistic,

    /// <summary>The jobs of the class take the targets in turn.</summary>
    RoundRobin,

    /// <summary>The node that holds the fewest jobs, of all classes. Ties are broken at random.</summary>
    ShortestQueue,
}
