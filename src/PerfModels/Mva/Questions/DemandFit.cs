using PerfModels.Numerics;

namespace PerfModels.Mva;

/// <summary>A station's demands, estimated from its measured utilisation and the classes' throughputs. Immutable and thread-safe.</summary>
/// <remarks>
/// Least squares on the utilisation law, servers · U = Σ X(r) · D(r), with no demand below 0 (Rolia and Vetland, 1995). One class and one
/// measurement give the service demand law, D = U / X. Several classes need intervals in which their mix differs.
/// </remarks>
public sealed class DemandFit : TabularResult
{
    private const string BackgroundName = "(background)";

    private readonly NonlinearFit fit;
    private readonly string name;
    private readonly int servers, classes;

    private DemandFit(NonlinearFit fit, string name, int servers, int classes, double? crossValidatedError) =>
        (this.fit, this.name, this.servers, this.classes, CrossValidatedError) = (fit, name, servers, classes, crossValidatedError);

    /// <summary>Seconds of service per job for each class, in the order given, with 95% confidence intervals.</summary>
    public ImmutableArray<Estimate> Demands => fit.Estimates[..classes];

    /// <summary>The utilisation, as a fraction, that no class accounts for; 0 unless it was fitted.</summary>
    public double Background => fit.Values.Length > classes ? fit.Values[classes] / servers : 0;

    /// <summary>
    /// The root-mean-square error in utilisation on held-out intervals, in percent of full load; null with too few intervals.
    /// </summary>
    public double? CrossValidatedError { get; }

    /// <summary>Reasons to doubt the demands, such as classes whose throughputs rise and fall together.</summary>
    public ImmutableArray<string> Warnings => fit.Warnings;

    /// <summary>Fits the demands. O(intervals · classes²).</summary>
    /// <param name="utilization">
    /// Named after the station: the fraction of time, from 0 to 1, that each server was busy in each interval.
    /// </param>
    /// <param name="throughputs">Named after the classes: the jobs that each completed a second in the same intervals.</param>
    /// <param name="servers">The station's servers.</param>
    /// <param name="background">Whether to fit a constant utilisation from other work too.</param>
    public static DemandFit Fit(DataSeries utilization, IEnumerable<DataSeries> throughputs, int servers = 1, bool background = false)
    {
        ArgumentNullException.ThrowIfNull(utilization);
        Require.AtLeast(servers, 1);
        var terms = Require.Items(throughputs);
        int intervals = utilization.Values.Length, classes = terms.Length;
        double[] busy = [.. utilization.Values.Select(
            (share, i) => servers * Require.Fraction(share, Invariant($"interval {i}"), nameof(utilization)))];
        foreach (var series in terms)
        {
            Require.Length(series.Values.AsSpan(), intervals, $"one per utilisation, for class '{series.Name}'", nameof(throughputs));
            if (!Require.AllNonNegative(series.Values.AsSpan(), $"class '{series.Name}'", nameof(throughputs)).ContainsAnyExcept(0))
                throw new ArgumentException($"Class '{series.Name}' completed no job, so its demand is unknown.", nameof(throughputs));
        }
        if (background) terms = terms.Add(new(BackgroundName, [.. busy.Select(_ => 1.0)]));
        if (intervals < terms.Length)
            throw new ArgumentException(
                Invariant($"{terms.Length} unknowns need as many intervals, and there are {intervals}."), nameof(utilization));

        double Predict(ReadOnlySpan<double> demands, int row)
        {
            double sum = 0;
            for (int r = 0; r < demands.Length; r++) sum += demands[r] * terms[r].Values[row];
            return sum;
        }

        // Each class starts with an equal share of the work.
        FitParameter[] unknowns =
            [.. terms.Select(term => new FitParameter(term.Name, busy.Sum() / terms.Length / term.Values.Sum(), lower: 0))];
        NonlinearFit FitTo(int[] rows) => NonlinearFit.Fit(unknowns, rows.Length, (demands, residuals) =>
        {
            for (int i = 0; i < rows.Length; i++) residuals[i] = Predict(demands, rows[i]) - busy[rows[i]];
        });
        double[] HeldOut(NonlinearFit trained, int[] rows) => [.. rows.Select(row => Predict(trained.Values.AsSpan(), row))];

        double? error = intervals > terms.Length
            ? 100 * CrossValidation.Run(busy, groups: null, (training, rows) => HeldOut(FitTo(training), rows), maxFolds: 10)
                .RootMeanSquareError / servers
            : null;
        return new(FitTo([.. Enumerable.Range(0, intervals)]), utilization.Name, servers, classes, error);
    }

    /// <summary>A station with these demands, for a network whose classes are in the same order. It leaves out the background.</summary>
    public Station ToStation() =>
        servers == 1 ? Station.Queue(name, fit.Values.AsSpan(..classes)) : Station.MultiServer(name, servers, fit.Values.AsSpan(..classes));

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables()
    {
        var table = fit.ToTables()[0];
        return
        [
            new(
                $"Demands at '{name}' in seconds, with 95% confidence intervals", table.Columns, table.Rows.Select(row => row.ToArray()),
                CrossValidatedError is double error
                    ? [Invariant($"Cross-validated error: {error:G2}% of full load."), .. Warnings]
                    : Warnings),
        ];
    }
}
