using PerfModels.Numerics;

namespace PerfModels.Power;

/// <summary>Checked training runs, and the steps that fitting, re-tuning and event selection share.</summary>
internal sealed class PowerFitter
{
    private const int MostKeptErrors = 1000, Blocks = 10;

    private readonly PowerFitOptions options;

    public PowerFitter(IEnumerable<WorkloadRun> runs, PowerFitOptions options)
    {
        this.options = options;
        Runs = [.. Require.Items(runs).Select(run => run.Explained(WithVoltage))];
        RequireOfAll(run => run.Power, "measured power", needed: true);
        RequireOfAll(run => run.Point.Frequency, "frequency", needed: false);
        RequireOfAll(run => run.Point.Voltage, "voltage", needed: false);
        if (options.UseTemperature) RequireOfAll(run => run.Point.Temperature, "temperature", needed: true);
        Levels = new(Runs);
    }

    /// <summary>Chooses a model's terms from training runs alone, so that cross-validation can repeat the choice in each fold.</summary>
    public delegate (PowerForm? Form, IEnumerable<PowerTerm> Terms) TermChoice(WorkloadRun[] training);

    public WorkloadRun[] Runs { get; }

    public FrequencyLevels Levels { get; }

    public static DataSeries Rates(PowerEvent one, WorkloadRun[] runs)
    {
        Func<WorkloadRun, double> rate = run => one.RateIn(run.Rates);
        return new(one.Name, Array.ConvertAll(runs, run => run.Explained(rate)));
    }

    public static DataSeries Column(PowerTerm term, WorkloadRun[] runs, DataSeries? rates) =>
        new(term.Name, [.. runs.Select((run, row) => term.Factor(run.Point) * (rates?.Values[row] ?? 1))]);

    public static double[] Powers(WorkloadRun[] runs) => Array.ConvertAll(runs, run => run.Power.GetValueOrDefault());

    /// <summary>The named events, or with no names every counter of any run.</summary>
    public ImmutableArray<PowerEvent> Events(ImmutableArray<string> names) =>
        names.IsEmpty
            ? [.. Runs.Select(run => run.Rates.Events).Distinct().SelectMany(events => events).Distinct()
                .Select(name => new PowerEvent(name))]
            : [.. names.Select(name => PowerEvent.Resolve(name, Runs[0].Rates)).Distinct()];

    public TermChoice AllEvents()
    {
        var events = Events(options.Events);
        return training =>
        {
            var layout = TermLayout.For(training, events.Length, options);
            return (layout.Form, layout.Terms(events));
        };
    }

    public PowerFit Fit(TermChoice choose, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var (form, terms) = choose(Runs);
        var (model, regression) = Regress(Runs, [.. terms]);
        List<string> warnings = [.. regression.Warnings];
        var validation = options.MaxFolds == 0 ? null : TryCrossValidate(choose, warnings, progress, cancellationToken);
        DataSeries[] rates = [.. model.Events.Select(one => Rates(one, Runs))];
        var trained = new PowerModel(model.Terms, options.Voltages ?? VoltagesSeen(Enumerable.Average), Describe(model, rates, validation));
        return new(trained, form, regression, [.. Powers(Runs)], validation, Collinearity.VarianceInflationFactors(rates), warnings);
    }

    public CrossValidationResult CrossValidate(
        TermChoice choose, IEnumerable<string> groups, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        return CrossValidation.Run(
            Powers(Runs), groups, FitAndPredict, options.MaxFolds > 0 ? options.MaxFolds : int.MaxValue, progress, cancellationToken);

        double[] FitAndPredict(int[] trainingRows, int[] heldOut)
        {
            var training = Array.ConvertAll(trainingRows, row => Runs[row]);
            var model = Regress(training, [.. choose(training).Terms]).Model;
            return Array.ConvertAll(heldOut, row => model.Sum(Runs[row]));
        }
    }

    private static ValueRange? RangeOf(IEnumerable<double?> values) =>
        (values.Min(), values.Max()) is (double least, double most) ? new(least, most) : null;

