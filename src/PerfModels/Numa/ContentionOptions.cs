using PerfModels.Mva;

namespace PerfModels.Numa;

/// <summary>How to solve a <see cref="ContentionModel"/>. Immutable and thread-safe.</summary>
public sealed record ContentionOptions
{
    /// <summary>The method. The default is <see cref="ContentionMethod.Layered"/>.</summary>
    public ContentionMethod Method { get; init => field = Require.Defined(value, nameof(Method)); }

    /// <summary>
    /// Whether to solve every layer by the Bard-Schweitzer approximation. That costs a few percent of accuracy, and takes about a
    /// microsecond for a few groups of any size. Otherwise each layer gets the best method that fits in <see cref="MaxSteps"/>.
    /// </summary>
    public bool Quick { get; init; }

    /// <summary>The steps, as in <see cref="MvaOptions.MaxSteps"/>, beyond which a layer is approximated. The default is 1e8.</summary>
    public double MaxSteps { get; init => field = Require.Positive(value, name: nameof(MaxSteps)); } = 1e8;

    internal static ContentionOptions Default { get; } = new();
}
