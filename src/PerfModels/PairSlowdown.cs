namespace PerfModels;

/// <summary>How much one job slows beside one other, measured or simulated. Immutable, and equal by value.</summary>
/// <remarks>The effect on the other job is a second value, with the names swapped: real pairs are seldom symmetric.</remarks>
public sealed record PairSlowdown
{
    // Within this range no sum of coefficients overflows, and 1 + (slowdown − 1) keeps the leading digits.
    internal const double Least = 1e-9, Greatest = 1e9;

    /// <summary>Checks the names and the slowdown.</summary>
    /// <param name="job">The job that was measured: the victim.</param>
    /// <param name="beside">The job that ran on another core throughout: the aggressor. It may be a copy of the same job.</param>
    /// <param name="slowdown">The job's time in the pair over its time alone; from 10⁻⁹ to 10⁹.</param>
    public PairSlowdown(string job, string beside, double slowdown)
        : this(job, beside) => Slowdown = Check(slowdown, job, beside);

    private PairSlowdown(string job, string beside) =>
        (Job, Beside, Slowdown) = (Require.Name(job), Require.Name(beside), double.PositiveInfinity);

    /// <summary>The job that was measured.</summary>
    public string Job { get; }

    /// <summary>The job that ran beside it.</summary>
    public string Beside { get; }

    /// <summary>Time in the pair over time alone: 1 is no effect, and below 1 a gain. Infinite where the two cannot co-run.</summary>
    public double Slowdown { get; }

    /// <summary>Whether the two jobs can run together at all.</summary>
    public bool CanCoRun => double.IsFinite(Slowdown);

    /// <summary>From the job's two run times, in any one unit.</summary>
    /// <param name="job">The job that was timed.</param>
    /// <param name="beside">The job that ran beside it.</param>
    /// <param name="alone">Its time alone; above 0.</param>
    /// <param name="together">Its time in the pair; above 0.</param>
    public static PairSlowdown FromTimes(string job, string beside, double alone, double together) =>
        new(job, beside, Require.Positive(together, Describe(job, beside)) / Require.Positive(alone, Describe(job, beside)));

    /// <summary>From the job's two rates of work, such as requests a second or instructions a cycle.</summary>
    /// <param name="job">The job that was measured.</param>
    /// <param name="beside">The job that ran beside it.</param>
    /// <param name="alone">Its rate alone; above 0.</param>
    /// <param name="together">Its rate in the pair. 0 means that the two cannot co-run.</param>
    public static PairSlowdown FromThroughputs(string job, string beside, double alone, double together)
    {
        Require.Positive(alone, Describe(job, beside));
        return Require.NonNegative(together, Describe(job, beside)) > 0 ? new(job, beside, alone / together) : CannotCoRun(job, beside);
    }

    /// <summary>A pair that cannot run together, as when both do not fit in memory.</summary>
    public static PairSlowdown CannotCoRun(string job, string beside) => new(job, beside);

    /// <summary>The pair and its slowdown, whatever the current culture.</summary>
    public override string ToString() => $"{Describe(Job, Beside)}: {(CanCoRun ? Invariant($"{Slowdown:G5}") : "cannot co-run")}";

    internal static double Check(double slowdown, string job, string beside) =>
        slowdown is >= Least and <= Greatest
            ? slowdown
            : throw Require.OutOfRange(nameof(slowdown), Describe(job, beside), slowdown, "above 0: from 1E-09 to 1E+09");

    internal static string Describe(string job, string beside) => $"'{job}' beside '{beside}'";
}
