namespace PerfModels.Numa;

/// <summary>What one disk did while a job ran alone, as iostat reports it. Immutable and thread-safe.</summary>
public sealed record DiskActivity
{
    /// <summary>Checks the measurements.</summary>
    /// <param name="name">The device, such as "sda".</param>
    /// <param name="requestsPerSecond">X_d: completed requests a second.</param>
    /// <param name="serviceTime">S_d: mean seconds of service for one request, without its time in the queue.</param>
    public DiskActivity(string name, double requestsPerSecond, double serviceTime)
    {
        Name = Require.Name(name);
        RequestsPerSecond = Require.NonNegative(requestsPerSecond, $"disk '{name}'");
        ServiceTime = Require.NonNegative(serviceTime, $"disk '{name}'");
    }

    /// <summary>The device.</summary>
    public string Name { get; }

    /// <summary>X_d: completed requests a second.</summary>
    public double RequestsPerSecond { get; }

    /// <summary>S_d: mean seconds of service for one request.</summary>
    public double ServiceTime { get; }

    /// <summary>X_d · S_d: the fraction of the time that the disk was busy (the utilisation law).</summary>
    public double Utilization => RequestsPerSecond * ServiceTime;

    /// <summary>Whether these may be averages since boot, as iostat's first report is. A <see cref="SoloRun"/> then warns of it.</summary>
    public bool MayBeSinceBoot { get; init; }
}
