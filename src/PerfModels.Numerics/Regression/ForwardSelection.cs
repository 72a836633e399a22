using System.Numerics.Tensors;

namespace PerfModels.Numerics;

/// <summary>Stepwise regression: adds, one at a time, the candidate that raises R² most.</summary>
/// <remarks>
/// With many candidates and few rows it reaches a high R² by chance, and its p-values are too small. Judge it by
/// <see cref="CrossValidate"/>, which repeats the whole selection in every fold.
/// </remarks>
public static class ForwardSelection
{
    /// <summary>Selects predictors. Of candidates that tie, the first wins; one that is collinear with the model is passed over.</summary>
    /// <param name="candidates">Series with distinct names and one value per row.</param>
    /// <param name="response">What to predict.</param>
    /// <param name="options">When to stop, and what is in from the start.</param>
    /// <param name="cancellationToken">Checked before each step.</param>
    /// <remarks>
    /// Every candidate is kept orthogonal to the model, so a step costs O(n·m) for n rows and m candidates, with no refit.
    /// </remarks>
    public static ForwardSelectionResult Run(
        IEnumerable<DataSeries> candidates, ReadOnlySpan<double> response, ForwardSelectionOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        options ??= new();
        var all = DataSeries.Aligned(candidates, response.Length, nameof(candidates));
        var (steps, stop) = new Search(all, response, options).Run(cancellationToken);
        var fit = LeastSquares.Fit([.. options.Forced, .. steps.Select(step => all[step.Candidate])], response, options.Fit);
        return new(steps, stop, all.Length, fit);
    }

    /// <summary>Predicts each group of rows from a selection and a fit made without it.</summary>
    /// <param name="candidates">Series with distinct names and one value per row.</param>
    /// <param name="response">What to predict.</param>
    /// <param name="groups">Each row's group, such as its workload. Null holds out one row at a time.</param>
    /// <param name="options">As for <see cref="Run"/>.</param>
    /// <param name="maxFolds">The most fits to make, 2 or more. Beyond it, several groups are held out at once.</param>
    /// <param name="progress">Told the fraction of folds done.</param>
    /// <param name="cancellationToken">Checked before each step.</param>
    public static CrossValidationResult CrossValidate(
        IEnumerable<DataSeries> candidates, ReadOnlySpan<double> response, IEnumerable<string>? groups = null,
        ForwardSelectionOptions? options = null, int maxFolds = 100,
        IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        var settings = options ?? new();
        var all = DataSeries.Aligned(candidates, response.Length, nameof(candidates));
        var forced = DataSeries.Aligned(settings.Forced, response.Length, nameof(settings.Forced));
        var measured = new DataSeries(nameof(response), response);
        return CrossValidation.Run(response, groups, SelectAndPredict, maxFolds, progress, cancellationToken);

        double[] SelectAndPredict(int[] training, int[] heldOut)
        {
            var fold = settings with
            {
                Forced = [.. forced.Select(series => series.Rows(training))],
                Fit = LeastSquares.ForRows(settings.Fit, measured, training),
            };
            var search = new Search([.. all.Select(series => series.Rows(training))], measured.Rows(training).Values.AsSpan(), fold);
            var chosen = search.Run(cancellationToken).Steps.Select(step => all[step.Candidate]);
            return LeastSquares.PredictHeldOut([.. forced, .. chosen], measured, settings.Fit, training, heldOut);
        }
    }

    private sealed class Search
    {
        // Gains this close are the same but for rounding, which must not decide between them.
        private const double Tie = 1 + 1e-10;

        private readonly ImmutableArray<DataSeries> candidates;
        private readonly ForwardSelectionOptions options;
        private readonly WeightedDesign design;
        private readonly double[][] unexplained;
        private readonly double[] floors, gains, residuals;
        private readonly List<int> chosen = [];
        private readonly List<double> along = [];

