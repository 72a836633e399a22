using PerfModels.Mva;

namespace PerfModels.ForkJoin;

/// <summary>How far <see cref="ForkJoinModel.Solve"/> iterates, and how much work it may take on.</summary>
public sealed record ForkJoinOptions
{
    /// <summary>The iteration ends when no response time would change by this fraction; 10⁻⁵ by default.</summary>
    public double Tolerance { get; init => field = Require.OpenFraction(value, name: nameof(Tolerance)); } = 1e-5;

    /// <summary>The most iterations, 500 by default. A result that they cut short has not converged.</summary>
    public int MaxIterations { get; init => field = Require.AtLeast(value, 1, name: nameof(MaxIterations)); } = 500;

    /// <summary>The method and limits for the product-form network. By default it is solved exactly where that is quick.</summary>
    /// <remarks>Its <see cref="MvaOptions.MaxSteps"/> also limits the work on each set of shared cores.</remarks>
    public MvaOptions Mva { get; init => field = value ?? throw new ArgumentNullException(nameof(Mva)); } = MvaOptions.Default;
}
