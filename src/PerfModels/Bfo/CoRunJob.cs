namespace PerfModels.Bfo;

/// <summary>One job in a mix: its type, its core, and its share of that core. Immutable, and equal by value.</summary>
public sealed record CoRunJob
{
    /// <summary>Checks the job.</summary>
    /// <param name="type">A job type of the matrix.</param>
    /// <param name="core">The core that it runs on, counted from 0.</param>
    /// <param name="load">L: the fraction of the core's time that it takes. The loads on one core sum to at most 1.</param>
    public CoRunJob(string type, int core, double load = 1) =>
        (Type, Core, Load) = (Require.Name(type), Require.AtLeast(core, 0, $"job '{type}'"), Require.Fraction(load, $"job '{type}'"));

    /// <summary>The job's type.</summary>
    public string Type { get; }

    /// <summary>The core that it runs on.</summary>
    public int Core { get; }

    /// <summary>The fraction of the core's time that it takes.</summary>
    public double Load { get; }

    /// <summary>The job in words, whatever the current culture.</summary>
    public override string ToString() => Invariant($"'{Type}' on core {Core} at load {Load:G5}");
}
