using PerfModels.Bfo;

namespace PerfModels.Formats;

/// <summary>Gathers the pairs of a file into a matrix, and refuses a pair that is given twice with different values.</summary>
internal sealed class PairCollector(DelimitedTable table)
{
    public const string Never = "never";

    private static readonly string[] NeverMarks = [Never, "inf", "infinity", "∞"];

    private readonly OrderedDictionary<(string Job, string Beside, string? Run), (PairSlowdown Pair, bool IsEstimate, int Row)> pairs = [];

    /// <summary>A cell as a slowdown: null where it is missing, and infinity where the pair cannot co-run.</summary>
    public static double? Slowdown(DelimitedColumn column, int row) =>
        NeverMarks.Contains(column.TextOrNull(row), StringComparer.OrdinalIgnoreCase) ? double.PositiveInfinity
        : column.NumberOrNull(row) is not double value ? null
        : value > 0 ? value
        : throw column.Error(row, Invariant($"The slowdown is {value}; it must be above 0, with 1 for no effect, or '{Never}'."));

    public void Add(int row, string job, string beside, double slowdown, string? run = null, bool isEstimate = false)
    {
        var pair = table.Input.Build(
            table.LineOf(row),
            () => double.IsPositiveInfinity(slowdown) ? PairSlowdown.CannotCoRun(job, beside) : new(job, beside, slowdown));
        if (pairs.TryAdd((job, beside, run), (pair, isEstimate, row))) return;
        var first = pairs[(job, beside, run)];
        if (first.Pair == pair && first.IsEstimate == isEstimate) return;
        throw table.Error(row, Invariant(
            $"'{job}' beside '{beside}' is {Show(slowdown)} here, and {Show(first.Pair.Slowdown)} on line {table.LineOf(first.Row)}. ")
            + "Delete one or, in a list of pairs, number the repeats in a column called 'run'.");

        static string Show(double slowdown) => double.IsFinite(slowdown) ? Invariant($"{slowdown}") : $"'{Never}'";
    }

    public InterferenceMatrix ToMatrix(IReadOnlyList<string> jobTypes, int maxJobTypes)
    {
        var byKind = pairs.Values.ToLookup(entry => entry.IsEstimate, entry => entry.Pair);
        var matrix = InterferenceMatrix.Calibrate(byKind[false], jobTypes, maxJobTypes);
        foreach (var (pair, _, row) in pairs.Values.Where(entry => entry.IsEstimate))
        {
            if (!pair.CanCoRun || matrix.StatusOf(pair.Job, pair.Beside) != PairStatus.Missing)
                throw table.Error(row, "An estimate must be a finite slowdown of a pair that was not measured.");
        }
        return byKind.Contains(true) ? matrix.WithEstimates(byKind[true]) : matrix;
    }
}
