using PerfModels.Numerics;

namespace PerfModels.Scaling;

/// <summary>A scaling law fitted to measurements, as throughput = X1 · speed-up. Immutable and thread-safe.</summary>
/// <remarks>X1 is fitted too, so the run on one core has no special weight. <see cref="NonlinearFit"/> describes the intervals.</remarks>
public sealed class ScalingFit : TabularResult
{
    private const int MostFolds = 10;
    private const double PoorError = 10, Superlinear = 1.15;

    private readonly NonlinearFit fit;
    private readonly double[] fitted;

    private ScalingFit(ScalingLawKind kind, ScalingData data, ScalingOptions options, CancellationToken cancellationToken)
    {
        Data = data;
        fit = ScalingSearch.Fit(kind, data, [.. Enumerable.Range(0, data.Cores.Length)], options, cancellationToken);
        Law = ScalingSearch.LawOf(kind, fit.Values.AsSpan());
        fitted = ScalingSearch.Throughputs(kind, fit.Values.AsSpan(), data.Cores);
        Error = ErrorMeasures.MeanAbsolutePercentageError(data.Throughputs.AsSpan(), fitted);
        CrossValidatedError = data.Levels > fit.Values.Length ? CrossValidate(options, cancellationToken) : null;
        PeakCores = Law.PeakCores is null ? null : EstimatePeak();
        Warnings = [.. fit.Warnings, .. Doubts()];
    }

    /// <summary>The measurements.</summary>
    public ScalingData Data { get; }

    /// <summary>The law with its fitted parameters.</summary>
    public ScalingLaw Law { get; }

    /// <summary>The estimate of each of the law's parameters, in the order that its factory takes them.</summary>
    public ImmutableArray<Estimate> Parameters => fit.Estimates[..^1];

    /// <summary>X1: the throughput of one core.</summary>
    public Estimate UnitThroughput => fit.Estimates[^1];

    /// <summary>
    /// Where the throughput is greatest; null if the fitted law never falls. With κ's interval reaching 0, it has no upper end.
    /// </summary>
    public Estimate? PeakCores { get; }

    /// <summary>The throughput at the peak, or the one that ever more cores approach. Infinite where there is no ceiling.</summary>
    public double ThroughputLimit => UnitThroughput.Value * Law.SpeedupLimit;

    /// <summary>The mean absolute error of throughput on the fitted measurements, in percent.</summary>
    public double Error { get; }

    /// <summary>
    /// The same error with each number of cores held out, in up to ten folds; null without one more of them than unknowns.
    /// </summary>
    public double? CrossValidatedError { get; }

    /// <summary>Whether the search ended at a minimum.</summary>
    public bool Converged => fit.Converged;

    /// <summary>Reasons to doubt the fit, as sentences.</summary>
    public ImmutableArray<string> Warnings { get; }

