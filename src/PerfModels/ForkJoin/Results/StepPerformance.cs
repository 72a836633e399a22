namespace PerfModels.ForkJoin;

/// <summary>The time that a class spends in one step.</summary>
public sealed class StepPerformance
{
    internal StepPerformance(SubClass sub, Measures means, Measures? margins) =>
        (SubClass, Time, TimeMargin, Visits) = (sub, means.StepTime(sub.Index), margins?.StepTime(sub.Index) ?? 0, means.Visits(sub.Index));

    /// <summary>The step, and where it runs.</summary>
    public SubClass SubClass { get; }

    /// <summary>
    /// Mean seconds that a job spends in the step, waiting or served, over all its visits. They add up to the response time.
    /// </summary>
    public double Time { get; }

    /// <summary>Half the width of a simulation's confidence interval for <see cref="Time"/>; otherwise 0.</summary>
    public double TimeMargin { get; }

    /// <summary>How often a job takes the step, on average. A step without demand is never taken.</summary>
    public double Visits { get; }
}
