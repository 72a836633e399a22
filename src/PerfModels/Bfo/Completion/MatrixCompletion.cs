using MathNet.Numerics.Random;
using PerfModels.Numerics;

namespace PerfModels.Bfo;

/// <summary>
/// A matrix with its unmeasured pairs estimated from the measured ones, and how far to trust them. Immutable and thread-safe.
/// </summary>
/// <remarks>
/// A log slowdown is modelled as the job's sensitivity, plus its neighbour's pressure, plus their product, plus a few factors.
/// An estimate is the mean over a Gibbs sampler's draws, after the Bayesian matrix factorisation of Salakhutdinov and Mnih (2008).
/// Time grows with the measured cells times the sweeps, plus the unmeasured cells. Whether a pair can co-run is not inferred.
/// </remarks>
public sealed class MatrixCompletion : TabularResult
{
    private const int FewestPairsToValidate = 4, FewCells = 4, MostCandidates = 400;

    // The 95th percentiles of the normal distribution, and of Student's t with the noise's four degrees of freedom.
    private const double NormalReach = 1.645, NoiseReach = 2.132;

    // The model takes its scale from the measured cells, and one or two that happen to agree show none. So intervals also allow for
    // this spread of log slowdowns, usual among CPU jobs, over the number of cells. It soon stops mattering.
    private const double UsualSpread = 0.2;

    private readonly LowRankPosterior posterior;
    private readonly int seed;
    private readonly double unseenSpread;

    internal MatrixCompletion(
        InterferenceMatrix matrix, CompletionOptions options, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        var cells = MeasuredCells(matrix);
        if (cells.Length == 0) throw new InvalidOperationException("The matrix has no measured pair from which to estimate the others.");
        double updates = ((double)cells.Length + matrix.Count) * (options.Rank + 1) * options.Sweeps * (options.Folds + 1.0);
        if (updates > options.MaxUpdates)
            throw new LimitExceededException("updates", updates, options.MaxUpdates, "Lower Folds, or raise CompletionOptions.MaxUpdates.");

        (seed, unseenSpread) = (options.Seed, UsualSpread / cells.Length);
        posterior = new(cells, matrix.Count, options, cancellationToken);
        (CrossValidatedError, BaselineError) = CrossValidate(cells, matrix.Count, options, progress, cancellationToken);
        Matrix = new(Filled(matrix, cancellationToken), matrix.Correction, CrossValidatedError);
        Warnings = HasEstimates ? [.. Doubts(cells, options)] : [];
        progress?.Report(1);
    }

    /// <summary>The matrix with no missing pair. Measured pairs, and those that cannot co-run, are as they were.</summary>
    public InterferenceMatrix Matrix { get; }

    /// <summary>The mean absolute error, in percent, on pairs held out in both directions; null with no folds or under 4 pairs.</summary>
    public double? CrossValidatedError { get; }

    /// <summary>The same error for a guess of the mean measured slowdown everywhere: what completion has to beat.</summary>
    public double? BaselineError { get; }

    /// <summary>Reasons to doubt the estimates, as sentences.</summary>
    public ImmutableArray<string> Warnings { get; }

    private bool HasEstimates => Enumerable.Range(0, Matrix.Count).Any(job => Matrix.StatusesOn(job).Contains(PairStatus.Estimated));

    /// <summary>Where the model expects nine in ten measured slowdowns of an estimated pair. For any other pair, its one value.</summary>
    public ValueRange IntervalOf(string job, string beside)
    {
        int row = Matrix.IndexOf(job), column = Matrix.IndexOf(beside);
        if (!IsEstimated(row, column) && Matrix[row, column] is double known) return new(known, known);
        var (mean, variance) = posterior.Moments(row, column);
        variance += unseenSpread * unseenSpread;
        double reach = Math.Sqrt(NormalReach * NormalReach * variance + NoiseReach * NoiseReach * posterior.NoiseVariances[row]);
        return new(LowRankPosterior.SlowdownOf(mean - reach), LowRankPosterior.SlowdownOf(mean + reach));
    }

