using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using PerfModels.Numerics;
using PerfModels.Power;
using static PerfModels.Tests.Power.PowerReference;

namespace PerfModels.Tests.Power;

/// <summary>Checks against statsmodels, SciPy, NIST's certified values and the models that Walker et al. published.</summary>
public partial class PowerReferenceTests
{
    private const double Tolerance = 1e-6;

    private static readonly PowerFitOptions Powmon = PowerFitOptions.Powmon with { Events = [.. PowerData.PowmonEvents] };

    [Fact]
    public void LeastSquaresMatchesEveryFit()
    {
        foreach (var (name, expected) in Cases("fits", "terms"))
        {
            var (columns, power) = Design(name, expected);
            var fit = LeastSquares.Fit(columns, power);
            Assert.Equal(expected.Number("n"), power.Length);
            foreach (var (j, term) in expected.Items("terms").Index())
            {
                var (classical, robust) = (fit.Estimates[j], fit.RobustEstimates[j]);
                string what = $"{name}, {classical.Name}";
                Expect.Close(
                    [term.Number("coefficient"), term.Number("se"), term.Number("se_hc3")],
                    [classical.Value, classical.StandardError, robust.StandardError],
                    Tolerance, what: what);
                Expect.Close(
                    [term.Number("p_t"), term.Number("p_hc3_t"), term.Number("p_hc3_normal")],
                    [classical.PValue, robust.PValue, (robust with { DegreesOfFreedom = double.PositiveInfinity }).PValue], 1e-4, 1e-300,
                    what);
            }
            Expect.Close(
                [expected.Number("r2"), expected.Number("adjusted_r2"), expected.Number("ser")],
                [fit.RSquared, fit.AdjustedRSquared, fit.StandardErrorOfRegression], Tolerance, what: name);
        }
    }

    [Fact]
    public void PercentageLossesMatchEveryFit()
    {
        foreach (var (name, expected) in Cases("fits", "terms"))
        {
            var (columns, power) = Design(name, expected);
            foreach (var term in LeastSquares.Fit(columns, power, new() { Loss = RegressionLoss.SquaredPercentageError }).Estimates)
                Expect.Close(expected.Number("relative_ls_coefficients", term.Name), term.Value, Tolerance, what: $"{name}, {term.Name}");
            var least = LeastSquares.Fit(columns, power, new() { Loss = RegressionLoss.AbsolutePercentageError });
            Assert.True(least.Converged, name);
            Expect.Close(expected.Number("minimum_mape_in_sample"), ErrorMeasures.MeanAbsolutePercentageError(power, least.Fitted.AsSpan()),
                Tolerance, what: name);
        }
    }

    [Fact]
    public void HeldOutErrorsAndVarianceInflationMatchEveryFit()
    {
        foreach (var (name, expected) in Cases("fits", "terms"))
        {
            var (columns, power) = Design(name, expected);
            var heldOut = LeastSquares.CrossValidate(columns, power, Runs(name).Select(run => run.Workload), maxFolds: int.MaxValue);
            CheckErrors(expected.GetProperty("leave_one_workload_out"), heldOut, name);
            JsonProperty[] each = [.. expected.GetProperty("vif_event_rates").GetProperty("each").EnumerateObject()];
            var factors = Collinearity.VarianceInflationFactors(each.Select(one => Rates(one.Name, Runs(name))));
            Expect.Close([.. each.Select(one => one.Value.GetDouble())], factors.AsSpan(), Tolerance, what: name);
        }
    }

    [Fact]
    public void ThePublishedModelsAreRecoveredFromTheirData()
    {
        foreach (var (name, expected) in Cases("fits", "against_published"))
        {
            var published = Published(expected.GetProperty("against_published").Text("file"));
            var options = PowerFitOptions.Powmon with { Events = [.. published.Events.Select(one => one.Name)], MaxFolds = 0 };
            foreach (var fit in new[] { PowerModel.Fit(Runs(name), options), published.Retune(Runs(name), options) })
            {
                Assert.Equal(published.Terms.Length, fit.Model.Terms.Length);
                foreach (var term in published.Terms)
                {
                    var ours = fit.Model.Terms.Single(one => one.Name == term.Name);
                    Expect.Close([term.Coefficient, term.StandardError ?? 0], [ours.Coefficient, ours.StandardError ?? 0], Tolerance,
                        what: term.Name);
                }
                Expect.Close([expected.Number("in_sample", "mape"), expected.Number("ser")],
                    [fit.Error, fit.StandardErrorOfRegression], Tolerance);
            }
        }
    }

