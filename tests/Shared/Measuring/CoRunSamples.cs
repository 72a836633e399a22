using MathNet.Numerics.Random;
using PerfModels.Bfo;
using PerfModels.Formats;
using PerfModels.Numerics;

namespace PerfModels.Testing;

/// <summary>The measured co-runs in the outside data, and the ways in which tests and the scorecard hide parts of them.</summary>
internal static class CoRunSamples
{
    /// <summary>Every matrix in every list of pairs in the folder.</summary>
    public static IEnumerable<(string File, string Machine, InterferenceMatrix Matrix)> Matrices(string folder) =>
        from path in Directory.GetFiles(folder, "*_pairs.csv").Order(StringComparer.Ordinal)
        from machine in DelimitedTable.Read(path).FindColumn("machine")?.Texts().Distinct().Cast<string?>() ?? [null]
        let matrix = InterferenceCsv.Read(path, new() { Machine = machine })
        select (Path.GetFileName(path)[..^"_pairs.csv".Length], machine ?? "all", matrix);

    /// <summary>Drops the job type with most missing pairs until none is missing.</summary>
    public static InterferenceMatrix FullPart(InterferenceMatrix matrix)
    {
        while (!matrix.IsComplete) matrix = matrix.WithJobTypes(matrix.JobTypes.Remove(matrix.JobTypes.OrderByDescending(Missing).First()));
        return matrix;

        int Missing(string job) => matrix.JobTypes.Count(other => matrix[job, other] is null || matrix[other, job] is null);
    }

    /// <summary>Keeps each unordered pair, in both directions, with the given probability. A job beside itself is a pair too.</summary>
    public static InterferenceMatrix Mask(InterferenceMatrix matrix, double probability, int seed)
    {
        var random = new Xoshiro256StarStar(seed, threadSafe: false);
        var kept = new double?[matrix.Count, matrix.Count];
        for (int a = 0; a < matrix.Count; a++)
        {
            for (int b = a; b < matrix.Count; b++)
            {
                if (random.NextDouble() < probability) (kept[a, b], kept[b, a]) = (matrix[a, b], matrix[b, a]);
            }
        }
        return new(matrix.JobTypes, kept);
    }

    /// <summary>The measured pairs of <paramref name="truth"/> that <paramref name="seen"/> has not measured.</summary>
    public static PairSlowdown[] Hidden(InterferenceMatrix truth, InterferenceMatrix seen) =>
        [.. truth.Pairs().Where(pair => seen.StatusOf(pair.Job, pair.Beside) is PairStatus.Missing or PairStatus.Estimated)];

    /// <summary>Some of the hidden pairs, each in one direction only.</summary>
    public static IEnumerable<(string Job, string Beside)> RandomPairs(
        InterferenceMatrix truth, InterferenceMatrix seen, int count, int seed)
    {
        var pairs = Hidden(truth, seen).Where(pair => truth.IndexOf(pair.Job) <= truth.IndexOf(pair.Beside)).ToArray();
        new Xoshiro256StarStar(seed, threadSafe: false).Shuffle(pairs);
        return pairs.Take(count).Select(pair => (pair.Job, pair.Beside));
    }

    /// <summary>Both directions of the given pairs.</summary>
    public static PairSlowdown[] Measure(InterferenceMatrix truth, IEnumerable<(string Job, string Beside)> pairs) =>
        [.. truth.Pairs().Where(pair => pairs.Contains((pair.Job, pair.Beside)) || pairs.Contains((pair.Beside, pair.Job)))];

    /// <summary>The mean absolute error of a completed matrix on its estimated pairs, in percent.</summary>
    public static double Error(InterferenceMatrix truth, InterferenceMatrix completed) =>
        Error(Hidden(truth, completed), pair => completed[pair.Job, pair.Beside] ?? double.NaN);

    public static double Error(PairSlowdown[] pairs, Func<PairSlowdown, double> predict) =>
        ErrorMeasures.MeanAbsolutePercentageError([.. pairs.Select(pair => pair.Slowdown)], [.. pairs.Select(predict)]);

    /// <summary>One machine of a table of a victim beside several copies of an aggressor. Each input size is a job of its own.</summary>
    public static (InterferenceMatrix Pairs, MixSlowdown[] Mixes) Series(string path, string machine, string aggressorPrefix = "")
    {
        var table = DelimitedTable.Read(path);
        MixSlowdown[] runs =
        [
            .. from row in Enumerable.Range(0, table.RowCount)
               let aggressor = table.Column("aggressor").Text(row)
               where table.Column("machine").Text(row) == machine && aggressor.StartsWith(aggressorPrefix, StringComparison.Ordinal)
               select new MixSlowdown(
                   $"{table.Column("victim").Text(row)}-{table.Column("input_size").Text(row)}",
                   Enumerable.Repeat(aggressor, (int)table.Column("aggressor_count").Number(row)),
                   table.Column("slowdown").Number(row)),
        ];
        var pairs = runs.Where(run => run.Beside.Length == 1).Select(run => new PairSlowdown(run.Job, run.Beside[0], run.Slowdown));
        return (InterferenceMatrix.Calibrate(pairs), [.. runs.Where(run => run.Beside.Length > 1)]);
    }

    /// <summary>The mean absolute error of a matrix on measured mixes, in percent.</summary>
    public static double Error(InterferenceMatrix matrix, MixSlowdown[] mixes) =>
        ErrorMeasures.MeanAbsolutePercentageError(
            [.. mixes.Select(mix => mix.Slowdown)], [.. mixes.Select(mix => matrix.SlowdownOf(mix.Job, mix.Beside))]);
}
