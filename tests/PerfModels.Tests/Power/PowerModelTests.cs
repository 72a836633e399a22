using PerfModels.Power;

namespace PerfModels.Tests.Power;

public class PowerModelTests
{
    // P = 0.5 V + (2e-9 (a − b) + 5e-9 b) V², so at 2 V with a = 3e8 and b = 1e8 it is 1 + 1.6 + 2 watts.
    private static readonly PowerModel Small = new(
        [
            new(0.5) { VoltageExponent = 1 },
            new(2e-9, PowerEvent.Parse("a - b")) { VoltageExponent = 2 },
            new(5e-9, new("b")) { VoltageExponent = 2 },
        ],
        new VoltageTable((1e9, 1), (3e9, 3)));

    private static readonly CounterRates Rates = new(("B", 1e8), ("a", 3e8));
    private static readonly WorkloadRun[] Runs = [.. PowerExamples.SyntheticRuns()];
    private static readonly PowerModel Fitted = PowerModel.Fit(Runs).Model;

    [Fact]
    public void APredictionHasItsComponentsEnergyAndEnergyDelayProduct()
    {
        var prediction = Small.Predict(new WorkloadRun("job", Rates, new(2e9)) { Time = 10 });
        Assert.Equal(["static", "a - b", "b"], prediction.Components.Select(part => part.Name));
        Expect.Close([1, 1.6, 2], [.. prediction.Components.Select(part => part.Power)]);
        Expect.Close([4.6, 46, 460], [prediction.Power, prediction.Energy ?? 0, prediction.EnergyDelayProduct ?? 0]);
        Assert.Null(prediction.Interval());
    }

    [Fact]
    public void AtOnePointEachCountHasAnEnergy()
    {
        var atPoint = Small.At(new(voltage: 2));
        Expect.Close([1, 8e-9, 12e-9, 3.6], [atPoint.StaticPower, .. atPoint.JoulesPerCount, atPoint.DynamicPower(Rates)]);
        var estimates = new PowerEstimate[2];
        atPoint.Predict([3e8, 1e8, 0, 0], estimates);
        Expect.Close([4.6, 1], [estimates[0].Power, estimates[1].Power]);
        Small.Predict([new(2e9), new(1e9)], [3e8, 1e8, 0, 0], estimates);
        Expect.Close([4.6, 0.5], [estimates[0].Power, estimates[1].Power]);
    }

    [Fact]
    public void SpanCallsAllocateNothing()
    {
        var (run, atPoint) = (Runs[5], Fitted.At(new(1e9)));
        double[] rates = new double[Fitted.Counters.Length], components = new double[Fitted.Events.Length + 1];
        OperatingPoint[] points = [new(1.2e9)];
        var estimates = new PowerEstimate[1];
        Assert.Equal(0, Allocation.BytesPerCall(() =>
        {
            run.Rates.CopyTo(Fitted.Counters, rates);
            Fitted.PredictionInterval(Fitted.Predict(run.Point, rates, components).Power);
            Fitted.Predict(points, rates, estimates);
            atPoint.Predict(rates, estimates);
            atPoint.DynamicPower(run.Rates);
        }));
    }

    [Fact]
    public void EachWayOutOfTheTrainingDataIsFlagged()
    {
        var run = Runs[1];
        Assert.False(Fitted.Predict(Runs).Extrapolates);
        Assert.False(Fitted.Predict(run with { Point = new(1.2e9) }).Extrapolates);
        Check(run with { Point = new(2e9, 1.18) }, "The frequency");
        Check(run with { Point = new(1e9, 0.8) }, "The voltage lies");
        Check(run with { Point = new(1e9, 1.15) }, "voltage for this frequency");
        Check(run with { Rates = run.Rates.WithValues([.. run.Rates.Values.Select(rate => 50 * rate)]) }, "'0x11' is at");

        static void Check(WorkloadRun outside, string warning)
        {
            var prediction = Fitted.Predict(outside);
            Assert.True(prediction.Extrapolates);
            Assert.Contains(warning, prediction.Warnings[0], StringComparison.Ordinal);
        }
    }

    [Fact]
    public void APowerBelowZeroIsFlooredAndFlagged()
    {
        var idle = new WorkloadRun("idle", Runs[0].Rates.WithValues(new double[7]), new(1e9, 0.8));
        var prediction = PowerExamples.CortexA15.Predict(idle);
        Assert.Equal((0, true), (prediction.Power, prediction.Extrapolates));
        Expect.Close(0, prediction.Components.Sum(part => part.Power), absolute: 1e-12);
    }

