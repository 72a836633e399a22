namespace PerfModels.Mva;

/// <summary>
/// Jobs with the same demands: a fixed number that circulate, or a stream that arrives and leaves. Immutable and thread-safe.
/// </summary>
public sealed record JobClass
{
    /// <summary>The largest population. Beyond it a double cannot tell a queue from the same queue with one job fewer.</summary>
    public const double MaxPopulation = 1e12;

    private JobClass(string name, bool isOpen, double load, double thinkTime)
    {
        Name = Require.Name(name);
        IsOpen = isOpen;
        Load = CheckLoad(load, isOpen ? "arrivalRate" : "population");
        ThinkTime = Require.NonNegative(thinkTime, $"class '{name}'");
    }

    /// <summary>The class's name, unique in its network.</summary>
    public string Name { get; }

    /// <summary>Whether its jobs arrive from outside and leave, instead of circulating.</summary>
    public bool IsOpen { get; }

    /// <summary>The population of a closed class, or the arrivals a second of an open one.</summary>
    public double Load { get; }

    /// <summary>N: the jobs of a closed class, thinking ones included; 0 for an open class.</summary>
    public double Population => IsOpen ? 0 : Load;

    /// <summary>λ: the arrivals a second of an open class; 0 for a closed class.</summary>
    public double ArrivalRate => IsOpen ? Load : 0;

    /// <summary>Z: the mean seconds between a closed job's response and its next request. It is no part of the response time.</summary>
    public double ThinkTime { get; }

    /// <summary>A fixed number of jobs, each of which thinks, is served, and thinks again.</summary>
    /// <param name="name">The class's name.</param>
    /// <param name="population">How many jobs, 0 or more. A fraction is never rounded; only the approximations can solve it.</param>
    /// <param name="thinkTime">Mean seconds of thinking.</param>
    public static JobClass Closed(string name, double population, double thinkTime = 0) => new(name, isOpen: false, population, thinkTime);

    /// <summary>Jobs that arrive as a Poisson stream, are served, and leave.</summary>
    /// <param name="name">The class's name.</param>
    /// <param name="arrivalRate">Jobs a second, 0 or more.</param>
    public static JobClass Open(string name, double arrivalRate) => new(name, isOpen: true, arrivalRate, thinkTime: 0);

    /// <summary>The name and the load.</summary>
    public override string ToString() =>
        IsOpen ? Invariant($"{Name} ({Load} jobs/s)") : Invariant($"{Name} ({Load} jobs, thinking {ThinkTime} s)");

    internal JobClass WithLoad(double load) => new(Name, IsOpen, load, ThinkTime);

    internal double CheckLoad(double load, string argument) =>
        load >= 0 && load <= (IsOpen ? double.MaxValue : MaxPopulation)
            ? load
            : throw Require.OutOfRange(
                argument, $"class '{Name}'", load, IsOpen ? "a finite number, 0 or more" : Invariant($"from 0 to {MaxPopulation:0e0}"));
}
