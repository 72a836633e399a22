using PerfModels.Bfo;

namespace PerfModels.Placement;

/// <summary>Interference matrices as a cost model: the sum over pairs, with the worst assumed of whatever is not known.</summary>
/// <remarks>It gives what <see cref="CoRunMachine"/> does, which refuses missing pairs and has no row for an unprofiled job.</remarks>
internal sealed class MatrixCost : IPlacementCostModel
{
    // With nothing measured, two jobs are taken to run no faster together than in turn.
    private const double CoefficientWithoutData = 1;

    private readonly double[][] near;
    private readonly double[][]? far;
    private readonly CoRunCorrection nearCorrection, farCorrection;
    private readonly double least;

    public MatrixCost(InterferenceMatrix matrix, InterferenceMatrix? acrossDomains)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        (JobTypes, near, nearCorrection) = (matrix.JobTypes, Coefficients(matrix), matrix.Correction);
        least = Math.Min(matrix.LeastSlowdown, acrossDomains?.LeastSlowdown ?? 1);
        if (acrossDomains is not null)
            (far, farCorrection) = (Coefficients(acrossDomains.WithJobTypes(JobTypes)), acrossDomains.Correction);
        else if (!matrix.AllCanCoRun) far = Array.ConvertAll(near, row => Array.ConvertAll(row, cell => double.IsFinite(cell) ? 0 : cell));
    }

    public ImmutableArray<string> JobTypes { get; }

    public static IEnumerable<string> Doubts(InterferenceMatrix matrix, InterferenceMatrix? acrossDomains)
    {
        foreach (var one in new[] { matrix, acrossDomains?.WithJobTypes(matrix.JobTypes) }.OfType<InterferenceMatrix>())
        {
            if (!one.IsComplete) yield return "Some pairs are missing, and the worst is assumed of them. Complete the matrix.";
            if (Enumerable.Range(0, one.Count).Any(job => one.StatusesOn(job).Contains(PairStatus.Estimated)))
                yield return "Some pairs are estimated, not measured.";
        }
    }

    public void Predict(ReadOnlySpan<RunningJob> jobs, Span<double> slowdowns)
    {
        for (int first = 0, end = 0; first < jobs.Length; first = end)
        {
            while (end < jobs.Length && jobs[end].Domain == jobs[first].Domain) end++;
            int inside = end - first - 1, outside = jobs.Length - inside - 1;
            double nearFactor = nearCorrection.Factor(inside, inside), farFactor = farCorrection.Factor(outside, outside);
            for (int i = first; i < end; i++)
            {
                if (i > first && jobs[i].Type == jobs[i - 1].Type)
                {
                    slowdowns[i] = slowdowns[i - 1];
                    continue;
                }
                int row = jobs[i].Type + 1;
                double within = Sum(near[row], jobs[first..i]) + Sum(near[row], jobs[(i + 1)..end]);
                double across = far is null ? 0 : Sum(far[row], jobs[..first]) + Sum(far[row], jobs[end..]);
                slowdowns[i] = double.IsFinite(within + across)
                    ? double.MaxNative(1 + nearFactor * within + farFactor * across, least)
                    : double.PositiveInfinity;
            }
        }
    }

    /// <summary>The slowdowns with one more job, the newcomer's last, by adding its pairs to those that are known. O(residents).</summary>
    /// <returns>False where the model is not a plain sum: under a correction, at the floor, or with a pair that cannot co-run.</returns>
    public bool TryAdd(NodeMix mix, int type, int domain, Span<double> after)
    {
        if (nearCorrection.Parameter != 0 || farCorrection.Parameter != 0) return false;
        var jobs = mix.Running;
        var before = mix.Slowdowns;
        double perSpeed = 1 / mix.Type.Speed, floor = least * perSpeed, own = 1;
        for (int i = 0; i < jobs.Length; i++)
        {
            var pairs = jobs[i].Domain == domain ? near : far;
            double harm = pairs is null ? 0 : pairs[jobs[i].Type + 1][type + 1];
            own += pairs is null ? 0 : pairs[type + 1][jobs[i].Type + 1];
            after[i] = before[i] + harm * perSpeed;
            if (!NodeMix.Exceeds(double.MinNative(before[i], after[i]), floor)) return false;
        }
        after[^1] = own * perSpeed;
        return double.IsFinite(own) && own > least;
    }

    private static double Sum(double[] row, ReadOnlySpan<RunningJob> others)
    {
        double sum = 0;
        foreach (ref readonly var other in others) sum += row[other.Type + 1];
        return sum;
    }

    // Row and column 0 stand for an unprofiled job, so a type's index here is one more than in the matrix.
    private static double[][] Coefficients(InterferenceMatrix matrix)
    {
        int size = matrix.Count + 1;
        double?[] worstOn = new double?[size], worstFrom = new double?[size];
        for (int job = 1; job < size; job++)
        {
            for (int beside = 1; beside < size; beside++)
            {
                if (Known(job, beside) is double cell && double.IsFinite(cell))
                    (worstOn[job], worstFrom[beside]) = (Worse(worstOn[job], cell), Worse(worstFrom[beside], cell));
            }
        }
        double worst = worstOn.Max() ?? CoefficientWithoutData;
        var all = Enumerable.Range(0, size);
        return [.. all.Select(job => all.Select(beside => Known(job, beside) ?? Assumed(job, beside)).ToArray())];

        double? Known(int job, int beside) => job == 0 || beside == 0 ? null : matrix[job - 1, beside - 1] - 1;

        double Assumed(int job, int beside) => Math.Max(Worse(worstOn[job], worstFrom[beside]) ?? worst, 0);

        static double? Worse(double? a, double? b) => a is null || b > a ? b : a;
    }
}
