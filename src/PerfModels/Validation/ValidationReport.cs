using PerfModels.Numerics;

namespace PerfModels.Validation;

/// <summary>How far a simulator is from hardware, and where the error comes from. Immutable and thread-safe.</summary>
/// <remarks>
/// The GemStone method: sections IV and VI of Walker et al. (2018), "Hardware-Validated CPU Performance and Energy Modelling", ISPASS.
/// </remarks>
public sealed class ValidationReport : TabularResult
{
    private ValidationReport(
        RunJoin join, ValidationOptions options, List<string> warnings, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        (HardwareOnly, SimulatorOnly) = (join.HardwareOnly, join.SimulatorOnly);
        Frequency = ChooseFrequency([.. join.Matches.Select(match => match.Frequency).OfType<double>()], options);
        int[] chosen = [.. join.Matches.Index().GroupBy(match => match.Item.Hardware.Workload)
            .Select(runs => runs.MinBy(match => (Math.Abs(match.Item.Frequency - Frequency ?? 0), match.Item.Frequency)).Index)];
        WorkloadRun[] typical = [.. chosen.Select(index => join.Matches[index].Hardware)];
        WorkloadTree = ClusterWorkloads(typical, options, cancellationToken);
        int clusters = WorkloadTree is null
            ? 1
            : Math.Min(options.WorkloadClusters ?? (int)Math.Round(Math.Sqrt(typical.Length)), typical.Length);
        var numbers = WorkloadTree?.CutByCount(clusters);
        var clusterOf = typical.Index().ToDictionary(run => run.Item.Workload, run => numbers?[run.Index] ?? 1);

        Pairs = [.. join.Matches.Select(
            match => new RunPair(match.Hardware, match.Simulator, match.Frequency, clusterOf[match.Hardware.Workload], options))];
        Overall = new("all", Pairs);
        ByWorkload = Groups(Pairs.OrderBy(pair => pair.Cluster), pair => pair.Workload);
        ByCluster = Groups(Pairs.OrderBy(pair => pair.Cluster), pair => Invariant($"cluster {pair.Cluster}"));
        ByFrequency = Groups(Pairs.Where(pair => pair.Frequency is not null).OrderBy(pair => pair.Frequency),
            pair => new OperatingPoint(pair.Frequency).ToString());
        MatchedEvents = MatchedEvent.Of(Pairs, clusters, warnings);
        if (MatchedEvents.IsEmpty && Pairs.Any(pair => !pair.Hardware.Rates.Events.IsEmpty && !pair.Simulator.Rates.Events.IsEmpty))
            warnings.Add("No event could be compared between the two sides. Where their names differ, give ValidationOptions.Mapping.");
        Scaling = [.. FrequencyScaling.Of(Pairs)];
        string[] unmatched =
            [.. options.Mapping?.Events.Where(name => !Pairs.Any(pair => pair.Hardware.Rates.TryGetRate(name, out _))) ?? []];
        if (unmatched.Length > 0) warnings.Add($"The hardware has no counts of these mapped events: {Wording.Names(unmatched)}.");

        ImmutableArray<RunPair> analyzed = [.. chosen.Select(index => Pairs[index])];
        string[] elsewhere = [.. analyzed.Where(pair => pair.Frequency != Frequency).Select(pair => pair.Workload)];
        if (elsewhere.Length > 0)
            warnings.Add($"With no pair at {new OperatingPoint(Frequency)}, the nearest was analysed for {Wording.Names(elsewhere)}.");
        HardwareEvents = new("hardware", analyzed, pair => pair.Hardware, minCorrelation: 0, options, warnings, cancellationToken);
        progress?.Report(0.5);
        SimulatorEvents =
            new("simulator", analyzed, pair => pair.Simulator, options.MinSimulatorCorrelation, options, warnings, cancellationToken);
        progress?.Report(1);
        Warnings = [.. warnings];
    }

    /// <summary>The runs that have a partner, in the hardware's order.</summary>
    public ImmutableArray<RunPair> Pairs { get; }

    /// <summary>The hardware runs that have no partner, and are in no figure.</summary>
    public ImmutableArray<WorkloadRun> HardwareOnly { get; }

    /// <summary>The simulator runs that have no partner, and are in no figure.</summary>
    public ImmutableArray<WorkloadRun> SimulatorOnly { get; }