    private (PowerModel Model, LinearFit Regression) Regress(WorkloadRun[] runs, PowerTerm[] terms)
    {
        if (terms.Length > options.MaxTerms)
            throw new LimitExceededException(
                "terms", terms.Length, options.MaxTerms, "Choose events with EventSelection, or raise PowerFitOptions.MaxTerms.");
        var rates = terms.Select(term => term.Event).OfType<PowerEvent>().Distinct().ToDictionary(one => one, one => Rates(one, runs));
        var constant = terms.FirstOrDefault(term => term.Name == "1");
        PowerTerm[] varying = [.. terms.Where(term => term != constant)];
        var fit = LeastSquares.Fit(
            varying.Select(term => Column(term, runs, term.Event is null ? null : rates[term.Event])),
            Powers(runs),
            new() { Intercept = constant is not null, Loss = options.Loss, DropCollinear = true });
        var estimates = fit.RobustEstimates.IsEmpty ? fit.Estimates : fit.RobustEstimates;
        var fitted = (constant is null ? varying : [constant, .. varying])
            .Zip(estimates, (term, found) => term with { Coefficient = found.Value, StandardError = found.StandardError });
        return (new(fitted.Where(term => !fit.Dropped.Contains(term.Name))), fit);
    }

    private CrossValidationResult? TryCrossValidate(
        TermChoice choose, List<string> warnings, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        var groups = Runs.Select(run => run.Workload);
        if (groups.Distinct().Count() == 1)
        {
            warnings.Add(
                "All the runs are of one workload, so stretches of it were held out. The error on other workloads will be larger.");
            groups = Runs.Select((_, row) => Invariant($"stretch {(long)row * Blocks / Runs.Length + 1}"));
        }
        try
        {
            return CrossValidate(choose, groups, progress, cancellationToken);
        }
        catch (ArgumentException refusal)
        {
            warnings.Add($"The model could not be cross-validated. {refusal.Message}");
            return null;
        }
    }

    private PowerTraining Describe(PowerModel model, DataSeries[] rates, CrossValidationResult? validation)
    {
        var ratios = validation?.Measured.Zip(validation.Predicted, (measured, predicted) => measured / predicted) ?? [];
        double[] errors = [.. ratios.Where(double.IsFinite).Select(ratio => Math.Abs(ratio - 1)).Order()];
        int kept = Math.Min(errors.Length, MostKeptErrors);
        return new()
        {
            Frequency = RangeOf(Runs.Select(run => run.Point.Frequency)),
            Voltage = RangeOf(Runs.Select(run => run.Point.Voltage)),
            Temperature = model.Terms.Any(term => term.TemperatureExponent > 0) ? RangeOf(Runs.Select(run => run.Point.Temperature)) : null,
            LowestVoltages = VoltagesSeen(Enumerable.Min),
            HighestVoltages = VoltagesSeen(Enumerable.Max),
            Rates = [.. rates.Select(series => new ValueRange(series.Values.Min(), series.Values.Max()))],
            CrossValidatedError = validation?.MeanAbsolutePercentageError,
            HeldOutErrors = [.. Enumerable.Range(1, kept).Select(k => errors[(long)k * errors.Length / kept - 1])],
        };
    }

    private VoltageTable? VoltagesSeen(Func<IEnumerable<double>, double> summarize) =>
        Runs[0].Point is { Frequency: not null, Voltage: not null }
            ? new(Runs.GroupBy(run => Levels.Of(run).GetValueOrDefault(), run => run.Point.Voltage.GetValueOrDefault())
                .Select(level => (level.Key, summarize(level))))
            : null;

    private WorkloadRun WithVoltage(WorkloadRun run) =>
        run.Point is { Voltage: null, Frequency: double frequency } && options.Voltages is not null
            ? run with { Point = run.Point with { Voltage = options.Voltages.VoltageAt(frequency) } }
            : run;

    private void RequireOfAll(Func<WorkloadRun, double?> value, string what, bool needed)
    {
        if (Runs.FirstOrDefault(run => value(run) is null) is { } without && (needed || Runs.Any(run => value(run) is not null)))
            throw new ArgumentException($"The run {without} has no {what}. A fit needs it in every run{(needed ? "" : " or in none")}.");
    }
}
