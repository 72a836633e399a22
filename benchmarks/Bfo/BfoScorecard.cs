using PerfModels.Bfo;
using PerfModels.Formats;
using PerfModels.Numerics;
using PerfModels.Scaling;

namespace PerfModels.Benchmarks;

/// <summary>Completion and larger mixes on measured co-runs, scaling laws on measured curves, and the cost of a prediction.</summary>
internal sealed class BfoScorecard : IScorecardArea
{
    private const int Masks = 30;
    private const double Visible = 0.3;

    // Cross-validation reports on the estimates and does not change them, so these are the default estimates.
    private static readonly CompletionOptions Defaults = new() { Folds = 0 };

    public string Name => "bfo";

    public void Measure()
    {
        MeasureSpeed();
        if (Scorecard.DataFor("bfo.completion.*", "samples/corun") is string folder) MeasureCompletion(folder);
        if (Scorecard.DataFor("bfo.threeway.* and bfo.fourway.*", "samples/corun/raspberrypi_1_to_3_corunners.csv") is string path)
        {
            MeasureMixes("pi4", CoRunSamples.Series(path, "pi4"));
            MeasureMixes("pi3_read", CoRunSamples.Series(path, "pi3", "read"));
            MeasureMixes("pi3_write", CoRunSamples.Series(path, "pi3", "write"));
        }
        if (Scorecard.DataFor("bfo.scaling.*", "samples/scaling/loghin_runtime_by_threads.csv") is string curves) MeasureScaling(curves);
    }

    private static void MeasureSpeed()
    {
        RandomMix small = new(128), large = new(1280);
        Scorecard.CheckAgreement("Throughput of 128 cores", small.DoubleSum(), small.Predict(), 1e-10);
        Scorecard.CheckAgreement("Throughput of 1,280 cores", large.DoubleSum(), large.Predict(), 1e-10);
        Scorecard.Print("bfo.cores.growth", Timing.Ratio(() => large.Predict(), () => small.Predict(), calls: 50));
        Scorecard.Print("bfo.bytes", Allocation.BytesPerCall(() => large.Predict()));
        Scorecard.Print("bfo.cores.nanoseconds_per_job", 1e9 * Timing.BestSeconds(() => large.Predict(), calls: 50) / 1280);
        Scorecard.Print("bfo.cores.speedup", Timing.Ratio(() => large.DoubleSum(), () => large.Predict(), calls: 3));
    }

    private static void MeasureCompletion(string folder)
    {
        foreach (var (file, machine, matrix) in CoRunSamples.Matrices(folder))
        {
            if (machine == "aris-nas") MeasureCompletion("nas", CoRunSamples.FullPart(matrix));
            MeasureCompletion(file == "fairco2" && machine == "xeon-6240r" ? file : $"{file}.{machine.Replace(' ', '_')}", matrix);
            if (file == "fairco2" && machine == "xeon-6240r") MeasureSuggestions(file, matrix);
        }
    }

    private static void MeasureCompletion(string name, InterferenceMatrix truth)
    {
        var trials = (
            from seed in Enumerable.Range(0, Masks)
            let seen = CoRunSamples.Mask(truth, Visible, seed)
            let hidden = CoRunSamples.Hidden(truth, seen)
            where hidden.Length > 0 && !seen.Pairs().IsEmpty
            let completion = seen.Complete(Defaults)
            let mean = seen.Pairs().Average(pair => pair.Slowdown)
            select (
                Error: CoRunSamples.Error(truth, completion.Matrix),
                Baseline: CoRunSamples.Error(hidden, _ => mean),
                Coverage: hidden.Average(pair => completion.IntervalOf(pair.Job, pair.Beside).Contains(pair.Slowdown) ? 100 : 0))).ToList();
        if (trials.Count == 0)
        {
            Scorecard.Skip($"bfo.completion.{name}.*", "the matrix has too few pairs to hide some.");
            return;
        }
        Scorecard.Print($"bfo.completion.{name}.error", trials.Average(trial => trial.Error));
        Scorecard.Print($"bfo.completion.{name}.global_mean", trials.Average(trial => trial.Baseline));
        Scorecard.Print($"bfo.completion.{name}.coverage", trials.Average(trial => trial.Coverage));
    }

