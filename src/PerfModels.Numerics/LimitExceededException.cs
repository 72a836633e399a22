namespace PerfModels;

/// <summary>A calculation was refused before it began, because its size is past an adjustable limit.</summary>
/// <remarks>The message gives the size, the option that sets the limit, and a cheaper way to an answer.</remarks>
public sealed class LimitExceededException : InvalidOperationException
{
    /// <summary>Describes a refusal.</summary>
    /// <param name="what">What was counted, in the plural: "population vectors".</param>
    /// <param name="required">How many the calculation needs.</param>
    /// <param name="limit">How many are allowed.</param>
    /// <param name="advice">A sentence that names the alternative and the option that raises the limit.</param>
    public LimitExceededException(string what, double required, double limit, string advice)
        : base(Invariant($"This needs {Count(required)} {what}, and the limit is {Count(limit)}. {advice}"))
    {
        Required = required;
        Limit = limit;
    }

    /// <summary>The size that the calculation needs, or a lower bound on it.</summary>
    public double Required { get; }

    /// <summary>The largest size allowed.</summary>
    public double Limit { get; }

    private static string Count(double count) =>
        count < 1e15 ? Invariant($"{count:N0}") : double.IsFinite(count) ? Invariant($"{count:G3}") : "over 1E+308";
}
