namespace PerfModels.Bfo;

/// <summary>One job's time or throughput in one run, alone or beside others. Immutable.</summary>
public sealed class CoRunMeasurement
{
    private CoRunMeasurement(string job, double value, bool isThroughput, IEnumerable<string> beside)
    {
        (Job, Beside, IsThroughput) = (Require.Name(job), MixSlowdown.Neighbors(beside, least: 0), isThroughput);
        string of = MixSlowdown.Describe(job, Beside), name = isThroughput ? "throughput" : "time";
        Value = isThroughput && !Beside.IsEmpty ? Require.NonNegative(value, of, name) : Require.Positive(value, of, name);
    }

    /// <summary>The job that was measured.</summary>
    public string Job { get; }

    /// <summary>The jobs on the other cores, in name order; empty for a solo run.</summary>
    public ImmutableArray<string> Beside { get; }

    /// <summary>The time or the throughput.</summary>
    public double Value { get; }

    /// <summary>Whether <see cref="Value"/> is a throughput rather than a time.</summary>
    public bool IsThroughput { get; }

    /// <summary>From the time that a fixed amount of work took.</summary>
    /// <param name="job">The job that was timed.</param>
    /// <param name="time">Above 0, and in the same unit in all the job's runs.</param>
    /// <param name="beside">The jobs that ran on other cores throughout, one name per copy; none for a solo run.</param>
    public static CoRunMeasurement FromTime(string job, double time, params IEnumerable<string> beside) => new(job, time, false, beside);

    /// <summary>From a rate of work, such as requests a second or instructions a cycle.</summary>
    /// <param name="job">The job that was measured.</param>
    /// <param name="throughput">In the same unit in all the job's runs. 0 beside one other job means that the two cannot co-run.</param>
    /// <param name="beside">The jobs that ran on other cores throughout, one name per copy; none for a solo run.</param>
    public static CoRunMeasurement FromThroughput(string job, double throughput, params IEnumerable<string> beside) =>
        new(job, throughput, true, beside);

    /// <summary>The run in words, whatever the current culture.</summary>
    public override string ToString() =>
        Invariant($"{MixSlowdown.Describe(Job, Beside)}: {(IsThroughput ? "throughput" : "time")} {Value}");
}
