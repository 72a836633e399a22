using System.Numerics.Tensors;

namespace PerfModels.Numerics;

/// <summary>The values of bounded parameters that bring a model nearest to measurements. Immutable and thread-safe.</summary>
/// <remarks>
/// The search is local: it finds the minimum that lies downhill of the start. Intervals are Wald's, from s²(JᵀJ)⁻¹ and Student's t,
/// cut off at the bounds. They assume independent residuals of equal variance, and are only a guide for a parameter on a bound.
/// </remarks>
public sealed class NonlinearFit : TabularResult
{
    private readonly NameIndex names;
    private readonly NonlinearFitOptions options;
    private readonly double[] point;
    private readonly FitSensitivity sensitivity;
    private readonly double criticalT;

    private NonlinearFit(BoundedProblem problem, NameIndex names, bool converged)
    {
        (this.names, options, point) = (names, problem.Options, problem.Best);
        (Parameters, Converged, Loss) = (problem.Parameters, converged, problem.BestLoss);
        Values = [.. problem.ValuesAt(point)];
        Residuals = [.. problem.BestResiduals];
        sensitivity = new(problem.Jacobian());
        criticalT = CoefficientEstimate.CriticalT(options.Confidence, Math.Max(DegreesOfFreedom, 1));
        Evaluations = problem.Evaluations;
        Estimates = [.. Parameters.Select((parameter, k) => EstimateOf(values => values[k], parameter.Lower, parameter.Upper))];
        Indistinguishable =
        [
            .. from j in Enumerable.Range(0, names.Count)
               from k in Enumerable.Range(j + 1, names.Count - j - 1)
               where sensitivity.Confounds(j, k)
               select (names.Names[j], names.Names[k]),
        ];
        Warnings = [.. Doubts()];
    }

    /// <summary>The search that was used.</summary>
    public NonlinearFitMethod Method => options.Method;

    /// <summary>The unknowns, as they were given.</summary>
    public ImmutableArray<FitParameter> Parameters { get; }

    /// <summary>The fitted value of each parameter. One that a bound holds equals that bound exactly.</summary>
    public ImmutableArray<double> Values { get; }

    /// <summary>Each parameter's value, standard error and confidence interval.</summary>
    public ImmutableArray<Estimate> Estimates { get; }

    /// <summary>The residuals at <see cref="Values"/>.</summary>
    public ImmutableArray<double> Residuals { get; }

    /// <summary>The sum of the squared residuals, or of their magnitudes where the method minimises that.</summary>
    public double Loss { get; }

    /// <summary>The observations less the parameters that they determine.</summary>
    public int DegreesOfFreedom => Residuals.Length - sensitivity.Rank;

    /// <summary>Whether the search ended at a minimum rather than at its limit of evaluations.</summary>
    public bool Converged { get; }

    /// <summary>How many times the model was called.</summary>
    public int Evaluations { get; }

    /// <summary>Pairs of parameters that the data cannot tell apart: they trade off exactly, or correlate beyond ±0.995.</summary>
    public ImmutableArray<(string First, string Second)> Indistinguishable { get; }

    /// <summary>Reasons to doubt the fit, as sentences.</summary>
    public ImmutableArray<string> Warnings { get; }

    /// <summary>The estimate of the parameter with this name.</summary>
    public Estimate this[string name] => Estimates[names.IndexOf(name)];

    /// <summary>Fits a model. Each step of Levenberg-Marquardt calls it about twice per parameter.</summary>
    /// <param name="parameters">The unknowns, with different names.</param>
    /// <param name="observations">How many residuals the model writes.</param>
    /// <param name="model">The residuals for given values. They must be finite at the start, and the same for the same values.</param>
    /// <param name="options">The method and its limits.</param>
    /// <param name="progress">Receives the loss each time that it falls.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    public static NonlinearFit Fit(
        IEnumerable<FitParameter> parameters,
        int observations,
        ResidualFunction model,
        NonlinearFitOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        options ??= new();
        var problem =
            new BoundedProblem(Require.Items(parameters), Require.AtLeast(observations, 1), model, options, progress, cancellationToken);
        var names = new NameIndex(problem.Parameters.Select(parameter => parameter.Name), "parameter", nameof(parameters));
        if (double.IsInfinity(problem.Try(problem.Best)))
        {
            string start = string.Join(", ", problem.Parameters.Select(parameter => Invariant($"{parameter.Name} = {parameter.Start}")));
            throw new ArgumentException(
                $"The residuals are not finite at the start ({start}). Start where the model has an answer.", nameof(model));
        }
        bool converged = options.Method == NonlinearFitMethod.LevenbergMarquardt
            ? BoundedSearch.LevenbergMarquardt(problem)
            : BoundedSearch.NelderMead(problem);
        return new(problem, names, converged);
    }

    /// <summary>A quantity that follows from the parameters, such as a prediction, with its interval by the delta method.</summary>
    /// <param name="quantity">The quantity for given values of the parameters; finite at <see cref="Values"/>.</param>
    /// <param name="lower">The least value that the quantity can take.</param>
    /// <param name="upper">The greatest value that it can take.</param>
    public Estimate EstimateOf(
        Func<ReadOnlySpan<double>, double> quantity, double lower = double.NegativeInfinity, double upper = double.PositiveInfinity)
    {
        ArgumentNullException.ThrowIfNull(quantity);
        double value = Require.Finite(quantity(Values.AsSpan()), name: nameof(quantity));
        if (!(value >= lower && value <= upper))
            throw Require.OutOfRange(nameof(quantity), null, value, Invariant($"from {lower} to {upper}"));
        var gradient = BoundedProblem.Differentiate(
            Parameters, point, (values, result) => result[0] = quantity(values), [value], options.DifferenceStep);
        double variance = sensitivity.Variance(gradient.Row(0));
        if (DegreesOfFreedom < 1 || !double.IsFinite(variance)) return new(value, double.PositiveInfinity, lower, upper);
        double error = Math.Sqrt(variance * TensorPrimitives.SumOfSquares(Residuals.AsSpan()) / DegreesOfFreedom);
        double reach = error * criticalT;
        return new(value, error, Math.Max(value - reach, lower), Math.Min(value + reach, upper));
    }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            Invariant($"Fitted parameters, with {100 * options.Confidence:G4}% confidence intervals"),
            [new("Parameter"), new("Value"), new("Standard error"), new("Lower"), new("Upper")],
            Estimates.Select((estimate, k) =>
                new[] { names.Names[k], estimate.Value, Finite(estimate.StandardError), Finite(estimate.Lower), Finite(estimate.Upper) }),
            Warnings),
    ];

    private static TableCell Finite(double value) => double.IsFinite(value) ? value : default(TableCell);

    private IEnumerable<string> Doubts()
    {
        if (!Converged) yield return Invariant($"The search had not converged after {Evaluations} evaluations.");
        if (DegreesOfFreedom < 1) yield return "There are no more observations than parameters, so the fit's error is unknown.";
        for (int k = 0; k < names.Count; k++)
        {
            if (!sensitivity.HasEffect[k])
                yield return $"The data do not determine '{names.Names[k]}': near its value, it has no effect on the predictions.";
            else if (Values[k] == Parameters[k].Lower || Values[k] == Parameters[k].Upper)
                yield return Invariant($"'{names.Names[k]}' lies on its bound, {Values[k]:G5}.");
        }
        foreach (var (first, second) in Indistinguishable)
            yield return $"The data cannot tell '{first}' from '{second}': a change in one makes up for a change in the other.";
    }
}
