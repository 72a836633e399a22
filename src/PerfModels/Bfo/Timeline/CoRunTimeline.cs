namespace PerfModels.Bfo;

/// <summary>When one task ran.</summary>
/// <param name="Task">The task.</param>
/// <param name="Began">When it first ran, in seconds: later than its start only if it queued for its core.</param>
/// <param name="Finished">When it finished, in seconds.</param>
/// <param name="SoloTime">The seconds that it would take at its load on an otherwise idle machine.</param>
public sealed record CoRunTaskResult(CoRunTask Task, double Began, double Finished, double SoloTime)
{
    /// <summary>Its time from start to finish over <see cref="SoloTime"/>: interference and waiting for the core together.</summary>
    public double Stretch => Finished > Task.Start ? (Finished - Task.Start) / SoloTime : 1;
}

/// <summary>A stretch of time in which the same tasks ran.</summary>
/// <param name="From">Its start, in seconds.</param>
/// <param name="To">Its end, in seconds.</param>
/// <param name="Running">How many tasks ran.</param>
/// <param name="Throughput">The work done, in cores that run alone.</param>
public readonly record struct CoRunPhase(double From, double To, int Running, double Throughput);

/// <summary>
/// When each task finishes as its neighbours come and go. Exact for the model, but for rounding. Immutable and thread-safe.
/// </summary>
/// <remarks>This is the CloudSim extension of Jorge and Wille. Like it, it takes every change of neighbours to act at once.</remarks>
public sealed class CoRunTimeline : TabularResult
{
    internal CoRunTimeline(ImmutableArray<CoRunTaskResult> tasks, ImmutableArray<CoRunPhase> phases, MixFindings findings)
    {
        (Tasks, Phases) = (tasks, phases);
        Makespan = tasks.IsEmpty ? 0 : tasks.Max(task => task.Finished);
        (Extrapolates, UsesEstimates, Warnings) = (findings.Extrapolates, findings.UsesEstimates, findings.Warnings());
    }

    /// <summary>Each task's times, in the order given.</summary>
    public ImmutableArray<CoRunTaskResult> Tasks { get; }

    /// <summary>The stretches between events, in order. Those in which nothing ran are left out.</summary>
    public ImmutableArray<CoRunPhase> Phases { get; }

    /// <summary>When the last task finishes, in seconds from 0.</summary>
    public double Makespan { get; }

    /// <summary>Whether more than two cores were ever busy at once, so that the answer rests on adding up pairs.</summary>
    public bool Extrapolates { get; }

    /// <summary>Whether a pair that met was estimated rather than measured.</summary>
    public bool UsesEstimates { get; }

    /// <summary>Reasons to doubt the times, as sentences.</summary>
    public ImmutableArray<string> Warnings { get; }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            Invariant($"Timeline: the last task finishes at {Makespan:G6} s"),
            [
                new("Task"), new("Core"), new("Start", "s"), new("Began", "s"), new("Finished", "s"), new("Alone", "s"),
                new("Stretch", Format: "F3"),
            ],
            Tasks.Select(run =>
                new TableCell[] { run.Task.Type, run.Task.Core, run.Task.Start, run.Began, run.Finished, run.SoloTime, run.Stretch }),
            Warnings),
        new(
            "Phases",
            [new("From", "s"), new("To", "s"), new("Running"), new("Throughput", "cores", "F3")],
            Phases.Select(phase => new TableCell[] { phase.From, phase.To, phase.Running, phase.Throughput })),
    ];
}
