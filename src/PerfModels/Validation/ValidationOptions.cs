using PerfModels.Numerics;

namespace PerfModels.Validation;

/// <summary>Settings of <see cref="ValidationReport.Compare"/>.</summary>
public sealed record ValidationOptions
{
    /// <summary>Gives the hardware's events from the simulator's statistics. Null matches the events that have the same name.</summary>
    public EventMapping? Mapping { get; init; }

    /// <summary>
    /// Predicts a run's power, as in <c>run => model.Predict(run).Components</c>. It is applied to both sides, to the simulator's after
    /// <see cref="Mapping"/>. Null compares the runs' own power, if they all have one.
    /// </summary>
    public Func<WorkloadRun, IEnumerable<PowerComponent>>? Power { get; init; }

    /// <summary>Hertz at which to cluster, correlate and regress. Null takes the middle one of those with the most workloads.</summary>
    public double? Frequency { get; init => field = value is double hertz ? Require.Positive(hertz, name: nameof(Frequency)) : null; }

    /// <summary>
    /// How workloads are clustered by their hardware rates: Ward on z-scores by default. GemStone uses single linkage on 1 − r.
    /// </summary>
    public ClusteringOptions WorkloadClustering
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(WorkloadClustering));
    } =
        new() { Linkage = Linkage.Ward, Distance = ClusterDistance.Euclidean, Standardize = true };

    /// <summary>The most clusters of workloads. Null takes the square root of the number of workloads.</summary>
    public int? WorkloadClusters
    {
        get;
        init => field = value is int count ? Require.AtLeast(count, 1, name: nameof(WorkloadClusters)) : null;
    }

    /// <summary>How events are clustered by their rates over the workloads: average linkage on 1 − r by default.</summary>
    public ClusteringOptions EventClustering
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(EventClustering));
    } = new();

    /// <summary>The height at which the tree of events is cut, in its distance (normally 1 − r); 0.3 by default.</summary>
    public double EventClusterHeight { get; init => field = Require.NonNegative(value, name: nameof(EventClusterHeight)); } = 0.3;

    /// <summary>Of the simulator's many statistics, only those with a larger |r| to the error are clustered; 0.3 by default.</summary>
    public double MinSimulatorCorrelation { get; init => field = Require.Fraction(value, name: nameof(MinSimulatorCorrelation)); } = 0.3;

    /// <summary>The stepwise regression stops before a p-value above this; 0.05 by default.</summary>
    public double MaxPValue { get; init => field = Require.Fraction(value, name: nameof(MaxPValue)); } = 0.05;

    /// <summary>The most terms of the stepwise regression; 20 by default.</summary>
    public int MaxTerms { get; init => field = Require.AtLeast(value, 1, name: nameof(MaxTerms)); } = 20;
}
