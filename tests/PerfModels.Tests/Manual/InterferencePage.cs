using PerfModels.Bfo;
using PerfModels.Formats;

namespace PerfModels.Tests.Manual;

public class InterferencePage
{
    private static InterferenceMatrix Calibrated()
    {
        var calibration = CoRunCalibration.Fit(
        [
            CoRunMeasurement.FromTime("web", 10),
            CoRunMeasurement.FromTime("web", 12, "db"),
            CoRunMeasurement.FromTime("web", 10.5, "web"),
            CoRunMeasurement.FromThroughput("db", 900),
            CoRunMeasurement.FromThroughput("db", 750, "web"),
            CoRunMeasurement.FromThroughput("db", 600, "db"),
        ]);
        InterferenceMatrix matrix = calibration.Matrix;
        CoRunPrediction mix = matrix.Predict("web", "web", "db");

        Expect.Close([1.25, 1.25, 1.4], mix.Slowdowns.AsSpan());
        Assert.Equal(2.31, mix.Throughput, 0.005);
        return matrix;
    }

    [Fact]
    public void CoresThatShareMore()
    {
        var matrix = Calibrated();
        var siblings = InterferenceCsv.Parse("job,web,db\nweb,1.6,1.7\ndb,1.5,1.9\n");

        var machine = new CoRunMachine(matrix, cores: 8).WithGroups(siblings, coresPerGroup: 2);
        var prediction = machine.Predict(new CoRunJob("web", core: 0), new("db", core: 1, load: 0.5), new("db", core: 2));

        Expect.Close(1.55, prediction.Slowdowns[0]);
    }

    [Fact]
    public void LargerMixes()
    {
        var matrix = Calibrated();

        var fit = CoRunCorrectionFit.Fit(matrix, [new MixSlowdown("web", ["db", "db"], 1.5), new("web", ["db", "db", "db"], 1.85)]);
        double slowdown = fit.Matrix.SlowdownOf("web", "db", "db", "web");

        Assert.Equal(0.32, fit.Parameter.Value, 0.005);
        Assert.Equal(1.64, slowdown, 0.005);
    }

    [Fact]
    public void Timeline()
    {
        var matrix = Calibrated();

        CoRunTimeline timeline = new CoRunMachine(matrix, cores: 2).Simulate(
            [new CoRunTask("web", size: 20, core: 0), new CoRunTask("db", size: 5, core: 1, start: 2)]);

        Expect.Close([21, 8], [timeline.Tasks[0].Finished, timeline.Tasks[1].Finished]);
    }

    [Fact]
    public void Completion()
    {
        var matrix = Calibrated();

        MatrixCompletion completion = matrix.WithPairs([new("batch", "db", 1.3), new("db", "batch", 1.4)]).Complete();
        double? estimate = completion.Matrix["batch", "web"];
        ValueRange likely = completion.IntervalOf("batch", "web");
        var next = completion.SuggestPairs(count: 2, involving: "batch");

        Assert.True(likely.Contains(estimate ?? double.NaN));
        Assert.Equal([("batch", "batch"), ("batch", "web")], next.Order());
    }
}
