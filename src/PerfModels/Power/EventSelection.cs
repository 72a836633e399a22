using PerfModels.Numerics;

namespace PerfModels.Power;

/// <summary>One event that a selection added, and the model after it.</summary>
/// <param name="Event">The event.</param>
/// <param name="RSquared">R² in sample, with one term an event and the rows weighted as the loss weighs them.</param>
/// <param name="MeanVarianceInflation">The mean VIF of the rates of the events so far, the forced ones included.</param>
public sealed record EventSelectionStep(PowerEvent Event, double RSquared, double MeanVarianceInflation);

/// <summary>The few events that best predict power, and the model made from them. Immutable and thread-safe.</summary>
/// <remarks>Forward selection by R² with a watch on the VIF, as in Powmon: Walker et al. (2018), section V.</remarks>
public sealed class EventSelection : TabularResult
{
    private readonly int budget;

    private EventSelection(ImmutableArray<PowerEvent> forced, ImmutableArray<EventSelectionStep> steps, PowerFit fit, int budget) =>
        (Events, Steps, Fit, this.budget) = ([.. forced, .. steps.Select(step => step.Event)], steps, fit, budget);

    /// <summary>The forced events, and then the chosen ones.</summary>
    public ImmutableArray<PowerEvent> Events { get; }

    /// <summary>The chosen events, the most useful first. They stop short of the budget where no other is admissible.</summary>
    public ImmutableArray<EventSelectionStep> Steps { get; }

    /// <summary>The model. Its cross-validation repeats the selection in every fold, so the choice does not flatter it.</summary>
    public PowerFit Fit { get; }

    /// <summary>Chooses events and fits a model to them. Each fold costs O(runs · candidates · counters) and one fit.</summary>
    /// <param name="runs">Runs with a measured power and the rate of every candidate.</param>
    /// <param name="options">The budget, the forced and excluded events, and the VIF limit.</param>
    /// <param name="progress">Told the fraction of folds done.</param>
    /// <param name="cancellationToken">Checked before each step.</param>
    public static EventSelection Run(
        IEnumerable<WorkloadRun> runs, EventSelectionOptions? options = null,
        IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        options ??= new();
        var fitter = new PowerFitter(runs, options.Fit);
        ImmutableArray<PowerEvent> forced = Named(options.Forced), excluded = Named(options.Excluded);
        foreach (var one in excluded) PowerFitter.Rates(one, fitter.Runs[..1]);
        if (forced.FirstOrDefault(one => IsAmong(one, excluded)) is { } both)
            throw new ArgumentException($"The event '{both}' is both forced and excluded.", nameof(options));
        if (CountersOf(forced) > options.MaxCounters)
            throw new ArgumentException(Invariant(
                $"The forced events use {CountersOf(forced)} counters, and MaxCounters is {options.MaxCounters}."), nameof(options));

        PowerEvent[] candidates = [.. fitter.Events(options.Fit.Events).Where(one => !forced.Contains(one) && !IsAmong(one, excluded))];
        var steps = Select(fitter.Runs, forced, candidates, options, cancellationToken);
        return new(forced, steps, fitter.Fit(ChooseTerms, progress, cancellationToken), options.MaxCounters);

        ImmutableArray<PowerEvent> Named(ImmutableArray<string> names) => names.IsEmpty ? [] : fitter.Events(names);

        (PowerForm?, IEnumerable<PowerTerm>) ChooseTerms(WorkloadRun[] training)
        {
            var chosen = training == fitter.Runs ? steps : Select(training, forced, candidates, options, cancellationToken);
            var layout = TermLayout.For(training, forced.Length + chosen.Length, options.Fit);
            return (layout.Form, layout.Terms([.. forced, .. chosen.Select(step => step.Event)]));
        }
    }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            Invariant($"{Events.Length} events on {CountersOf(Events)} counters"),
            [new("Event"), new("Why"), new("R²", Format: "F4"), new("Mean VIF", Format: "F2")],
            [
                .. Events[..^Steps.Length].Select(one => new TableCell[] { one.Name, "forced", default, default }),
                .. Steps.Select(step => new TableCell[] { step.Event.Name, "chosen", step.RSquared, step.MeanVarianceInflation }),
            ],
            CountersOf(Events) < budget ? ["No other candidate adds anything within the budget and the VIF limit."] : []),
        .. Fit.ToTables(),
    ];

    private static ImmutableArray<EventSelectionStep> Select(
        WorkloadRun[] runs, ImmutableArray<PowerEvent> forced, PowerEvent[] candidates, EventSelectionOptions options,
        CancellationToken cancellationToken)
    {
        var layout = TermLayout.For(runs, Math.Min(options.MaxCounters, forced.Length + candidates.Length), options.Fit);
        var rates = forced.Concat(candidates).ToDictionary(one => one, one => PowerFitter.Rates(one, runs));
        bool relative = options.Fit.Loss != RegressionLoss.SquaredError;
        var search = new ForwardSelectionOptions
        {
            Forced = [.. layout.Static.Skip(1).Select(term => PowerFitter.Column(term, runs, rates: null)), .. forced.Select(Column)],
            MaxSteps = Math.Max(options.MaxCounters - forced.Length, 0),
            MaxPValue = 1,
            Admit = (chosen, next) => Admits([.. forced, .. chosen.Append(next).Select(index => candidates[index])]),
            Fit = new() { Loss = relative ? RegressionLoss.SquaredPercentageError : RegressionLoss.SquaredError, DropCollinear = true },
        };
        var steps = ForwardSelection.Run(candidates.Select(Column), PowerFitter.Powers(runs), search, cancellationToken).Steps;
        PowerEvent[] added = [.. steps.Select(step => candidates[step.Candidate])];
        return [.. steps.Select(
            (step, k) => new EventSelectionStep(added[k], step.RSquared, MeanInflation([.. forced, .. added[..(k + 1)]])))];

        DataSeries Column(PowerEvent one) => PowerFitter.Column(layout.PerEvent[0] with { Event = one }, runs, rates[one]);

        // A constant rate, such as the cycles of a core that never rests, has no VIF and must not block every other event.
        double MeanInflation(PowerEvent[] events) =>
            Collinearity.VarianceInflationFactors(events.Select(one => rates[one]).Where(series => !series.IsConstant)).DefaultIfEmpty(1)
                .Average();

        bool Admits(PowerEvent[] events) =>
            CountersOf(events) <= options.MaxCounters && MeanInflation(events) <= options.MaxVarianceInflation;
    }

    private static int CountersOf(IEnumerable<PowerEvent> events) =>
        events.SelectMany(one => one.Counters).Distinct(StringComparer.OrdinalIgnoreCase).Count();

    private static bool IsAmong(PowerEvent one, ImmutableArray<PowerEvent> excluded) =>
        excluded.Any(other => other.Counters.All(counter => one.Counters.Contains(counter, StringComparer.OrdinalIgnoreCase)));
}
