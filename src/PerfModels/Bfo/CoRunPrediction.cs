namespace PerfModels.Bfo;

/// <summary>Each job's slowdown in a mix, and the machine's throughput. Immutable and thread-safe.</summary>
public sealed class CoRunPrediction : TabularResult
{
    internal CoRunPrediction(ImmutableArray<CoRunJob> jobs, double[] slowdowns, double throughput, MixFindings findings)
    {
        (Jobs, Slowdowns, Throughput) = (jobs, [.. slowdowns], throughput);
        (Extrapolates, UsesEstimates, Warnings) = (findings.Extrapolates, findings.UsesEstimates, findings.Warnings());
    }

    /// <summary>The jobs, as they were given.</summary>
    public ImmutableArray<CoRunJob> Jobs { get; }

    /// <summary>For each job, the time that its work takes in the mix over the time with the other cores idle. Always above 0.</summary>
    /// <remarks>Waiting for its own core is not counted: a job does <see cref="CoRunJob.Load"/> / slowdown of a lone core's work.</remarks>
    public ImmutableArray<double> Slowdowns { get; }

    /// <summary>Σ load / slowdown: the work done, in cores that run alone. With no interference it is the sum of the loads.</summary>
    public double Throughput { get; }

    /// <summary>Whether more than two cores are busy, so that the answer rests on adding up pairs.</summary>
    public bool Extrapolates { get; }

    /// <summary>Whether a pair in the mix was estimated rather than measured.</summary>
    public bool UsesEstimates { get; }

    /// <summary>Reasons to doubt the prediction, as sentences.</summary>
    public ImmutableArray<string> Warnings { get; }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            Invariant($"Predicted co-run: throughput {Throughput:F3} of an ideal {Jobs.Sum(job => job.Load):G5} cores"),
            [new("Job"), new("Core"), new("Load"), new("Slowdown", Format: "F3"), new("Throughput", "cores", "F3")],
            Jobs.Select((job, i) => new TableCell[] { job.Type, job.Core, job.Load, Slowdowns[i], job.Load / Slowdowns[i] }),
            Warnings),
    ];
}
