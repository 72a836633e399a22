namespace PerfModels.Mva;

/// <summary>How a <see cref="Station"/> serves its jobs.</summary>
public enum StationKind
{
    /// <summary>One server, shared by the jobs present.</summary>
    Queue,

    /// <summary>A server for every job, so that none waits.</summary>
    Delay,

    /// <summary>Several equal servers behind one queue.</summary>
    MultiServer,

    /// <summary>A total speed that depends on the number of jobs present.</summary>
    LoadDependent,
}