    [Fact]
    public void APublishedModelHasItsKnownErrorOnAnotherBoard()
    {
        foreach (var (name, expected) in Cases("fits", "mape_divided_by_prediction"))
        {
            string[] parts = name.Split(" applied to ");
            Expect.Close(expected.Number("mape"), Published(parts[0]).Predict(Runs(parts[1])).MeanAbsolutePercentageError ?? 0, Tolerance);
        }
    }

    [Theory]
    [InlineData("powmon/ols", PowerForm.Powmon, RegressionLoss.SquaredError)]
    [InlineData("powmon/relative_ls", PowerForm.Powmon, RegressionLoss.SquaredPercentageError)]
    [InlineData("powmon_plus_rate_V3/minimum_mape", PowerForm.Extended, RegressionLoss.AbsolutePercentageError)]
    public void EachMethodHasItsKnownErrorWithAFrequencyHeldOut(string method, PowerForm form, RegressionLoss loss)
    {
        foreach (var (name, expected) in Cases("methods", method))
        {
            var result = PowerModel.CrossValidate(Runs(name), PowerHoldOut.Frequency, Powmon with { Form = form, Loss = loss });
            CheckErrors(expected.GetProperty(method).GetProperty("leave_one_frequency_out"), result, name, 1e-4);
        }
    }

    [Fact]
    public void ForwardSelectionTakesTheSamePath()
    {
        foreach (var (name, expected) in Cases("selection", "forward_by_r2"))
        {
            string[] forced = [.. expected.Items("always_in").Select(term => term.ToString())];
            var (columns, power) = Design(name, Expected("fits").GetProperty(name));
            var path = expected.Items("forward_by_r2");
            var steps = ForwardSelection.Run(
                columns.Where(column => !forced.Contains(column.Name)), power,
                new() { Forced = [.. columns.Where(column => forced.Contains(column.Name))], MaxSteps = path.Length, MaxPValue = 1 }).Steps;

            Assert.Equal(path.Select(step => step.Text("added")), steps.Select(step => step.Name));
            Expect.Close([.. path.Select(step => step.Number("adjusted_r2"))], [.. steps.Select(step => step.AdjustedRSquared)], Tolerance,
                what: name);
            Expect.Close([.. path.Select(step => step.Number("largest_p_of_added_terms"))], [.. steps.Select(step => step.LargestPValue)],
                1e-4, 1e-300, name);
        }
    }

    [Fact]
    public void EventSelectionTakesTheSamePath()
    {
        foreach (var (name, expected) in Cases("selection", "forward_by_r2"))
        {
            // Where the reference gives each frequency its own intercept, no form of ours has the same static terms.
            string[] always = [.. expected.Items("always_in").Select(term => term.ToString())];
            if (always.Any(term => term.StartsWith("at_", StringComparison.Ordinal))) continue;
            string[] events = EventsOf(name);
            var path = expected.Items("forward_by_r2");
            var form = always.Length > 8 ? PowerForm.Powmon : PowerForm.Compact;
            var selection = EventSelection.Run(Runs(name), new()
            {
                Forced = [.. always.Intersect(events).Select(EventName)],
                MaxCounters = always.Intersect(events).Count() + path.Length,
                MaxVarianceInflation = double.PositiveInfinity,
                Fit = Powmon with { Events = [.. events.Select(EventName)], Form = form, MaxFolds = 0 },
            });

            Assert.Equal(path.Select(step => EventName(step.Text("added"))), selection.Steps.Select(step => step.Event.Name));
            Expect.Close([.. path.Select(step => step.Number("mean_vif_event_rates"))],
                [.. selection.Steps.Select(step => step.MeanVarianceInflation)], Tolerance);
        }
    }

