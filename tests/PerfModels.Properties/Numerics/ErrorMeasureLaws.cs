using FsCheck;
using FsCheck.Fluent;
using PerfModels.Numerics;

namespace PerfModels.Properties.Numerics;

public class ErrorMeasureLaws
{
    [Law]
    public Property BiasIsNoLargerThanTheAbsoluteError() =>
        Prop.ForAll(Gen.Choose(1, 1000).Two().NonEmptyListOf().ToArbitrary(), pairs =>
        {
            double[] measured = [.. pairs.Select(pair => pair.Item1)], predicted = [.. pairs.Select(pair => pair.Item2)];
            Expect.AtMost(
                Math.Abs(ErrorMeasures.MeanPercentageError(measured, predicted)),
                ErrorMeasures.MeanAbsolutePercentageError(measured, predicted));
        });
}
