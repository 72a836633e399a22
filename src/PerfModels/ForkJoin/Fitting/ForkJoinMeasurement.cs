namespace PerfModels.ForkJoin;

/// <summary>A class's measured mean response time, and the conditions under which it was measured. Immutable and thread-safe.</summary>
public sealed class ForkJoinMeasurement
{
    /// <summary>Checks the measurement.</summary>
    /// <param name="conditions">
    /// The model being fitted, changed to match the run: <c>model.WithPopulation("render", 4)</c>. Measurements that share one
    /// instance share its solution.
    /// </param>
    /// <param name="jobClass">The class that was timed. It must have jobs.</param>
    /// <param name="responseTime">Its mean response time, in seconds and without the think time.</param>
    public ForkJoinMeasurement(ForkJoinModel conditions, string jobClass, double responseTime)
    {
        ArgumentNullException.ThrowIfNull(conditions);
        var owner = conditions.Classes[conditions.ClassNames.IndexOf(jobClass)];
        if (!owner.HasJobs) throw new ArgumentException($"The {owner.Owner} has no jobs, so it has no response time.", nameof(jobClass));
        (Conditions, ClassName, ResponseTime) = (conditions, jobClass, Require.Positive(responseTime, owner.Owner));
        Population = owner.IsOpen ? null : owner.Population;
    }

    /// <summary>The model as it was during the run.</summary>
    public ForkJoinModel Conditions { get; }

    /// <summary>The class that was timed.</summary>
    public string ClassName { get; }

    /// <summary>Its mean response time, in seconds.</summary>
    public double ResponseTime { get; }

    internal double? Population { get; }
}