    // From 15% of the pairs, as many again are measured in one batch.
    private static void MeasureSuggestions(string name, InterferenceMatrix truth)
    {
        int batch = (int)Math.Round(Visible / 2 * truth.Count * (truth.Count + 1) / 2);
        List<(double Suggested, double Random)> errors = [];
        for (int seed = 0; seed < Masks; seed++)
        {
            var seen = CoRunSamples.Mask(truth, Visible / 2, seed);
            var suggested = seen.Complete(Defaults).SuggestPairs(batch);
            errors.Add((ErrorAfter(suggested), ErrorAfter(CoRunSamples.RandomPairs(truth, seen, batch, seed))));

            double ErrorAfter(IEnumerable<(string, string)> pairs) =>
                CoRunSamples.Error(truth, seen.WithPairs(CoRunSamples.Measure(truth, pairs)).Complete(Defaults).Matrix);
        }
        Scorecard.Print($"bfo.suggestion.{name}.error", errors.Average(error => error.Suggested));
        Scorecard.Print($"bfo.suggestion.{name}.random", errors.Average(error => error.Random));
    }

    private static void MeasureMixes(string name, (InterferenceMatrix Pairs, MixSlowdown[] Mixes) series)
    {
        var byNeighbors = series.Mixes.ToLookup(mix => mix.Beside.Length);
        foreach (var (key, mixes) in new (string, MixSlowdown[])[] { ("threeway", [.. byNeighbors[2]]), ("fourway", [.. byNeighbors[3]]) })
        {
            Scorecard.Print($"bfo.{key}.{name}.error", CoRunSamples.Error(series.Pairs, mixes));
            Scorecard.Print(
                $"bfo.{key}.{name}.no_slowdown", mixes.Average(mix => Math.Abs(ErrorMeasures.PercentageError(mix.Slowdown, 1))));
        }
        foreach (var form in Enum.GetValues<CoRunCorrectionForm>())
        {
            string key = form == CoRunCorrectionForm.HigherOrder ? "higher_order" : "logarithmic";
            var fit = CoRunCorrectionFit.Fit(series.Pairs, series.Mixes, form);
            Scorecard.Print($"bfo.{key}.{name}.parameter", fit.Parameter.Value);
            if (fit.CrossValidatedError is double error) Scorecard.Print($"bfo.{key}.{name}.error", error);
        }
    }

    // Each law sees the lower half of a curve's thread counts, and predicts the upper half.
    private static void MeasureScaling(string path)
    {
        var table = DelimitedTable.Read(path);
        double[] threads = table.Column("threads").Numbers(), times = table.Column("time_s").Numbers();
        List<(string Law, double Error)> errors = [];
        string[] machines = table.Column("machine").Texts(), programs = table.Column("program").Texts();
        foreach (var curve in Enumerable.Range(0, table.RowCount).GroupBy(row => (machines[row], programs[row])))
        {
            int[] rows = [.. curve.OrderBy(row => threads[row])], seen = rows[..(rows.Length / 2)], hidden = rows[seen.Length..];
            if (seen.Length < 4) continue;
            var comparison =
                ScalingComparison.Fit(ScalingData.FromTimes([.. seen.Select(row => threads[row])], [.. seen.Select(row => times[row])]));
            errors.Add(("chosen", Error(comparison.Best)));
            errors.AddRange(comparison.Fits.Select(fit => (fit.Law.Kind.ToString().ToLowerInvariant(), Error(fit))));

            double Error(ScalingFit fit) => ErrorMeasures.MeanAbsolutePercentageError(
                [.. hidden.Select(row => times[row])], [.. hidden.Select(row => fit.Predict(threads[row]).Time)]);
        }
        foreach (var law in errors.GroupBy(entry => entry.Law).OrderBy(law => law.Key, StringComparer.Ordinal))
            Scorecard.Print($"bfo.scaling.{law.Key}.error", law.Average(entry => entry.Error));
    }
}
