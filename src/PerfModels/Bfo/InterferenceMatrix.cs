namespace PerfModels.Bfo;

/// <summary>How much each type of job slows beside each other type. Immutable and thread-safe.</summary>
/// <remarks>
/// The behavioural first-order (BFO) model of Kandalintsev and Lo Cigno (2012), as used by Jorge and Wille:
/// slowdown(j) = 1 + Σ c[i→j]·load(i) over the jobs i on other cores, where c[i→j] is the slowdown of j beside i, less 1.
/// Rows are the jobs that suffer, and columns their neighbours. A matrix takes 25 bytes a cell.
/// </remarks>
public sealed class InterferenceMatrix : TabularResult
{
    /// <summary>The most job types that a matrix takes unless told otherwise: 100 MB of cells.</summary>
    public const int DefaultMaxJobTypes = 2000;

    private const double UsualLeastSlowdown = 0.1;

    private readonly PairGrid grid;
    private readonly double[] coefficientsOn;
    private readonly double[] coefficientsFrom;

    /// <summary>From a square table of measured slowdowns.</summary>
    /// <param name="jobTypes">The names of the rows, and of the columns.</param>
    /// <param name="slowdowns">
    /// [job, beside]: the job's time in the pair over its time alone, from 10⁻⁹ to 10⁹. Null is a missing pair, and infinity one that
    /// cannot co-run.
    /// </param>
    public InterferenceMatrix(IEnumerable<string> jobTypes, double?[,] slowdowns)
        : this(GridOf(Names(jobTypes), slowdowns), CoRunCorrection.None, null)
    {
    }

    internal InterferenceMatrix(PairGrid grid, CoRunCorrection correction, double? crossValidatedError)
    {
        (this.grid, Correction, CrossValidatedError, Count) = (grid, correction, crossValidatedError, grid.JobTypes.Count);
        coefficientsOn = new double[Count * Count];
        coefficientsFrom = new double[Count * Count];
        LeastSlowdown = UsualLeastSlowdown;
        for (int cell = 0; cell < coefficientsOn.Length; cell++)
        {
            if (grid.Statuses[cell] is PairStatus.Missing or PairStatus.CannotCoRun) continue;
            coefficientsOn[cell] = coefficientsFrom[cell % Count * Count + cell / Count] = grid.Slowdowns[cell] - 1;
            LeastSlowdown = Math.Min(LeastSlowdown, grid.Slowdowns[cell]);
        }
        IsComplete = !grid.Statuses.Contains(PairStatus.Missing);
        AllCanCoRun = !grid.Statuses.Contains(PairStatus.CannotCoRun);
    }

    /// <summary>The names of the job types. A type's index is its position here.</summary>
    public ImmutableArray<string> JobTypes => grid.JobTypes.Names;

    /// <summary>The number of job types.</summary>
    public int Count { get; }

    /// <summary>Whether no pair is <see cref="PairStatus.Missing"/>.</summary>
    public bool IsComplete { get; }

    /// <summary>Whether no pair is <see cref="PairStatus.CannotCoRun"/>.</summary>
    public bool AllCanCoRun { get; }

    /// <summary>The correction that predictions apply to the sum over pairs.</summary>
    public CoRunCorrection Correction { get; }

    /// <summary>The mean absolute error to expect of the estimated pairs, in percent, or null where it is unknown.</summary>
    public double? CrossValidatedError { get; }

    /// <summary>No prediction falls below this, however many gains add up: 0.1, or the least pair slowdown if that is less.</summary>
    public double LeastSlowdown { get; }

    /// <summary>The slowdown of one job beside another: null where it is missing, and infinite where they cannot co-run.</summary>
    public double? this[string job, string beside] => this[grid.JobTypes.IndexOf(job), grid.JobTypes.IndexOf(beside)];

    /// <inheritdoc cref="this[string, string]"/>
    public double? this[int job, int beside] => StatusOf(job, beside) == PairStatus.Missing ? null : grid.Slowdowns[job * Count + beside];

