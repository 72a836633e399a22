using PerfModels.Power;

namespace PerfModels.Tests.Power;

public class PowerFitTests
{
    private static readonly WorkloadRun[] Runs = [.. PowerExamples.SyntheticRuns()];

    // A package at one frequency with no voltage, as RAPL gives: P = 40 + 2e-9 big + 1e-9 middle + 1e-10 small.
    private static readonly WorkloadRun[] Package = [.. Enumerable.Range(1, 24).Select(PackageRun)];

    [Fact]
    public void MeasuredFrequenciesThatStrayAreStillOneLevel()
    {
        WorkloadRun[] measured =
            [.. Runs.Select((run, i) => run with { Point = run.Point with { Frequency = run.Point.Frequency * (1 + i % 7 * 1e-4) } })];
        var model = PowerModel.Fit(measured, new() { MaxFolds = 0 }).Model;

        Assert.Equal(4, PowerModel.CrossValidate(measured, PowerHoldOut.Frequency).Folds);
        Assert.Equal([6e8, 1e9, 1.4e9, 1.8e9], model.Voltages?.Frequencies ?? []);
        Assert.Equal([30, 30, 30, 30], new DvfsAnalysis(new CoreType("A15", model, measured)).Settings.Select(at => at.Workloads));
    }

    [Fact]
    public void OneFrequencyAndNoVoltageGivesAPlainLinearModel()
    {
        var fit = PowerModel.Fit(Package, new() { Events = ["big", "middle", "cache-misses"] });
        Assert.Equal(["1", "[big]", "[middle]", "[cache-misses]"], fit.Model.Terms.Select(term => term.Name));
        Expect.Close([40, 2e-9, 1e-9, 1e-10], [.. fit.Model.Terms.Select(term => term.Coefficient)]);
        Expect.Close(0, fit.CrossValidatedError ?? 1, absolute: 1e-9);
    }

    [Fact]
    public void ConstantAndCollinearEventsAreNamedAndLeftOut()
    {
        var fit = PowerModel.Fit(Package, new() { Events = ["big", "never", "middle", "big + middle"] });
        Assert.Equal(["big", "middle"], fit.Model.Counters);
        Assert.Contains("'[never]' is 0 in every row", fit.Warnings[0], StringComparison.Ordinal);
        Assert.Contains("'[big + middle]' is collinear with '[big]', '[middle]'", fit.Warnings[1], StringComparison.Ordinal);
    }

    [Fact]
    public void VoltagesCanComeFromATable()
    {
        var bare = Runs.Select(run => run with { Point = new(run.Point.Frequency) });
        var fit = PowerModel.Fit(bare, new() { Voltages = PowerExamples.CortexA15Voltages, MaxFolds = 0 });
        Expect.Close(PowerModel.Fit(Runs, new() { MaxFolds = 0 }).Regression.Fitted.AsSpan(), fit.Regression.Fitted.AsSpan());
        Assert.Equal(PowerForm.Compact, fit.Form);
    }

    [Fact]
    public void TheEightStaticTermsNeedMeasuredVoltagesAtManyFrequencies()
    {
        Assert.Equal(PowerForm.Extended, FormFor(levels: 8, sag: 0.01));
        Assert.Equal(PowerForm.Compact, FormFor(levels: 8, sag: 0));
        Assert.Equal(PowerForm.Compact, FormFor(levels: 7, sag: 0.01));

        static PowerForm? FormFor(int levels, double sag)
        {
            var runs = Enumerable.Range(1, levels).SelectMany(level =>
                Package.Select((run, k) => run with { Point = new(level * 2e8, 0.8 + 0.05 * level - sag * k / Package.Length) }));
            return PowerModel.Fit(runs, new() { Events = ["big"], MaxFolds = 0 }).Form;
        }
    }

    [Fact]
    public void FrequencyStandsInForAnUnknownVoltage()
    {
        var fit = PowerModel.Fit(Runs.Select(run => run with { Point = new(run.Point.Frequency) }));
        Assert.DoesNotContain(fit.Model.Terms, term => term.VoltageExponent != 0);
        Assert.InRange(fit.CrossValidatedError ?? 0, 0.5, 5);
    }

    [Fact]
    public void TemperatureGetsATermOnRequest()
    {
        var warm = Package.Select((run, k) => run with { Point = new(temperature: 40 + k), Power = run.Power + 0.1 * (40 + k) });
        var model = PowerModel.Fit(warm, new() { UseTemperature = true }).Model;
        Expect.Close(0.1, model.Terms.Single(term => term.Name == "T").Coefficient);
        Expect.Refused<ArgumentException>(() => model.Predict(Package[0]), "needs a temperature");
    }

    [Fact]
    public void RetuningKeepsTheTermsAndFindsTheNewCoefficients()
    {
        var model = PowerModel.Fit(Package, new() { Events = ["big", "middle", "cache-misses"] }).Model;
        var retuned = model.Retune(Package.Select(run => run with { Power = 1.25 * run.Power })).Model;
        Expect.Close([50, 2.5e-9, 1.25e-9, 1.25e-10], [.. retuned.Terms.Select(term => term.Coefficient)]);
    }

