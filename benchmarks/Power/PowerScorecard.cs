using System.Globalization;
using PerfModels.Numerics;
using PerfModels.Power;

namespace PerfModels.Benchmarks.Power;

internal sealed class PowerScorecard : IScorecardArea
{
    private const int Steps = 8;

    private static readonly PowerFitOptions Default = new() { Events = [.. PowerData.PowmonEvents], MaxFolds = 0 };

    // Debian's statsmodels belongs to the system's Python, which need not be the first on the path.
    private static readonly string[] Pythons = ["/usr/bin/python3", "python3"];

    public string Name => "power";

    public void Measure()
    {
        if (Scorecard.DataFor("power.*.error and power.selection.speedup", "samples/power") is string folder)
        {
            WorkloadRun[] first = PowerData.Read(folder, "powmon-A15-2160"), second = PowerData.Read(folder, "gemstone-A15-621");
            Accuracy("power", first, second, Default);
            Selection(folder);
            Accuracy("power.published", first, second, Default with { Form = PowerForm.Powmon, Loss = RegressionLoss.SquaredError });
            Accuracy("power.compact", first, second, Default with { Form = PowerForm.Compact });
            OtherMachines(folder);
        }
        Prediction();
    }

    private static void Accuracy(string prefix, WorkloadRun[] first, WorkloadRun[] second, PowerFitOptions options)
    {
        WorkloadRun[][] sets = [first, second];
        Scorecard.Print($"{prefix}.workload_out.error", sets.Max(runs => HeldOut(runs, PowerHoldOut.Workload, options)));
        Scorecard.Print($"{prefix}.frequency_out.error", sets.Max(runs => HeldOut(runs, PowerHoldOut.Frequency, options)));
        Scorecard.Print($"{prefix}.top_frequency_out.error", sets.Max(runs => TopFrequencyOut(runs, options)));
        Scorecard.Print(
            $"{prefix}.other_board.error", PowerModel.Fit(first, options).Model.Predict(second).MeanAbsolutePercentageError ?? double.NaN);
    }

    private static double HeldOut(WorkloadRun[] runs, PowerHoldOut holdOut, PowerFitOptions options) =>
        PowerModel.CrossValidate(runs, holdOut, options).MeanAbsolutePercentageError;

    private static double TopFrequencyOut(WorkloadRun[] runs, PowerFitOptions options)
    {
        var result = PowerModel.CrossValidate(runs, PowerHoldOut.Frequency, options);
        double? top = runs.Max(run => run.Point.Frequency);
        return Enumerable.Range(0, runs.Length).Where(row => runs[row].Point.Frequency == top)
            .Average(row => Math.Abs(ErrorMeasures.PercentageError(result.Measured[row], result.Predicted[row])));
    }

    // The default was not chosen on these.
    private static void OtherMachines(string folder)
    {
        (string Key, string Set)[] sets =
            [("cbench", "xu3-A15-cbench"), ("parsec", "xu3-A15-parsec"), ("leon3", "leon3-beebs"), ("xeon", "xeon-e5-2683v4")];
        foreach (var (key, set) in sets)
        {
            var runs = PowerData.Read(folder, set);
            Scorecard.Print($"power.{key}.workload_out.error", HeldOut(runs, PowerHoldOut.Workload, new()));
            Scorecard.Print($"power.{key}.ols.workload_out.error", OrdinaryLeastSquares(runs));
            Scorecard.Print($"power.{key}.selected.workload_out.error", EventSelection.Run(runs).Fit.CrossValidatedError ?? double.NaN);
        }
    }

    // An intercept for each frequency, and rate · V² for each event.
    private static double OrdinaryLeastSquares(WorkloadRun[] runs)
    {
        var levels = runs.Select(run => run.Point.Frequency).Distinct().Skip(1)
            .Select((level, k) => new DataSeries($"level {k}", [.. runs.Select(run => run.Point.Frequency == level ? 1.0 : 0)]));
        var events = runs[0].Rates.Events
            .Select(name => new DataSeries(name, [.. runs.Select(run => run.Rates[name] * Math.Pow(run.Point.Voltage ?? 1, 2))]));
        double[] power = [.. runs.Select(run => run.Power ?? 0)];
        return LeastSquares.CrossValidate([.. levels, .. events], power, runs.Select(run => run.Workload), new() { DropCollinear = true })
            .MeanAbsolutePercentageError;
    }

    private static void Selection(string folder)
    {
        if (Array.Find(Pythons, python => Baseline.Succeeds(python, "-c", "import statsmodels.api")) is not string python)
        {
            Scorecard.Skip("power.selection.speedup", "install statsmodels (Debian: python3-statsmodels).");
            return;
        }
        var (candidates, response) = PowerData.HiFiveStepwise(folder);
        string data = Path.Combine(AppContext.BaseDirectory, "baseline-stepwise.txt");
        File.WriteAllLines(data, response.Select((y, row) =>
            string.Join(' ',
                candidates.Select(one => one.Values[row]).Prepend(y).Select(value => value.ToString("R", CultureInfo.InvariantCulture)))));

        ForwardSelectionOptions options = new() { MaxSteps = Steps, MaxPValue = 1 };
        Timing.WarmUp(() => Select());
        var (theirs, ours) = Timing.BestInTurns(Statsmodels, () => Timing.BestSeconds(() => Select()), turns: 3);
        Scorecard.Print("power.selection.speedup", theirs / ours);
        Scorecard.Print("power.selection.milliseconds", 1e3 * ours);

        ForwardSelectionResult Select() => ForwardSelection.Run(candidates, response, options);

        double Statsmodels()
        {
            string[][] lines = Baseline.Run(python, Baseline.PathOf("stepwise.py"), data, Steps.ToString(CultureInfo.InvariantCulture));
            foreach (var (k, step) in Select().Steps.Index())
            {
                Scorecard.CheckAgreement("The candidate chosen", Parse(lines[k + 1][1]), step.Candidate, relative: 0);
                Scorecard.CheckAgreement("R²", Parse(lines[k + 1][2]), step.RSquared, 1e-9);
            }
            return Parse(lines[0][1]);
        }

        static double Parse(string word) => double.Parse(word, CultureInfo.InvariantCulture);
    }

    private static void Prediction()
    {
        var suite = new PowerBenchmarks();
        Scorecard.Print("power.bytes", Allocation.BytesPerCall(() => _ = suite.Predict() + suite.PredictBatch() + suite.AddJob()));
        Timing.WarmUp(() => _ = suite.Predict() + suite.PredictBatch());
        Scorecard.Print("power.predict.nanoseconds", 1e9 * Timing.BestSeconds(() => suite.Predict(), calls: 10_000));
        Scorecard.Print("power.batch.nanoseconds", 1e9 * Timing.BestSeconds(() => suite.PredictBatch(), calls: 100) / PowerBenchmarks.Rows);
    }
}