    /// <summary>The errors over all the pairs.</summary>
    public ErrorGroup Overall { get; }

    /// <summary>The errors of each workload, in the order of their clusters, as in Figure 3.</summary>
    public ImmutableArray<ErrorGroup> ByWorkload { get; }

    /// <summary>The errors of cluster 1, 2 and so on.</summary>
    public ImmutableArray<ErrorGroup> ByCluster { get; }

    /// <summary>The errors at each frequency, from the lowest; empty where the runs have none.</summary>
    public ImmutableArray<ErrorGroup> ByFrequency { get; }

    /// <summary>The hertz at which workloads and events were clustered, correlated and regressed, or null.</summary>
    public double? Frequency { get; }

    /// <summary>The workloads, clustered by their hardware rates; null where the hardware runs share no event.</summary>
    public Dendrogram? WorkloadTree { get; }

    /// <summary>Which hardware events go with the time error.</summary>
    public ErrorSources HardwareEvents { get; }

    /// <summary>Which of the simulator's statistics go with the time error.</summary>
    public ErrorSources SimulatorEvents { get; }

    /// <summary>The events that both sides count, compared.</summary>
    public ImmutableArray<MatchedEvent> MatchedEvents { get; }

    /// <summary>The speed-up at each frequency above the lowest, on both sides.</summary>
    public ImmutableArray<FrequencyScaling> Scaling { get; }

    /// <summary>What was left out, and reasons to doubt the figures, as sentences.</summary>
    public ImmutableArray<string> Warnings { get; }

    /// <summary>Joins the runs by workload and frequency, and makes every analysis.</summary>
    /// <param name="hardware">Runs with a time. Of repeated runs, that with the median time is used.</param>
    /// <param name="simulator">
    /// Runs with a time. Frequencies match within 0.3%, and one side may omit the only frequency of the other.
    /// </param>
    /// <param name="options">The event mapping, the power model, and how to cluster and regress.</param>
    /// <param name="progress">Told the fraction done.</param>
    /// <param name="cancellationToken">Checked at each step of the clustering and the regression.</param>
    /// <remarks>The cross-validated regression costs most: O(w · min(w, 100) · e · terms) for w workloads and e events.</remarks>
    public static ValidationReport Compare(
        IEnumerable<WorkloadRun> hardware, IEnumerable<WorkloadRun> simulator, ValidationOptions? options = null,
        IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        List<string> warnings = [];
        var join = new RunJoin(Require.Items(hardware), Require.Items(simulator), warnings);
        return new(join, options ?? new(), warnings, progress, cancellationToken);
    }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() => [.. ReportTables.Of(this)];

    private static ImmutableArray<ErrorGroup> Groups(IEnumerable<RunPair> pairs, Func<RunPair, string> name) =>
        [.. pairs.GroupBy(name).Select(group => new ErrorGroup(group.Key, group))];

    private static double? ChooseFrequency(double[] frequencies, ValidationOptions options)
    {
        var levels = frequencies.CountBy(frequency => frequency).OrderBy(level => level.Key).ToArray();
        if (options.Frequency is double wanted)
        {
            int at = Array.FindIndex(levels, level => FrequencyLevels.AreSame(wanted, level.Key));
            string known = levels.Length > 0 ? Wording.List([.. levels.Select(level => new OperatingPoint(level.Key))]) : "none";
            return at >= 0
                ? levels[at].Key
                : throw new ArgumentException(Invariant($"No pair ran at {wanted} Hz. Their frequencies: {known}."), nameof(options));
        }
        if (levels.Length == 0) return null;
        int most = levels.Max(level => level.Value);
        var fullest = Array.FindAll(levels, level => level.Value == most);
        return fullest[(fullest.Length - 1) / 2].Key;
    }

    private static Dendrogram? ClusterWorkloads(WorkloadRun[] runs, ValidationOptions options, CancellationToken cancellationToken)
    {
        // The analysis of the hardware's events reports those that some runs lack.
        var rates = ErrorSources.SharedRates(runs, "hardware", warnings: []);
        return rates.Count == 0
            ? null
            : HierarchicalClustering.Cluster(
                runs.Select((run, row) => new DataSeries(run.Workload, [.. rates.Select(series => series.Values[row])])),
                options.WorkloadClustering, cancellationToken);
    }
}
