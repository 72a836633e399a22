namespace PerfModels.Mva;

/// <summary>The steady state of one class at one station. Immutable and thread-safe.</summary>
public sealed record StationClassSolution
{
    internal StationClassSolution(string name, double classThroughput, double visits, double residenceTime, double utilization)
    {
        (Name, ResidenceTime, Utilization) = (name, residenceTime, utilization);
        Throughput = classThroughput * visits;
        ResponseTime = visits > 0 ? residenceTime / visits : 0;
        QueueLength = classThroughput * residenceTime;
    }

    /// <summary>The class's name.</summary>
    public string Name { get; }

    /// <summary>Visits completed a second.</summary>
    public double Throughput { get; }

    /// <summary>The mean seconds that one job spends here over all its visits, waiting included.</summary>
    public double ResidenceTime { get; }

    /// <summary>The mean seconds of one visit, waiting included; 0 if the class makes none.</summary>
    public double ResponseTime { get; }

    /// <summary>The mean number of its jobs present, waiting or in service.</summary>
    public double QueueLength { get; }

    /// <summary>Its share of <see cref="StationSolution.Utilization"/>.</summary>
    public double Utilization { get; }
}