    /// <summary>From measured or simulated pairs. Repeats of a pair are averaged, and pairs not given are missing.</summary>
    /// <param name="pairs">The pairs.</param>
    /// <param name="jobTypes">The job types in order, so that any other name is an error. Null takes them as they first appear.</param>
    /// <param name="maxJobTypes">The most job types to accept.</param>
    /// <remarks><see cref="CoRunCalibration"/> starts one step earlier, from run times or throughputs.</remarks>
    public static InterferenceMatrix Calibrate(
        IEnumerable<PairSlowdown> pairs, IEnumerable<string>? jobTypes = null, int maxJobTypes = DefaultMaxJobTypes)
    {
        var given = Require.Items(pairs, least: jobTypes is null ? 1 : 0);
        var grid = new PairGrid(Names(jobTypes ?? NamesIn(given).Distinct()), maxJobTypes);
        return new(grid.Set(given, PairStatus.Measured), CoRunCorrection.None, null);
    }

    /// <summary>The index of a job type. An unknown name is an error that lists the nearest known ones.</summary>
    public int IndexOf(string jobType) => grid.JobTypes.IndexOf(jobType);

    /// <summary>Finds the index of a job type, if the matrix has it.</summary>
    public bool TryIndexOf(string jobType, out int index) => grid.JobTypes.TryIndexOf(jobType, out index);

    /// <summary>What is known of one job beside another.</summary>
    public PairStatus StatusOf(string job, string beside) => StatusOf(grid.JobTypes.IndexOf(job), grid.JobTypes.IndexOf(beside));

    /// <inheritdoc cref="StatusOf(string, string)"/>
    public PairStatus StatusOf(int job, int beside) => StatusesOn(job)[Require.InRange(beside, 0, Count - 1)];

    /// <summary>c[i→job] for every type i: what a full load of each adds to this job's slowdown. O(1), with no allocation.</summary>
    /// <remarks>
    /// It is 0 where a pair is missing or cannot co-run, so check <see cref="IsComplete"/> and <see cref="AllCanCoRun"/>.
    /// </remarks>
    public ReadOnlySpan<double> CoefficientsOn(int job) => coefficientsOn.AsSpan(Require.InRange(job, 0, Count - 1) * Count, Count);

    /// <summary>c[job→j] for every type j: what a full load of this job adds to the slowdown of each. O(1), with no allocation.</summary>
    /// <inheritdoc cref="CoefficientsOn" path="/remarks"/>
    public ReadOnlySpan<double> CoefficientsFrom(int job) => coefficientsFrom.AsSpan(Require.InRange(job, 0, Count - 1) * Count, Count);

    /// <summary>The pairs with a given status, row by row.</summary>
    /// <param name="status">Any status but <see cref="PairStatus.Missing"/>, whose pairs have no slowdown.</param>
    public ImmutableArray<PairSlowdown> Pairs(PairStatus status = PairStatus.Measured)
    {
        if (Require.Defined(status) == PairStatus.Missing)
            throw new ArgumentException("Missing pairs have no slowdown to list.", nameof(status));
        return
        [
            .. from cell in Enumerable.Range(0, Count * Count)
               where grid.Statuses[cell] == status
               let job = JobTypes[cell / Count]
               let beside = JobTypes[cell % Count]
               select status == PairStatus.CannotCoRun ? PairSlowdown.CannotCoRun(job, beside) : new(job, beside, grid.Slowdowns[cell]),
        ];
    }

