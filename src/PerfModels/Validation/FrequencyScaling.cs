namespace PerfModels.Validation;

/// <summary>How much faster the workloads run than at the lowest frequency, on each side: section VI of Walker et al. (2018).</summary>
/// <param name="Frequency">Hertz.</param>
/// <param name="Hardware">The mean speed-up on hardware.</param>
/// <param name="HardwareRange">The least and the greatest.</param>
/// <param name="Simulator">The mean speed-up in the simulator.</param>
/// <param name="SimulatorRange">The least and the greatest. A narrower range means that the simulator misses how workloads differ.</param>
public sealed record FrequencyScaling(
    double Frequency, double Hardware, ValueRange HardwareRange, double Simulator, ValueRange SimulatorRange)
{
    internal static IEnumerable<FrequencyScaling> Of(ImmutableArray<RunPair> pairs)
    {
        double? lowest = pairs.Min(pair => pair.Frequency);
        var slow = pairs.Where(pair => pair.Frequency == lowest).ToDictionary(pair => pair.Workload);
        var faster = pairs.Where(pair => pair.Frequency > lowest && slow.ContainsKey(pair.Workload));
        foreach (var level in faster.GroupBy(pair => pair.Frequency.GetValueOrDefault()).OrderBy(level => level.Key))
        {
            double[] real = [.. level.Select(pair => slow[pair.Workload].HardwareSeconds / pair.HardwareSeconds)];
            double[] simulated = [.. level.Select(pair => slow[pair.Workload].SimulatorSeconds / pair.SimulatorSeconds)];
            yield return new(
                level.Key, real.Average(), new(real.Min(), real.Max()), simulated.Average(), new(simulated.Min(), simulated.Max()));
        }
    }
}
