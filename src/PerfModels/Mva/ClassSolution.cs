namespace PerfModels.Mva;

/// <summary>The steady state of one class. Immutable and thread-safe.</summary>
public sealed record ClassSolution
{
    internal ClassSolution(string name, double throughput, double responseTime, string? bottleneck) =>
        (Name, Throughput, ResponseTime, Bottleneck) = (name, throughput, responseTime, bottleneck);

    /// <summary>The class's name.</summary>
    public string Name { get; }

    /// <summary>X: jobs completed a second.</summary>
    public double Throughput { get; }

    /// <summary>
    /// R: mean seconds that a job spends at all stations, delays included and think time not; 0 for a closed class without jobs.
    /// </summary>
    public double ResponseTime { get; }

    /// <summary>X · R: the mean number of its jobs at all stations.</summary>
    public double QueueLength => Throughput * ResponseTime;

    /// <summary>The name of the station that would limit this class if it ran alone; null if it visits only delays.</summary>
    public string? Bottleneck { get; }

    /// <summary>The response time, or a blank for a class that has none.</summary>
    internal TableCell ResponseCell => Throughput > 0 || ResponseTime > 0 ? ResponseTime : default(TableCell);
}
