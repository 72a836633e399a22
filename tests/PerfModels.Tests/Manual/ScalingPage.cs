using PerfModels.Scaling;

namespace PerfModels.Tests.Manual;

public class ScalingPage
{
    [Fact]
    public void FitAndChoose()
    {
        var data = ScalingData.FromThroughputs([1, 2, 4, 8, 16, 32, 48], [100, 191, 343, 558, 748, 751, 652]);
        ScalingFit fit = ScalingComparison.Fit(data).Best;
        ScalingPrediction at64 = fit.Predict(64);

        Assert.Equal(ScalingLawKind.Universal, fit.Law.Kind);
        Expect.Close([0.046, 0.0018], fit.Law.Parameters.AsSpan(), 0.03);
        Assert.Equal(23, fit.PeakCores?.Value ?? 0, 0.5);
        Assert.Equal(562, at64.Throughput.Value, 0.5);
        Assert.True(at64.Extrapolates);
    }
}
