namespace PerfModels.Bfo;

/// <summary>Settings of <see cref="InterferenceMatrix.Complete"/>. How far to trust each term is learnt from the measured pairs.</summary>
public sealed record CompletionOptions
{
    /// <summary>The most factors beyond the biases, from 0 to 32. Those that the data do not support shrink. The default is 4.</summary>
    public int Rank { get; init => field = Require.InRange(value, 0, 32, name: nameof(Rank)); } = 4;

    /// <summary>The sweeps of the sampler in each of its four chains, 100 or more. The default is 400.</summary>
    public int Sweeps { get; init => field = Require.AtLeast(value, 100, name: nameof(Sweeps)); } = 400;

    /// <summary>The folds of cross-validation, each of which costs one more fit; 0 skips it. The default is 10.</summary>
    public int Folds
    {
        get;
        init => field = value is 0 or >= 2 ? value : throw Require.OutOfRange(nameof(Folds), null, value, "0, or 2 or more");
    } = 10;

    /// <summary>Seeds the sampler and the folds. The same seed and matrix give the same result.</summary>
    public int Seed { get; init; }

    /// <summary>The limit on (measured cells + job types) · (rank + 1) · sweeps · (folds + 1). The default is 10⁹.</summary>
    public long MaxUpdates { get; init => field = Require.AtLeast(value, 1, name: nameof(MaxUpdates)); } = 1_000_000_000;
}