    [Fact]
    public void TheIntervalsOfOneWorkloadAreHeldOutInStretches()
    {
        var fit = PowerModel.Fit(Package.Select(run => run with { Workload = "server" }));
        Assert.Equal(10, fit.CrossValidation?.Folds);
        Assert.Contains(fit.Warnings, warning => warning.Contains("one workload", StringComparison.Ordinal));
    }

    [Fact]
    public void TooFewRunsToHoldOneOutStillGiveAModelAndAWarning()
    {
        var fit = PowerModel.Fit(Package[..3], new() { Events = ["big"] });
        Assert.Null(fit.CrossValidatedError);
        Assert.Contains("could not be cross-validated", fit.Warnings[0], StringComparison.Ordinal);
    }

    [Fact]
    public void WhatCannotBeFittedIsNamed()
    {
        Expect.Refused<ArgumentException>(() => PowerModel.Fit(Package[..3]), "too few rows");
        Expect.Refused<ArgumentException>(
            () => PowerModel.Fit([.. Package, Package[0] with { Power = null }]), "'p1' has no measured power");
        Expect.Refused<ArgumentException>(
            () => PowerModel.Fit([.. Package, Package[0] with { Point = new(voltage: 1) }]), "no voltage", "or in none");
        Expect.Refused<ArgumentException>(() => PowerModel.Fit(Package, PowerFitOptions.Powmon), "needs a frequency and a voltage");
        Expect.Refused<ArgumentException>(
            () => PowerModel.Fit(Package, new() { Events = ["cache-mises"] }), "no event 'cache-mises'", "'cache-misses'");
        Expect.Refused<ArgumentException>(() => PowerModel.Fit(Package, new() { Events = ["big / middle"] }), "must only add multiples");
        Expect.Refused<LimitExceededException>(() => PowerModel.Fit(Package, new() { MaxTerms = 3 }), "MaxTerms");
        Assert.Throws<OperationCanceledException>(() => PowerModel.Fit(Package, cancellationToken: new(canceled: true)));
    }

    [Fact]
    public void SelectionKeepsToTheBudgetAndToForcedAndExcludedEvents()
    {
        Assert.Equal(["big", "middle"], Selected(new() { MaxCounters = 2, Excluded = ["echo"] }));
        Assert.Equal(["noise", "big"], Selected(new() { MaxCounters = 2, Forced = ["noise"], Excluded = ["echo"] }));
        Assert.Equal(["echo"], Selected(new() { MaxCounters = 1, Excluded = ["BIG"] }));
        Assert.Equal(["big"], Selected(new() { MaxCounters = 1, Fit = new() { Events = ["2 * big + middle", "big", "middle"] } }));
        Expect.Refused<ArgumentException>(() => Selected(new() { Forced = ["big"], Excluded = ["big"] }), "both forced and excluded");
        Expect.Refused<ArgumentException>(() => Selected(new() { Forced = ["big + middle"], MaxCounters = 1 }), "use 2 counters");
        Expect.Refused<ArgumentException>(() => Selected(new() { Excluded = ["bog"] }), "no event 'bog'");
    }

    [Fact]
    public void SelectionPassesOverAnEventThatWouldBreakTheVifLimit()
    {
        Assert.DoesNotContain("big", Selected(new() { Forced = ["echo"] }));
        Assert.Contains("big", Selected(new() { Forced = ["echo"], MaxVarianceInflation = double.PositiveInfinity }));
    }

    [Fact]
    public void SelectionIsRepeatedInEveryFold()
    {
        var expected = PowerReference.Expected("selection").GetProperty("xeon-e5-2683v4")
            .Number("nested_cv", "4_events", "forward_r2/ols", "mape");
        var selection = EventSelection.Run(PowerReference.Runs("xeon-e5-2683v4"), new()
        {
            MaxCounters = 4,
            Forced = ["cycles"],
            MaxVarianceInflation = double.PositiveInfinity,
            Fit = PowerFitOptions.Powmon with { Form = PowerForm.Compact },
        });
        Expect.Close(expected, selection.Fit.CrossValidatedError ?? 0, 1e-6);
    }

    private static string[] Selected(EventSelectionOptions options) =>
        [.. EventSelection.Run(Package, options).Events.Select(one => one.Name)];

    private static WorkloadRun PackageRun(int k)
    {
        double Wave(double step) => 1e10 * (1.5 + Math.Sin(step * k * k));
        var (big, middle, small) = (Wave(1), Wave(2.3), Wave(3.7));
        CounterRates rates = new(("never", 0), ("noise", Wave(5.1)), ("cache-misses", small), ("middle", middle), ("big", big),
            ("echo", big + 0.05 * Wave(7.9)));
        return new($"p{k}", rates) { Power = 40 + 2e-9 * big + 1e-9 * middle + 1e-10 * small };
    }
}
