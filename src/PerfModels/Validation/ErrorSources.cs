using PerfModels.Numerics;

namespace PerfModels.Validation;

/// <summary>How an event's rate moves with the time error over the workloads.</summary>
/// <param name="Event">The event.</param>
/// <param name="Correlation">Pearson's r. Negative means that the simulator is too slow where the event is frequent.</param>
/// <param name="Cluster">The cluster of events that behave alike, numbered from 1, or null for an event that was not clustered.</param>
public sealed record EventCorrelation(string Event, double Correlation, int? Cluster);

/// <summary>Which events of one side go with the simulator's time error. Immutable and thread-safe.</summary>
/// <remarks>Sections IV-B to IV-D of Walker et al. (2018). A correlation points at a cause, and does not prove it.</remarks>
public sealed class ErrorSources : TabularResult
{
    private const int MostShown = 15, MostShownOfACluster = 3;

    // With fewer, a fold of the cross-validation has no room for a term.
    private const int FewestWorkloads = 5;

    // Times are often printed to six digits, so a count that only tracks the time still has a rate that varies this much.
    private const double ClockSpread = 1e-4;

    private readonly string side;

    internal ErrorSources(
        string side, ImmutableArray<RunPair> pairs, Func<RunPair, WorkloadRun> runOf, double minCorrelation, ValidationOptions options,
        List<string> warnings, CancellationToken cancellationToken)
    {
        this.side = side;
        WorkloadRun[] runs = [.. pairs.Select(runOf)];
        DataSeries[] rates =
            [.. SharedRates(runs, side, warnings).Where(series => Totals(series, runs) is { IsConstant: false } && !IsClock(series))];
        if (pairs.Length < FewestWorkloads) return;

        var errors = new DataSeries("time error", [.. pairs.Select(pair => pair.TimeError)]);
        if (errors.IsConstant) return;
        var ranked = rates.Select(series => (Series: series, R: series.CorrelationWith(errors) ?? 0))
            .OrderByDescending(one => Math.Abs(one.R)).ToArray();
        DataSeries[] strong =
            [.. ranked.Where(one => Math.Abs(one.R) >= minCorrelation).Take(options.EventClustering.MaxItems).Select(one => one.Series)];
        EventTree = strong.Length > 0 ? HierarchicalClustering.Cluster(strong, options.EventClustering, cancellationToken) : null;
        var clusters = EventTree?.CutByHeight(options.EventClusterHeight) ?? [];
        Correlations =
            [.. ranked.Select((one, k) => new EventCorrelation(one.Series.Name, one.R, k < clusters.Length ? clusters[k] : null))];

        var candidates = Collinearity.WithoutDuplicates(
            [.. rates.Select(series => Totals(series, runs)),
                .. rates.Select(series => new DataSeries($"{series.Name} (rate)", series.Values.AsSpan()))]);
        double[] gaps = [.. pairs.Select(pair => pair.HardwareSeconds - pair.SimulatorSeconds)];
        var search = new ForwardSelectionOptions { MaxPValue = options.MaxPValue, MaxSteps = options.MaxTerms };
        Regression = ForwardSelection.Run(candidates, gaps, search, cancellationToken);
        CrossValidatedRSquared = ForwardSelection.CrossValidate(
            candidates, gaps, pairs.Select(pair => pair.Workload), search, cancellationToken: cancellationToken).RSquared;
        if (Regression.Fit.RSquared - CrossValidatedRSquared > 0.3 && !Regression.Steps.IsEmpty)
            warnings.Add($"The regression on {side} events overfits ({Scores}). Its terms may be chance.");
    }

    /// <summary>The events, from the strongest correlation. Empty with fewer than five workloads, or the same error in all.</summary>
    /// <remarks>An event whose rate or total is the same in every run only measures the time, and is left out.</remarks>
    public ImmutableArray<EventCorrelation> Correlations { get; } = [];

    /// <summary>The tree of the events that were clustered, which are the first of <see cref="Correlations"/>, or null.</summary>
    public Dendrogram? EventTree { get; }

    /// <summary>
    /// Stepwise regression of hardware less simulated seconds on each event's "(total)" and "(rate)"; null with fewer than five
    /// workloads, or the same error in all.
    /// </summary>
    public ForwardSelectionResult? Regression { get; }

    /// <summary>R² of that regression on workloads held out of the whole selection, or null. Trust this, and not its own R².</summary>
    public double? CrossValidatedRSquared { get; }

    // One large cluster would otherwise fill the table.
    private IEnumerable<EventCorrelation> Shown =>
        Correlations.Length <= MostShown
            ? Correlations
            : Correlations.GroupBy(one => one.Cluster).SelectMany(cluster => cluster.Take(MostShownOfACluster)).Take(MostShown);

    private string Scores => Invariant($"R² {Regression?.Fit.RSquared:F2} in sample, {CrossValidatedRSquared:F2} cross-validated");

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            $"Correlation of {side} event rates with the time error",
            [new("Event"), new("r", Format: "F2"), new("Cluster")],
            Shown.Select(one => new TableCell[] { one.Event, one.Correlation, (double?)one.Cluster }),
            Regression is null ? ["This needs five workloads or more, whose errors differ."]
            : Correlations.Length > MostShown ? [Invariant($"Of {Correlations.Length}, the strongest few of each cluster.")] : []),
        .. Regression?.ToTables().Take(1).Select(steps => new ResultTable(
            $"Regression of the time difference on {side} events: {Scores}", steps.Columns, steps.Rows.Select(row => row.ToArray()))) ?? [],
    ];

    /// <summary>The rates of the events that every run has.</summary>
    internal static List<DataSeries> SharedRates(WorkloadRun[] runs, string side, List<string> warnings)
    {
        List<DataSeries> shared = [];
        List<string> partial = [];
        foreach (string name in runs.SelectMany(run => run.Rates.Events).Distinct())
        {
            if (runs.All(run => run.Rates.TryGetRate(name, out _))) shared.Add(new(name, [.. runs.Select(run => run.Rates[name])]));
            else partial.Add(name);
        }
        if (partial.Count > 0) warnings.Add($"Some {side} runs lack these events, which were left out: {Wording.Names(partial)}.");
        return shared;
    }

    private static DataSeries Totals(DataSeries rates, WorkloadRun[] runs) =>
        new($"{rates.Name} (total)", [.. rates.Values.Zip(runs, (rate, run) => rate * run.RequiredSeconds)]);

    private static bool IsClock(DataSeries rates) => rates.Values.Max() - rates.Values.Min() <= ClockSpread * Math.Abs(rates.Values[0]);
}
