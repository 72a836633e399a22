using PerfModels.Numerics;

namespace PerfModels.Tests.Manual;

public class StatisticsPage
{
    [Fact]
    public void FitALine()
    {
        DataSeries[] predictors = [new("load", [1, 2, 3, 4, 5])];
        double[] watts = [2, 4, 5, 4, 5];
        LinearFit fit = LeastSquares.Fit(predictors, watts); // 2.2 + 0.6 · load, R² 0.6
        CrossValidationResult heldOut = LeastSquares.CrossValidate(predictors, watts); // R² −0.21

        Expect.Close([2.2, 0.6, 0.6], [.. fit.Coefficients, fit.RSquared]);
        Expect.Close(-0.21, heldOut.RSquared, absolute: 0.005);
    }
}
