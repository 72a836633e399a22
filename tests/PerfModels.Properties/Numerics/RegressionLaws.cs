using FsCheck;
using FsCheck.Fluent;
using PerfModels.Numerics;

namespace PerfModels.Properties.Numerics;

/// <summary>The data are small whole numbers, so ties, repeated rows, constant columns and exact fits all turn up.</summary>
public class RegressionLaws
{
    private static readonly Arbitrary<int> Seeds = Gen.Choose(1, 1_000_000).ToArbitrary();

    [Law]
    public Property NoLineThroughTwoRowsBeatsTheLeastPercentageError() =>
        Prop.ForAll(Seeds, seed =>
        {
            var (columns, y) = Data(seed, 1);
            var x = columns[0].Values;
            var fit = LeastSquares.Fit(columns, y, new() { Loss = RegressionLoss.AbsolutePercentageError, DropCollinear = true });
            double best = (
                from i in Enumerable.Range(0, y.Length)
                from j in Enumerable.Range(0, y.Length)
                let slope = x[i] == x[j] ? 0 : (y[i] - y[j]) / (x[i] - x[j])
                select ErrorMeasures.MeanAbsolutePercentageError(y, [.. x.Select(at => y[i] + slope * (at - x[i]))])).Min();
            Assert.True(fit.Converged);
            Expect.Close(best, ErrorMeasures.MeanAbsolutePercentageError(y, fit.Fitted.AsSpan()), 1e-8, 1e-10);
        });

    [Law]
    public Property ResidualsAreOrthogonalToEveryPredictor() =>
        Prop.ForAll(Seeds, seed =>
        {
            var (columns, y) = Data(seed, 4);
            var fit = LeastSquares.Fit(columns, y, new() { DropCollinear = true });
            foreach (var column in columns)
                Expect.Close(0, column.Values.Select((x, i) => x * (y[i] - fit.Fitted[i])).Sum(), absolute: 1e-9);
            Assert.All(fit.Estimates.Concat(fit.RobustEstimates), term => Assert.InRange(term.PValue, 0, 1));
        });

    [Law]
    public Property EachStepIsAsGoodAsRefittingEveryCandidate() =>
        Prop.ForAll(Seeds, seed =>
        {
            var (columns, y) = Data(seed, 6);
            List<DataSeries> chosen = [];
            foreach (var step in ForwardSelection.Run(columns, y, new() { MaxPValue = 1 }).Steps)
            {
                Expect.Close(columns.Except(chosen).Max(next => LeastSquares.Fit([.. chosen, next], y, new() { DropCollinear = true })
                    .RSquared), step.RSquared, absolute: 1e-10);
                chosen.Add(columns[step.Candidate]);
            }
        });

    [Law]
    public Property CutsAreNestedAndHaveTheCountAskedFor() =>
        Prop.ForAll(Seeds, Gen.Elements(Enum.GetValues<Linkage>()).ToArbitrary(), (seed, linkage) =>
        {
            var items = Data(seed, 12).Columns;
            var tree = HierarchicalClustering.Cluster(
                items, new() { Linkage = linkage, Distance = ClusterDistance.Euclidean, Standardize = seed % 2 == 0 });
            Assert.Equal(tree.Merges.Select(merge => merge.Height).Order(), tree.Merges.Select(merge => merge.Height));
            for (int count = 2; count <= items.Length; count++)
            {
                Assert.Equal(count, tree.CutByCount(count).Distinct().Count());
                Assert.Equal(count, tree.CutByCount(count).Zip(tree.CutByCount(count - 1)).Distinct().Count());
            }
        });

    private static (DataSeries[] Columns, double[] Response) Data(int seed, int columns)
    {
        var random = new Random(seed);
        int rows = random.Next(7, 16);
        double[] Values()
        {
            int spread = random.Next(1, 9);
            return [.. Enumerable.Range(0, rows).Select(_ => 1.0 + random.Next(spread))];
        }
        return ([.. Enumerable.Range(0, columns).Select(k => new DataSeries($"x{k}", Values()))], Values());
    }
}
