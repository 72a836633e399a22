using PerfModels.Bfo;
using PerfModels.Placement;

namespace OrleansPlacement;

/// <summary>What is known of the silos and the jobs. The figures are made up: measure your own.</summary>
public static class Profiles
{
    /// <summary>A scan floods the cache that a lookup depends on. Rows suffer, and columns are their neighbours.</summary>
    public static InterferenceMatrix Matrix { get; } = new(["scan", "lookup"], new double?[,]
    {
        { 1.15, 1.05 },
        { 1.90, 1.05 },
    });

    public static NodeType Silo { get; } = new("silo", cores: 4, Matrix);

    /// <summary>A grain's key, such as "scan/7", names the job and starts with its type.</summary>
    public static PlacementJob JobOf(string key) => new(Name: key, Type: key.Split('/')[0]);

    /// <summary>The mean slowdown that the matrix predicts for jobs on these silos.</summary>
    public static double MeanSlowdown(IReadOnlyDictionary<string, SiloAddress> silos) =>
        silos.GroupBy(job => job.Value, job => JobOf(job.Key).Type).SelectMany(types => Matrix.Predict(types).Slowdowns).Average();
}