    [Fact]
    public void IntervalsCoverNewWorkloadsAsOftenAsTheySay()
    {
        var fresh = Fitted.Predict(PowerExamples.SyntheticRuns(200, seed: 2)).Predictions;
        double Share(double confidence) => fresh.Average(one => one.Interval(confidence)?.Contains(one.Run.Power ?? 0) == true ? 1 : 0);
        Assert.InRange(Share(0.9), 0.82, 0.98);
        Assert.InRange(Share(0.5), 0.38, 0.62);
    }

    [Fact]
    public void WhatAPredictionLacksIsNamed()
    {
        Expect.Refused<ArgumentException>(
            () => Small.Predict(new WorkloadRun("job", new(("a", 1), ("bb", 1)), new(2e9))), "'job'", "no event 'b'", "'bb'");
        Expect.Refused<ArgumentException>(() => Small.Predict(default, [1, 1]), "needs a voltage");
        Expect.Refused<ArgumentException>(() => Small.At(new(4e9)), "voltage table");
        Expect.Refused<ArgumentException>(() => Small.Predict(new(2e9), [1]), "must have 2");
        Expect.Refused<ArgumentException>(() => Small.Predict(new(2e9), [1, double.NaN]), "rates[1]");
        Expect.Refused<ArgumentException>(() => Small.Predict(new(voltage: 1e200), [1, 1]), "overflows");
        Expect.Refused<ArgumentException>(() => new PowerModel([new(1), new(2)]), "used twice");
        Expect.Refused<ArgumentException>(() => new VoltageTable((1e9, 1), (1e9, 2)), "1000 MHz", "twice");
    }

    [Fact]
    public void SettingsAreRelativeToTheFirstCoreAtItsLowestFrequency()
    {
        var analysis = TwoCores();
        Assert.Equal(
            [("little", 1e9), ("little", 2e9), ("big", 2e9)], analysis.Settings.Select(setting => (setting.Core, setting.Frequency)));
        Expect.Close(
            [1, 1, 1, 2, 2.5, 1.25, 5, 10, 2], [.. analysis.Settings.SelectMany(at => new[] { at.Performance, at.Power, at.Energy })]);
    }

    [Theory]
    [InlineData(20, 0, 10.0)]
    [InlineData(5, 0, 12.5)]
    [InlineData(4, 0, 20.0)]
    [InlineData(1, 0, null)]
    public void TheLowestEnergyThatMeetsTheDeadlineIsFound(double deadline, double idlePower, double? joules) =>
        Assert.Equal(joules, TwoCores().LowestEnergy("job", deadline, idlePower)?.Energy is double found ? Math.Round(found, 9) : null);

    [Fact]
    public void IdlePowerTakesAwayTheGainOfFinishingEarly()
    {
        // A constant 2 W: the faster run uses less, unless waiting costs more than running.
        var analysis = new DvfsAnalysis(new CoreType("core", new([new(2)]), [Timed(1e9, 10), Timed(2e9, 5)]));
        Assert.Equal(2e9, analysis.LowestEnergy("job", 10, idlePower: 1)?.Frequency);
        Assert.Equal(1e9, analysis.LowestEnergy("job", 10, idlePower: 3)?.Frequency);
    }

    [Fact]
    public void RunsThatCannotBeComparedAreNamed()
    {
        PowerModel flat = new([new(2)]);
        Expect.Refused<ArgumentException>(() => new DvfsAnalysis(new CoreType("c", flat, [Timed(1e9, 1), Timed(1e9, 2)])), "several runs");
        Expect.Refused<ArgumentException>(
            () => new DvfsAnalysis(new CoreType("c", flat, [Timed(1e9, 1), Timed(2e9, 2) with { Workload = "late" }])),
            "'late' has no run at the baseline");
        Expect.Refused<ArgumentException>(
            () => new DvfsAnalysis(new CoreType("c", flat, [Timed(1e9, 1) with { Time = null }])), "no Time");
        Expect.Refused<ArgumentException>(() => TwoCores().LowestEnergy("jab", 1), "'job'");
    }

    private static WorkloadRun Timed(double frequency, double seconds) => new("job", new(), new(frequency)) { Time = seconds };

    // The little core draws 1 W and 2.5 W, and the big one 10 W.
    private static DvfsAnalysis TwoCores() =>
        new(
            new CoreType("little", new([new(0.5), new(0.5e-18) { FrequencyExponent = 2 }]), [Timed(2e9, 5), Timed(1e9, 10)]),
            new CoreType("big", new([new(10)]), [Timed(2e9, 2)]));
}