    /// <summary>A copy with more measurements, which replace what was known of their pairs. New names become new job types.</summary>
    /// <param name="pairs">The pairs, such as a few probes of a new job. Repeats are averaged.</param>
    /// <param name="maxJobTypes">The most job types to grow to.</param>
    public InterferenceMatrix WithPairs(IEnumerable<PairSlowdown> pairs, int maxJobTypes = DefaultMaxJobTypes)
    {
        var given = Require.Items(pairs, least: 0);
        var copy = CopyFor(Names(JobTypes.Union(NamesIn(given))), Math.Max(maxJobTypes, Count));
        foreach (var pair in given)
        {
            int job = copy.JobTypes.IndexOf(pair.Job), beside = copy.JobTypes.IndexOf(pair.Beside), size = copy.JobTypes.Count;
            if (copy.Statuses[job * size + beside] == PairStatus.CannotCoRun)
                copy.Statuses[job * size + beside] = copy.Statuses[beside * size + job] = PairStatus.Missing;
        }
        return new(copy.Set(given, PairStatus.Measured), Correction, CrossValidatedError);
    }

    /// <summary>A copy with estimates for pairs that were not measured. <see cref="Complete"/> makes them for you.</summary>
    /// <param name="pairs">The estimates, each of a pair that is missing or estimated.</param>
    /// <param name="crossValidatedError">Their mean absolute error in percent, if it is known.</param>
    public InterferenceMatrix WithEstimates(IEnumerable<PairSlowdown> pairs, double? crossValidatedError = null)
    {
        var given = Require.Items(pairs, least: 0);
        foreach (var pair in given)
        {
            if (!pair.CanCoRun || StatusOf(pair.Job, pair.Beside) is PairStatus.Measured or PairStatus.CannotCoRun)
                throw new ArgumentException($"An estimate must be finite and of a pair not measured, unlike {pair}.", nameof(pairs));
        }
        if (crossValidatedError is double error) Require.NonNegative(error, name: nameof(crossValidatedError));
        return new(Copy().Set(given, PairStatus.Estimated), Correction, crossValidatedError);
    }

    /// <summary>A copy with exactly these job types, in this order. Every pair of a new name is missing.</summary>
    /// <param name="jobTypes">The names to keep or add.</param>
    /// <param name="maxJobTypes">The most job types to grow to.</param>
    public InterferenceMatrix WithJobTypes(IEnumerable<string> jobTypes, int maxJobTypes = DefaultMaxJobTypes) =>
        new(CopyFor(Names(jobTypes), Math.Max(maxJobTypes, Count)), Correction, CrossValidatedError);

    /// <summary>A copy that predicts with another correction, such as one from <see cref="CoRunCorrectionFit"/>.</summary>
    public InterferenceMatrix WithCorrection(CoRunCorrection correction) => new(grid, correction, CrossValidatedError);

    /// <summary>Estimates every pair that was not measured, afresh. <see cref="MatrixCompletion"/> gives the method and its cost.</summary>
    /// <param name="options">The model's size and the sampling.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public MatrixCompletion Complete(
        CompletionOptions? options = null, IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        new(this, options ?? new(), progress, cancellationToken);

    /// <summary>Predicts a mix in which each job fully loads a core of its own. <see cref="CoRunMachine"/> takes any other.</summary>
    /// <param name="jobTypes">The type of each job; a type may repeat.</param>
    /// <exception cref="ArgumentException">The mix has a pair that is missing or cannot co-run.</exception>
    public CoRunPrediction Predict(params IEnumerable<string> jobTypes)
    {
        var types = Require.Items(jobTypes, least: 0);
        return new CoRunMachine(this, Math.Max(types.Length, 1)).Predict(types.Select((type, core) => new CoRunJob(type, core)));
    }

