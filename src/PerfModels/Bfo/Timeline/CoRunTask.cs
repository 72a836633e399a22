namespace PerfModels.Bfo;

/// <summary>A piece of work that starts at a known time on a known core: CloudSim's cloudlet. Immutable, and equal by value.</summary>
public sealed record CoRunTask
{
    /// <summary>Checks the task.</summary>
    /// <param name="type">A job type of the matrix.</param>
    /// <param name="size">
    /// Its work: seconds alone on a whole core, or the unit of <see cref="TimelineOptions.SoloRates"/> if they are given.
    /// </param>
    /// <param name="core">The core that it runs on, counted from 0.</param>
    /// <param name="start">When it is ready to run, in seconds from 0.</param>
    /// <param name="load">The fraction of the core that it asks for; above 0.</param>
    public CoRunTask(string type, double size, int core, double start = 0, double load = 1)
    {
        string of = $"task '{Type = Require.Name(type)}'";
        (Size, Core, Start) = (Require.Positive(size, of), Require.AtLeast(core, 0, of), Require.NonNegative(start, of));
        Load = Require.Fraction(Require.Positive(load, of), of, nameof(load));
    }

    /// <summary>The task's job type.</summary>
    public string Type { get; }

    /// <summary>Its work: seconds alone, or instructions where <see cref="TimelineOptions.SoloRates"/> is given.</summary>
    public double Size { get; }

    /// <summary>The core that it runs on.</summary>
    public int Core { get; }

    /// <summary>When it is ready to run, in seconds.</summary>
    public double Start { get; }

    /// <summary>The fraction of the core that it asks for.</summary>
    public double Load { get; }

    /// <summary>The size that takes as long on a core of one nominal rate as the task really takes: the paper's corrected size.</summary>
    /// <param name="nominalRate">The rate that a simulator such as CloudSim gives the core for every type.</param>
    /// <param name="soloRate">The rate at which this type really runs alone, in the same unit.</param>
    /// <remarks>Only an export needs it. <see cref="TimelineOptions.SoloRates"/> makes the same correction.</remarks>
    public double CorrectedSize(double nominalRate, double soloRate) => Size * (Require.Positive(nominalRate) / Require.Positive(soloRate));

    /// <summary>The task in words, whatever the current culture.</summary>
    public override string ToString() => Invariant($"'{Type}' of size {Size:G5} on core {Core} from {Start:G5} s at load {Load:G5}");
}
