using PerfModels.Formats;
using PerfModels.Power;

namespace PerfModels.Tests.Manual;

public class PowerPage
{
    private static readonly WorkloadRun[] Runs = [.. PowerExamples.SyntheticRuns()];

    [Fact]
    public void FitAndPredict()
    {
        var runs = PowerExamples.SyntheticRuns(); // or RunTable.Read("runs.csv").Runs
        PowerFit fit = PowerModel.Fit(runs, new() { Events = ["0x11", "0x1b - 0x73", "0x73", "0x50", "0x6a", "0x14"] });
        PowerPrediction prediction = fit.Model.Predict(runs[0]);

        // The runs have up to 2% of noise, spread evenly, so no model can expect to beat 1%.
        Assert.InRange(fit.CrossValidatedError ?? 0, 1, 2);
        Expect.Close(PowerExamples.CortexA15.Predict(runs[0]).Power, prediction.Power, 0.02);
    }

    [Fact]
    public void Select()
    {
        var runs = Runs;
        var selection = EventSelection.Run(runs, new() { MaxCounters = 4, Forced = ["0x11"], Excluded = ["0x6a"] });

        Assert.Equal(4, selection.Fit.Model.Counters.Length);
        Assert.Equal("0x11", selection.Events[0].Name);
    }

    [Fact]
    public void AddUpJobs()
    {
        var (model, first, second) = (PowerExamples.CortexA15, Runs[1].Rates, Runs[5].Rates);
        FixedPowerModel node = model.At(new OperatingPoint(frequency: 1e9));
        double watts = node.StaticPower + node.DynamicPower(first) + node.DynamicPower(second);

        var both = first.WithValues([.. first.Values.Zip(second.Values, (a, b) => a + b)]);
        Expect.Close(model.Predict(new WorkloadRun("both", both, new(1e9))).Power, watts);
    }

    [Fact]
    public void MeetADeadline()
    {
        var (model, runs) = (PowerExamples.CortexA15, Runs);
        var scaling = new DvfsAnalysis(new CoreType("A15", model, runs));
        DvfsPoint? best = scaling.LowestEnergy("w01", deadline: 30);

        Assert.Equal(
            runs.Where(run => run is { Workload: "w01", Time: <= 30 }).MinBy(run => run.Power * run.Time), best?.Prediction.Run);
    }

    [Fact]
    public void ApplyToGem5()
    {
        PowerModel model = new([new(0.2), new(1e-9, new("0x11")) { VoltageExponent = 2 }]);
        var stats = Gem5Stats.Parse("simSeconds 2\nsystem.cpu0.numCycles 3000000000\nsystem.cpu1.numCycles 1000000000");

        var mapping = new EventMapping(("0x11", "(system.cpu0.numCycles + system.cpu1.numCycles) / 2"));
        WorkloadRun run = stats.Dumps[0].ToRun("sha", new OperatingPoint(1.8e9, 1.2), mapping);
        double? joules = model.Predict(run).Energy;
        var equation = new Gem5PowerEquation(model, mapping);

        Expect.Close(2 * (0.2 + 1.44), joules ?? 0);
        Assert.Equal("0.2", equation.Static);
    }
}