    /// <summary>The pairs to measure next, best first: those that would tell most about all the estimated ones.</summary>
    /// <param name="count">How many to suggest, up to 400. There are fewer if fewer are unmeasured.</param>
    /// <param name="involving">Only suggest pairs with this job type, to probe a new one; null allows any.</param>
    /// <remarks>One run of a pair measures both directions. Of more than 400 unmeasured pairs, a seeded sample is weighed.</remarks>
    public ImmutableArray<(string Job, string Beside)> SuggestPairs(int count = 1, string? involving = null)
    {
        Require.InRange(count, 0, MostCandidates);
        var types = Enumerable.Range(0, Matrix.Count);
        (int Job, int Beside)[] pairs =
        [
            .. from job in involving is null ? types : [Matrix.IndexOf(involving)]
               from beside in involving is null ? types.Skip(job) : types
               where IsEstimated(job, beside) || IsEstimated(beside, job)
               select (job, beside),
        ];
        if (pairs.Length > MostCandidates) new Xoshiro256StarStar(seed, threadSafe: false).Shuffle(pairs);
        var picks = new PairChooser(posterior, pairs.Take(MostCandidates), IsEstimated).Picks().Take(count);
        return [.. picks.Select(pair => (Matrix.JobTypes[pair.Job], Matrix.JobTypes[pair.Beside]))];
    }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables()
    {
        var table = Matrix.ToTables()[0];
        string[] baseline = BaselineError is null || !HasEstimates
            ? []
            : [Invariant($"Guessing the mean slowdown gives an error of {BaselineError:F1}%.")];
        return [new(table.Title, table.Columns, table.Rows.Select(row => row.ToArray()), [.. table.Notes, .. baseline, .. Warnings])];
    }

    private static MeasuredCell[] MeasuredCells(InterferenceMatrix matrix) =>
        [.. matrix.Pairs().Select(pair => new MeasuredCell(matrix.IndexOf(pair.Job), matrix.IndexOf(pair.Beside), pair.Slowdown))];

    private static (double? Model, double? Baseline) CrossValidate(
        MeasuredCell[] cells, int jobTypes, CompletionOptions options, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        var pairs = cells.Select(Unordered).Distinct().ToArray();
        if (options.Folds == 0 || pairs.Length < FewestPairsToValidate) return (null, null);
        new Xoshiro256StarStar(options.Seed, threadSafe: false).Shuffle(pairs);
        var foldOf = pairs.Index().ToDictionary(pair => pair.Item, pair => Invariant($"fold {pair.Index % options.Folds}"));
        double[] measured = [.. cells.Select(cell => cell.Slowdown)];
        string[] folds = [.. cells.Select(cell => foldOf[Unordered(cell)])];
        return (
            CrossValidation.Run(measured, folds, Estimates, options.Folds, progress, cancellationToken).MeanAbsolutePercentageError,
            CrossValidation.Run(measured, folds, Means, options.Folds, null, cancellationToken).MeanAbsolutePercentageError);

        double[] Estimates(int[] training, int[] heldOut)
        {
            var posterior = new LowRankPosterior([.. training.Select(i => cells[i])], jobTypes, options, cancellationToken);
            return [.. heldOut.Select(i => posterior.Slowdown(cells[i].Job, cells[i].Beside))];
        }

        double[] Means(int[] training, int[] heldOut) => [.. Enumerable.Repeat(training.Average(i => measured[i]), heldOut.Length)];

        static (int, int) Unordered(MeasuredCell cell) => (Math.Min(cell.Job, cell.Beside), Math.Max(cell.Job, cell.Beside));
    }

    private PairGrid Filled(InterferenceMatrix matrix, CancellationToken cancellationToken)
    {
        var grid = matrix.Copy();
        for (int job = 0; job < matrix.Count; job++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            for (int beside = 0; beside < matrix.Count; beside++)
            {
                if (matrix.StatusOf(job, beside) is PairStatus.Missing or PairStatus.Estimated)
                    grid.Set(job, beside, posterior.Slowdown(job, beside), PairStatus.Estimated);
            }
        }
        return grid;
    }

    private bool IsEstimated(int job, int beside) => Matrix.StatusOf(job, beside) == PairStatus.Estimated;

    private IEnumerable<string> Doubts(MeasuredCell[] cells, CompletionOptions options)
    {
        if (CrossValidatedError is null && options.Folds > 0) yield return "Too few pairs were measured to cross-validate.";
        if (CrossValidatedError > BaselineError + 1e-9) yield return "The estimates are no better than the mean. Measure more pairs.";
        if (!Matrix.AllCanCoRun) yield return "Some pairs cannot co-run. Every estimated pair is assumed to be able to.";

        var measured = cells.SelectMany(cell => new[] { cell.Job, cell.Beside }).CountBy(type => type).ToDictionary();
        string[] thin =
        [
            .. Matrix.JobTypes.Where((_, type) =>
                measured.GetValueOrDefault(type) < FewCells && Matrix.StatusesOn(type).Contains(PairStatus.Estimated)),
        ];
        if (thin.Length > 0) yield return $"Little is known of {Wording.Names(thin)}: under two pairs each were measured.";
    }
}
