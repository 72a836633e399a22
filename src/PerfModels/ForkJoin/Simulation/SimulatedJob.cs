namespace PerfModels.ForkJoin;

/// <summary>A job on its way through a replication. Jobs that depart are reused.</summary>
internal sealed class SimulatedJob
{
    public int ClassIndex { get; set; }

    /// <summary>Its sub-class, or <see cref="Router.End"/> while it thinks or has yet to arrive.</summary>
    public int Sub { get; set; }

    /// <summary>The threads or branches of its step that the join still waits for.</summary>
    public int Unfinished { get; set; }

    public double Started { get; set; }

    public double StepStarted { get; set; }
}