    [Fact]
    public void LinkagesMatchSciPy()
    {
        foreach (var (name, expected) in Cases("clustering", "labels"))
        {
            var items = ClusterItems(name, [.. expected.Items("labels").Select(label => label.ToString())]);
            foreach (var method in expected.EnumerateObject().Where(member => member.Name != "labels"))
            {
                string[] words = method.Name.Split('_');
                var tree = HierarchicalClustering.Cluster(items, new()
                {
                    Linkage = Enum.Parse<Linkage>(words[0], ignoreCase: true),
                    Distance = words[1] == "euclidean" ? ClusterDistance.Euclidean : ClusterDistance.Correlation,
                    Standardize = words[^1] == "scores",
                });
                if (words[1] == "cut")
                {
                    int[] theirs = [.. method.Value.EnumerateArray().Select(cluster => cluster.GetInt32())];
                    var ours = tree.CutByHeight(double.Parse(words[^1], CultureInfo.InvariantCulture));
                    Assert.Equal(theirs.Select(cluster => Array.IndexOf(theirs, cluster)), ours.Select(cluster => ours.IndexOf(cluster)));
                    continue;
                }
                Expect.Close(
                    [.. method.Value.EnumerateArray().SelectMany(merge => merge.EnumerateArray()).Select(number => number.GetDouble())],
                    [.. tree.Merges.SelectMany(merge => new[] { merge.Left, merge.Right, merge.Height, merge.Size })], Tolerance, 1e-14,
                    $"{name}, {method.Name}");
            }
        }
    }

    [Fact]
    public void EveryNistSetIsRightToSevenDigits()
    {
        foreach (var (name, expected) in Cases("nist", "coefficients"))
        {
            double[][] rows =
            [
                .. File.ReadLines(OutsideData.PathOf($"samples/nist/{name}.dat")).Skip(60).Where(line => !string.IsNullOrWhiteSpace(line))
                    .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                    .Select(word => double.Parse(word, CultureInfo.InvariantCulture)).ToArray()),
            ];
            double[] certified = expected.Numbers("coefficients");
            bool intercept = !name.StartsWith("NoInt", StringComparison.Ordinal);
            var columns = Enumerable.Range(1, certified.Length - (intercept ? 1 : 0))
                .Select(k => new DataSeries($"x{k}", [.. rows.Select(row => row.Length > 2 ? row[k] : Math.Pow(row[1], k))]));
            var fit = LeastSquares.Fit(columns, [.. rows.Select(row => row[0])], new() { Intercept = intercept });

            Expect.Close(certified, fit.Coefficients.AsSpan(), 1e-7, what: name);
            Expect.Close(expected.Numbers("standard_errors"), [.. fit.Estimates.Select(term => term.StandardError)], Tolerance,
                expected.Number("residual_sd") == 0 ? 1e-12 : 0, name);
            Expect.Close([expected.Number("residual_sd"), expected.Number("r2")], [fit.StandardErrorOfRegression, fit.RSquared], Tolerance,
                1e-12, name);
        }
    }

    private static (DataSeries[] Columns, double[] Power) Design(string name, JsonElement fit) =>
        ([.. fit.Items("terms").Skip(1).Select(term => Column(term.Text("name"), Runs(name)))], Powers(Runs(name)));

    private static string[] EventsOf(string name) =>
        [.. Expected("fits").GetProperty(name).GetProperty("vif_event_rates").GetProperty("each").EnumerateObject()
            .Select(one => one.Name)];

    private static void CheckErrors(JsonElement expected, CrossValidationResult result, string what, double tolerance = Tolerance) =>
        Expect.Close(
            [expected.Number("mape"), expected.Number("mpe"), expected.Number("rmse")],
            [result.MeanAbsolutePercentageError, result.MeanPercentageError, result.RootMeanSquareError], tolerance, tolerance, what);

    private static DataSeries[] ClusterItems(string description, string[] labels)
    {
        var parts = ClusterCase().Match(description).Groups;
        var runs = Runs(parts["set"].Value);
        if (parts["mhz"].Success)
            runs = Array.FindAll(runs, run => run.Point.Frequency == 1e6 * double.Parse(parts["mhz"].Value, CultureInfo.InvariantCulture));
        if (parts["items"].Value == "events") return [.. labels.Select(label => Rates(label, runs))];
        string[] events = EventsOf(parts["set"].Value);
        return [.. labels.Select(label => new DataSeries(
            label, [.. events.Select(name => Rates(name, Array.FindAll(runs, run => run.Workload == label)).Values.Average())]))];
    }

    [GeneratedRegex(@"^(?<items>\w+) of (?<set>\S+)( at (?<mhz>\d+) MHz)?")]
    private static partial Regex ClusterCase();
}