    /// <summary>Fits one law by bounded least squares, in time linear in the measurements.</summary>
    /// <param name="kind">The law.</param>
    /// <param name="data">Measurements at no fewer different numbers of cores than the law has parameters, plus one.</param>
    /// <param name="options">The weighting and the intervals' coverage.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static ScalingFit Fit(
        ScalingLawKind kind, ScalingData data, ScalingOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        options ??= new();
        return Objection(kind, data, options) is { } refusal ? throw refusal : new(kind, data, options, cancellationToken);
    }

    /// <summary>The throughput with this many cores.</summary>
    /// <inheritdoc cref="ScalingLaw.Speedup" path="/param"/>
    public ScalingPrediction Predict(double cores) =>
        new(
            cores,
            fit.EstimateOf(values => values[^1] * ScalingSearch.LawOf(Law.Kind, values).Speedup(cores), 0),
            !Data.Range.Contains(cores));

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables()
    {
        var parameters = fit.ToTables()[0];
        string heldOut = CrossValidatedError is null ? "" : Invariant($", {CrossValidatedError:F1}% cross-validated");
        List<string> notes = [Invariant($"Mean absolute error: {Error:F1}%{heldOut}.")];
        if (PeakCores is not null) notes.Add(Invariant($"The throughput peaks at {ThroughputLimit:G5}, with {PeakCores} cores."));
        else if (double.IsFinite(ThroughputLimit)) notes.Add(Invariant($"The throughput approaches {ThroughputLimit:G5}."));
        return
        [
            new(
                $"{Law.Kind}. {parameters.Title}",
                parameters.Columns,
                parameters.Rows.Select(row => row.ToArray()),
                [.. notes, .. Warnings]),
            new(
                "Throughput",
                [new("Cores"), new("Measured"), new("Fitted")],
                Data.Cores.Select((cores, i) => new TableCell[] { cores, Data.Throughputs[i], fitted[i] })),
        ];
    }

    /// <summary>Why the law cannot be fitted to the data, or null.</summary>
    internal static Exception? Objection(ScalingLawKind kind, ScalingData data, ScalingOptions options)
    {
        int unknowns = ScalingTerm.Of(kind).Length + 1;
        if (data.Levels < unknowns)
            return new ArgumentException(Invariant($"{kind} needs at least {unknowns} different numbers of cores, not {data.Levels}."));
        double steps = kind == ScalingLawKind.MemoryQueue ? data.Cores.Select(cores => Math.Ceiling(cores)).Distinct().Sum() : 0;
        return steps > options.MaxQueueSteps
            ? new LimitExceededException(
                "steps of the memory queue", steps, options.MaxQueueSteps, "ScalingOptions.MaxQueueSteps raises it.")
            : null;
    }

    private double CrossValidate(ScalingOptions options, CancellationToken cancellationToken)
    {
        // Folds are dealt in the order of their names, and these sort as the numbers do, so each fold spans the range.
        var labels =
            Data.Cores.Distinct().Order().Index().ToDictionary(level => level.Item, level => Invariant($"level {level.Index:D10}"));
        return CrossValidation.Run(
            Data.Throughputs.AsSpan(), Data.Cores.Select(cores => labels[cores]), HeldOut, MostFolds, null, cancellationToken)
            .MeanAbsolutePercentageError;

        double[] HeldOut(int[] training, int[] heldOut) => ScalingSearch.Throughputs(
            Law.Kind, ScalingSearch.Fit(Law.Kind, Data, training, options, cancellationToken).Values.AsSpan(),
            heldOut.Select(row => Data.Cores[row]));
    }

    // The peak runs off to infinity as κ nears 0, so the interval is taken for 1/peak², which is nearly linear in the parameters.
    private Estimate EstimatePeak()
    {
        if (Law.PeakCores == 1) return new(1, double.PositiveInfinity, 1, double.PositiveInfinity);
        var inverse =
            fit.EstimateOf(values => Math.Pow(ScalingSearch.LawOf(Law.Kind, values).PeakCores ?? double.PositiveInfinity, -2), 0, 1);
        double peak = 1 / Math.Sqrt(inverse.Value);
        return new(peak, inverse.StandardError * peak * peak * peak / 2, 1 / Math.Sqrt(inverse.Upper), 1 / Math.Sqrt(inverse.Lower));
    }

    private IEnumerable<string> Doubts()
    {
        if (CrossValidatedError is null) yield return "There are too few different numbers of cores to cross-validate.";
        if (Error > PoorError) yield return Invariant($"The law misses the measurements by {Error:F0}% on average.");
        var perCore = Data.Cores.Zip(Data.Throughputs).GroupBy(point => point.First, point => point.Second / point.First)
            .Select(level => (Cores: level.Key, Throughput: level.Average())).ToList();
        var (first, best) = (perCore.MinBy(level => level.Cores), perCore.MaxBy(level => level.Throughput));
        if (best.Throughput > Superlinear * first.Throughput)
        {
            yield return Invariant($"Each core does {best.Throughput / first.Throughput:G3} times as much among {best.Cores:G5} ")
                + Invariant($"as among {first.Cores:G5}. No law has a superlinear speed-up, so fit each side of the step separately.");
        }
        if (PeakCores?.Value > Data.Range.Upper) yield return "The peak lies beyond the measurements, so it is an extrapolation.";
    }
}
