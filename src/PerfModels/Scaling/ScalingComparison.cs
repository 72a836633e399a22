namespace PerfModels.Scaling;

/// <summary>Several scaling laws fitted to the same measurements, ranked by cross-validation. Immutable and thread-safe.</summary>
public sealed class ScalingComparison : TabularResult
{
    // A law that contains a simpler one ties with it but for noise, so a second parameter has to earn this much.
    private const double HandicapPerParameter = 1.05, NegligibleError = 1e-4;

    private static readonly ImmutableArray<ScalingLawKind> UsualKinds =
    [
        ScalingLawKind.Amdahl, ScalingLawKind.Gustafson, ScalingLawKind.GeneralizedScaled,
        ScalingLawKind.MemoryQueue, ScalingLawKind.Universal, ScalingLawKind.SunNi,
    ];

    private ScalingComparison(IEnumerable<ScalingFit> fits, IEnumerable<string> leftOut)
    {
        Fits = [.. fits.OrderBy(Score)];
        string[] unranked = IsCrossValidated ? [] : ["There are too few different numbers of cores to choose a law. These are as listed."];
        Warnings = [.. unranked, .. leftOut];
    }

    /// <summary>The fits, best first. A second parameter must lower the error by 5%. Laws too rich to cross-validate come last.</summary>
    public ImmutableArray<ScalingFit> Fits { get; }

    /// <summary>The first of <see cref="Fits"/>.</summary>
    public ScalingFit Best => Fits[0];

    /// <summary>
    /// Whether there were enough points to choose. If not, <see cref="Best"/> is only the first law that could be fitted.
    /// </summary>
    public bool IsCrossValidated => Best.CrossValidatedError is not null;

    /// <summary>Laws that were left out, and reasons to doubt the choice, as sentences.</summary>
    public ImmutableArray<string> Warnings { get; }

    /// <summary>Fits and ranks the laws.</summary>
    /// <param name="data">The measurements. Choosing takes three different numbers of cores, and four for laws of two parameters.</param>
    /// <param name="kinds">The laws to try. Null tries all but Hill and Marty's, whose n is the area of a chip.</param>
    /// <param name="options">The weighting and the intervals' coverage.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static ScalingComparison Fit(
        ScalingData data, IEnumerable<ScalingLawKind>? kinds = null, ScalingOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        options ??= new();
        List<ScalingFit> fits = [];
        List<(ScalingLawKind Kind, Exception Reason)> leftOut = [];
        foreach (var kind in Require.Items(kinds ?? UsualKinds, name: nameof(kinds)).Distinct())
        {
            if (ScalingFit.Objection(kind, data, options) is { } reason) leftOut.Add((kind, reason));
            else fits.Add(ScalingFit.Fit(kind, data, options, cancellationToken));
        }
        return fits.Count > 0
            ? new(fits, leftOut.Select(law => $"{law.Kind} was left out. {law.Reason.Message}"))
            : throw leftOut[0].Reason;
    }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            "Scaling laws, best first",
            [new("Law"), new("X1"), new("Error", "%", "F2"), new("Cross-validated error", "%", "F2"), new("Peak", "cores")],
            Fits.Select(fit =>
                new TableCell[] { fit.Law.ToString(), fit.UnitThroughput.Value, fit.Error, fit.CrossValidatedError, fit.PeakCores?.Value }),
            [.. Warnings, .. Best.Warnings.Select(warning => $"{Best.Law.Kind}: {warning}")]),
    ];

    private static double Score(ScalingFit fit) =>
        fit.CrossValidatedError is double error
            ? Math.Max(error, NegligibleError) * Math.Pow(HandicapPerParameter, fit.Parameters.Length)
            : double.PositiveInfinity;
}
