namespace PerfModels.Scaling;

/// <summary>Settings of <see cref="ScalingFit"/> and <see cref="ScalingComparison"/>.</summary>
public sealed record ScalingOptions
{
    /// <summary>
    /// Whether to minimise relative errors of throughput. The default, absolute errors, gives the fastest runs most weight.
    /// </summary>
    public bool RelativeErrors { get; init; }

    /// <summary>The coverage of confidence intervals. The default is 0.95.</summary>
    public double Confidence { get; init => field = Require.OpenFraction(value, name: nameof(Confidence)); } = 0.95;

    /// <summary>The limit on the sum of the different numbers of cores in a fit of the memory queue. The default is 100,000.</summary>
    /// <remarks>Each trial of that law solves a queueing network once for each of them, at a cost in proportion.</remarks>
    public long MaxQueueSteps { get; init => field = Require.AtLeast(value, 1, name: nameof(MaxQueueSteps)); } = 100_000;
}