        public Search(ImmutableArray<DataSeries> candidates, ReadOnlySpan<double> response, ForwardSelectionOptions options)
        {
            (this.candidates, this.options) = (candidates, options);
            bool absolute = options.Fit.Loss == RegressionLoss.AbsolutePercentageError;
            design = new(response, absolute ? options.Fit with { Loss = RegressionLoss.SquaredPercentageError } : options.Fit);

            // The final fit is what reports a forced predictor that is collinear.
            foreach (var forced in DataSeries.Aligned(options.Forced, response.Length, nameof(options.Forced)))
                design.TryAdd(forced.Name, forced.Values.AsSpan());
            unexplained = [.. candidates.Select(candidate => design.Weigh(candidate.Values.AsSpan()).Values)];
            floors = Array.ConvertAll(
                unexplained, column => Math.Pow(IncrementalQr.Tolerance, 2) * TensorPrimitives.SumOfSquares<double>(column));
            (gains, residuals) = (new double[candidates.Length], [.. design.Response]);
            foreach (double[] direction in design.Qr.Q) Explain(direction);
        }

        private double ResidualSquares => TensorPrimitives.SumOfSquares<double>(residuals);

        public (ImmutableArray<SelectionStep> Steps, SelectionStop Stop) Run(CancellationToken cancellationToken)
        {
            List<SelectionStep> steps = [];
            while (steps.Count < options.MaxSteps)
            {
                cancellationToken.ThrowIfCancellationRequested();
                if (design.DegreesOfFreedom < 2) return ([.. steps], SelectionStop.TooFewRows);
                if (ResidualSquares <= design.NegligibleSquares) return ([.. steps], SelectionStop.ExactFit);
                if (AddBest() is not int best) return ([.. steps], SelectionStop.NoCandidate);
                double squares = ResidualSquares, largestP = LargestPValue();
                if (largestP > options.MaxPValue) return ([.. steps], SelectionStop.PValue);
                double adjusted = design.AdjustedRSquared(squares, options.Fit.Intercept);
                steps.Add(new(best, candidates[best].Name, design.RSquared(squares), adjusted, largestP));
            }
            return ([.. steps], SelectionStop.MaxSteps);
        }

        private int? AddBest()
        {
            for (int c = 0; c < gains.Length; c++)
            {
                double squares = TensorPrimitives.SumOfSquares<double>(unexplained[c]);
                double overlap = TensorPrimitives.Dot<double>(unexplained[c], residuals);
                gains[c] = squares > floors[c] ? overlap * overlap / squares : -1;
            }
            for (int best = Best(); best >= 0; best = Best())
            {
                gains[best] = -1;
                if (options.Admit?.Invoke(chosen.AsReadOnly(), best) == false) continue;
                if (!design.TryAdd(candidates[best].Name, candidates[best].Values.AsSpan())) continue;
                chosen.Add(best);
                Explain(design.Qr.Q[^1]);
                return best;
            }
            return null;
        }

        private int Best()
        {
            int best = -1;
            for (int c = 0; c < gains.Length; c++)
            {
                if (gains[c] >= 0 && (best < 0 || gains[c] > Tie * gains[best])) best = c;
            }
            return best;
        }

        private void Explain(double[] direction)
        {
            along.Add(IncrementalQr.Remove(direction, residuals));
            foreach (double[] column in unexplained) IncrementalQr.Remove(direction, column);
        }

        private double LargestPValue()
        {
            double[] coefficients = design.Qr.Solve([.. along]);
            double weakest = Enumerable.Range(design.Qr.Count - chosen.Count, chosen.Count)
                .Min(j => Math.Abs(coefficients[j]) / TensorPrimitives.Norm<double>(design.Qr.InverseRow(j)));
            return CoefficientEstimate.TwoSidedP(weakest, Math.Sqrt(ResidualSquares / design.DegreesOfFreedom), design.DegreesOfFreedom);
        }
    }
}
