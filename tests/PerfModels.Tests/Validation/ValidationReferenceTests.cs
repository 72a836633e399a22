using PerfModels.Numerics;
using PerfModels.Tests.Power;
using PerfModels.Validation;
using static PerfModels.Tests.Power.PowerReference;

namespace PerfModels.Tests.Validation;

/// <summary>gem5 against a HiFive Unmatched board, checked against statsmodels.</summary>
public class ValidationReferenceTests
{
    [Fact]
    public void ErrorsAndCorrelationsMatchForEveryConfiguration()
    {
        foreach (var (name, expected) in Cases("validation", "errors"))
        {
            var report = ValidationReport.Compare(Runs("hardware"), Runs(name));
            foreach (var errors in expected.GetProperty("errors").EnumerateObject())
            {
                var ours = errors.Name == "Seconds"
                    ? report.Overall.Time
                    : report.MatchedEvents.Single(one => one.Event == errors.Name).Total;
                Expect.Close(
                    [errors.Value.Number("mpe"), errors.Value.Number("mape")], [ours.Mean, ours.MeanAbsolute], 1e-6, what: errors.Name);
            }
            foreach (var r in expected.GetProperty("correlation_of_hardware_rate_with_time_error").EnumerateObject())
                Expect.Close(r.Value.GetDouble(), report.HardwareEvents.Correlations.Single(one => one.Event == r.Name).Correlation, 1e-6,
                    what: r.Name);
        }
    }

    [Fact]
    public void TheStepwiseRegressionTakesTheSamePathAndAdmitsToOverfitting()
    {
        var expected = Expected("validation").GetProperty("stepwise");
        var path = expected.Items("path")[..(int)expected.Number("steps_kept_by_p_rule")];
        var report = ValidationReport.Compare(Runs("hardware"), Runs("gem5-stats-wide"));
        var regression = Assert.IsType<ForwardSelectionResult>(report.SimulatorEvents.Regression);

        var names = path.Select(
            step => step.Text("added").Split(" per second") is [string rate, _] ? $"{rate} (rate)" : $"{step.Text("added")} (total)");
        Assert.Equal(names, regression.Steps.Select(step => step.Name));
        Expect.Close([.. path.Select(step => step.Number("r2"))], [.. regression.Steps.Select(step => step.RSquared)], 1e-6);
        Assert.Equal(SelectionStop.PValue, regression.Stop);
        Assert.Contains(report.Warnings, warning => warning.Contains("simulator events overfits", StringComparison.Ordinal));
    }

    [Fact]
    public void NestedCrossValidationHasTheSameCandidatesAndTheSameRSquared()
    {
        var expected = Expected("validation").GetProperty("stepwise");
        var (candidates, response) = PowerData.HiFiveStepwise(OutsideData.PathOf("samples/power"));
        var result = ForwardSelection.CrossValidate(candidates, response, options: new() { MaxSteps = 8, MaxPValue = 1 });
        Assert.Equal(expected.Number("candidates"), candidates.Length);
        Expect.Close(expected.Number("nested_leave_one_out_r2_with_8_terms"), result.RSquared, 1e-5);
    }
}