    /// <summary>
    /// One job's slowdown beside others that each fully load a core. It needs only that job's row, not the whole mix's pairs.
    /// </summary>
    /// <param name="job">The job's type.</param>
    /// <param name="beside">The type of each other job; a type may repeat.</param>
    /// <exception cref="ArgumentException">One of the job's pairs is missing or cannot co-run.</exception>
    public double SlowdownOf(string job, params IEnumerable<string> beside)
    {
        var others = Require.Items(beside, least: 0);
        return Corrected(Correction, SumOfCoefficients(job, others), others.Length);
    }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            "Slowdown of each job (row) beside another (column)",
            [new("Job"), .. JobTypes.Select(type => new TableColumn(type, Format: "F3"))],
            JobTypes.Select((type, job) => (TableCell[])[type, .. Enumerable.Range(0, Count).Select(beside => Cell(job, beside))]),
            Notes()),
    ];

    internal double SumOfCoefficients(string job, ImmutableArray<string> beside)
    {
        int row = grid.JobTypes.IndexOf(job);
        return beside.Select(name => grid.JobTypes.IndexOf(name, nameof(beside))).Sum(column =>
            StatusOf(row, column) is PairStatus.Measured or PairStatus.Estimated
                ? CoefficientsOn(row)[column]
                : throw Unusable(row, column));
    }

    internal double Corrected(CoRunCorrection correction, double sumOfCoefficients, int others) =>
        Math.Max(1 + correction.Factor(others, others) * sumOfCoefficients, LeastSlowdown);

    internal ReadOnlySpan<PairStatus> StatusesOn(int job) => grid.Statuses.AsSpan(Require.InRange(job, 0, Count - 1) * Count, Count);

    /// <summary>The error to throw for a pair that is missing or cannot co-run.</summary>
    internal ArgumentException Unusable(int job, int beside) =>
        new(StatusOf(job, beside) == PairStatus.CannotCoRun
            ? $"'{JobTypes[job]}' and '{JobTypes[beside]}' cannot run together."
            : $"The slowdown of {PairSlowdown.Describe(JobTypes[job], JobTypes[beside])} is missing. Measure it, or complete the matrix.");

    internal PairGrid Copy() => CopyFor(grid.JobTypes, Count);

    private PairGrid CopyFor(NameIndex jobTypes, int maxJobTypes)
    {
        var copy = new PairGrid(jobTypes, maxJobTypes);
        var kept = JobTypes.Select((name, old) => (Old: old, New: jobTypes.TryIndexOf(name, out int index) ? index : -1))
            .Where(type => type.New >= 0).ToArray();
        foreach (var job in kept)
        {
            foreach (var beside in kept)
            {
                if (this[job.Old, beside.Old] is double slowdown) copy.Set(job.New, beside.New, slowdown, StatusOf(job.Old, beside.Old));
            }
        }
        return copy;
    }

    internal static NameIndex Names(IEnumerable<string> jobTypes) => new(Require.Items(jobTypes), "job type", nameof(jobTypes));

    private static IEnumerable<string> NamesIn(ImmutableArray<PairSlowdown> pairs) =>
        pairs.Select(pair => pair.Job).Concat(pairs.Select(pair => pair.Beside));

    private static PairGrid GridOf(NameIndex jobTypes, double?[,] slowdowns)
    {
        ArgumentNullException.ThrowIfNull(slowdowns);
        PairGrid.CheckShape(jobTypes, slowdowns);
        int rows = jobTypes.Count;
        var grid = new PairGrid(jobTypes, rows);
        for (int cell = 0; cell < slowdowns.Length; cell++)
        {
            if (slowdowns[cell / rows, cell % rows] is double slowdown) grid.Set(cell / rows, cell % rows, slowdown, PairStatus.Measured);
        }
        return grid;
    }

    private TableCell Cell(int job, int beside) => StatusOf(job, beside) == PairStatus.CannotCoRun ? "never" : (TableCell)this[job, beside];

    private IEnumerable<string> Notes()
    {
        int missing = grid.Statuses.AsSpan().Count(PairStatus.Missing), estimated = grid.Statuses.AsSpan().Count(PairStatus.Estimated);
        string error = CrossValidatedError is null ? "" : Invariant($", with a cross-validated error of {CrossValidatedError:F1}%");
        if (missing > 0) yield return Invariant($"Missing: {missing} of {Count * Count} cells.");
        if (estimated > 0) yield return Invariant($"Estimated: {estimated} of {Count * Count} cells{error}.");
        if (!AllCanCoRun) yield return "Pairs marked 'never' cannot run together.";
        if (Correction.Parameter != 0) yield return $"Correction: {Correction}.";
    }
}
