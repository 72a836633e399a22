using PerfModels.Numerics;

namespace PerfModels.Tests.Numerics;

public class ErrorMeasuresTests
{
    [Fact]
    public void OppositeErrorsCancelInTheMeanButNotInTheAbsoluteMean()
    {
        Expect.Close(10, ErrorMeasures.PercentageError(100, 90));
        Expect.Close(-5, ErrorMeasures.MeanPercentageError([100, 50], [90, 60]));
        Expect.Close(15, ErrorMeasures.MeanAbsolutePercentageError([100, 50], [90, 60]));
    }

    [Fact]
    public void BadInputIsNamed()
    {
        Expect.Refused<ArgumentException>(() => ErrorMeasures.MeanPercentageError([1, 0], [1, 1]), "measured[1] is 0");
        Expect.Refused<ArgumentException>(() => ErrorMeasures.MeanPercentageError([1, 2], [1, double.NaN]), "predicted[1] is NaN");
        Expect.Refused<ArgumentException>(() => ErrorMeasures.MeanPercentageError([1, 2], [1]), "must have 2");
        Expect.Refused<ArgumentException>(() => ErrorMeasures.MeanPercentageError([], []), "at least one");
    }
}
