namespace PerfModels.Mva;

/// <summary>Open classes bring a station work at least as fast as it can serve it, so its queue has no steady state.</summary>
public sealed class SaturatedNetworkException : InvalidOperationException
{
    internal SaturatedNetworkException(string station, double utilization, double arrivalRate)
        : base(
            Invariant(
                $"Station '{station}' is saturated: arrivals of {arrivalRate:G6} jobs/s need {100 * utilization:G4}% of its capacity. ")
            + Invariant($"The total arrival rate, in the same mix of classes, must stay below {arrivalRate / utilization:G6} jobs/s."))
    {
        Station = station;
        MaxArrivalRate = arrivalRate / utilization;
    }

    /// <summary>The name of the most overloaded station.</summary>
    public string Station { get; }

    /// <summary>The total arrival rate, in jobs a second and in the same mix of classes, at which the station saturates.</summary>
    public double MaxArrivalRate { get; }
}
