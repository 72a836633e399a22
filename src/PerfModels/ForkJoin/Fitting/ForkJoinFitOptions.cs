namespace PerfModels.ForkJoin;

/// <summary>How <see cref="ForkJoinModel.Fit"/> searches.</summary>
public sealed record ForkJoinFitOptions
{
    /// <summary>
    /// True, the default, minimises squared relative errors, so that short and long response times count alike. False minimises
    /// squared seconds, as the paper does.
    /// </summary>
    public bool RelativeErrors { get; init; } = true;

    /// <summary>The search stops, unconverged, after about this many predictions of all the measurements; 5,000 by default.</summary>
    public int MaxEvaluations { get; init => field = Require.AtLeast(value, 1, name: nameof(MaxEvaluations)); } = 5_000;
}
