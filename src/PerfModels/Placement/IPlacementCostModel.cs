namespace PerfModels.Placement;

/// <summary>A job on a node, as a cost model sees it.</summary>
/// <param name="Type">An index into <see cref="IPlacementCostModel.JobTypes"/>, or <see cref="Unprofiled"/>.</param>
/// <param name="Domain">The position of its NUMA domain in the machine's list of domains.</param>
/// <param name="Cores">The cores that it has to itself.</param>
public readonly record struct RunningJob(int Type, int Domain, int Cores)
{
    /// <summary>The <see cref="Type"/> of a job whose type the model does not list. Assume the worst of it.</summary>
    public const int Unprofiled = -1;
}

/// <summary>Your own prediction of how the jobs on one node slow each other.</summary>
/// <remarks>It is called from many threads at once, and its answers are cached: the same jobs must always get the same answer.</remarks>
public interface IPlacementCostModel
{
    /// <summary>The distinct names of the job types that the model knows. They are read once.</summary>
    ImmutableArray<string> JobTypes { get; }

    /// <summary>Predicts each job's time among the others over its time alone.</summary>
    /// <param name="jobs">At least one job, sorted by domain, then type, then cores.</param>
    /// <param name="slowdowns">
    /// Receives one value per job, from 10⁻¹² to 10¹⁸, or infinity if the jobs cannot run together. Jobs that can must still
    /// be able to when one of them leaves.
    /// </param>
    void Predict(ReadOnlySpan<RunningJob> jobs, Span<double> slowdowns);
}
