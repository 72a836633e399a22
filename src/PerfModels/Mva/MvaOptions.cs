namespace PerfModels.Mva;

/// <summary>How to solve a network, and how much work is allowed. Immutable and thread-safe.</summary>
public sealed record MvaOptions
{
    private static readonly ImmutableArray<MvaOptions> Defaults =
        [.. Enum.GetValues<MvaMethod>().Select(method => new MvaOptions { Method = method })];

    /// <summary>The method. The default is <see cref="MvaMethod.Automatic"/>.</summary>
    public MvaMethod Method { get; init => field = Require.Defined(value, nameof(Method)); }

    /// <summary>
    /// The most steps, each about one multiplication and addition, that a solution may take. The default, 4e9, is about a second.
    /// </summary>
    public double MaxSteps { get; init => field = Require.Positive(value, name: nameof(MaxSteps)); } = 4e9;

    /// <summary>The most scratch memory that a method's tables may take, in bytes. The default is 1 GiB.</summary>
    public long MaxBytes { get; init => field = Require.AtLeast(value, 1, name: nameof(MaxBytes)); } = 1L << 30;

    /// <summary>The relative residual at which an approximation's fixed point counts as reached. The default is 1e-10.</summary>
    public double Tolerance { get; init => field = Require.OpenFraction(value, name: nameof(Tolerance)); } = 1e-10;

    /// <summary>The most iterations towards one fixed point. The default is 500; about 6 are usual.</summary>
    public int MaxIterations { get; init => field = Require.AtLeast(value, 1, name: nameof(MaxIterations)); } = 500;

    internal static MvaOptions Default => For(MvaMethod.Automatic);

    /// <summary>The default options with the given method.</summary>
    internal static MvaOptions For(MvaMethod method) => Defaults[(int)Require.Defined(method)];
}
