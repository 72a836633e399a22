using OxyPlot;
using PerfModels.Charts.Drawing;
using PerfModels.Numerics;

namespace PerfModels.Charts;

/// <summary>Charts of clusterings and cross-validations.</summary>
public static class StatisticsCharts
{
    /// <summary>The tree, with the items' names on the left and the distance at which they join across.</summary>
    /// <param name="tree">The tree.</param>
    /// <param name="clusters">How many clusters to colour, from 1 to the number of items.</param>
    public static ResultChart ToChart(this Dendrogram tree, int clusters = 1)
    {
        ArgumentNullException.ThrowIfNull(tree);
        var clusterOf = tree.CutByCount(clusters);
        int items = tree.Labels.Length;
        string distance = tree.Distance == ClusterDistance.Correlation ? "1 − correlation" : $"{tree.Distance} distance";
        var plot = Bars.Rows(
            Scale.Linear(distance, null, tree.Merges.Select(merge => merge.Height)),
            [.. tree.LeafOrder.Select(item => tree.Labels[item])]);

        // Cluster 0 stands for a node above the cut.
        var nodes = new (double Height, double Row, int Cluster)[2 * items - 1];
        foreach (var (row, item) in tree.LeafOrder.Index()) nodes[item] = (0, row, clusterOf[item]);
        foreach (var (k, merge) in tree.Merges.Index())
        {
            var (left, right) = (nodes[merge.Left], nodes[merge.Right]);
            int cluster = left.Cluster == right.Cluster ? left.Cluster : 0;
            nodes[items + k] = (merge.Height, (left.Row + right.Row) / 2, cluster);
            plot.Draw(
                new(null, cluster == 0 ? Palette.Ink : ClusterColors.Of(cluster), LineStyle.Solid) { Thickness = cluster == 0 ? 1 : 2 },
                [(left.Height, left.Row), (merge.Height, left.Row), (merge.Height, right.Row), (right.Height, right.Row)]);
        }
        foreach (var leaf in clusters > 1 ? tree.LeafOrder.Select(item => nodes[item]) : [])
            plot.Draw(ClusterColors.Pen(leaf.Cluster, clusters) with { Marker = MarkerType.Circle }, [(0, leaf.Row)]);
        plot.Note(ClusterColors.Note(clusters));
        return plot.ToChart($"{tree.Linkage} linkage tree");
    }

    /// <summary>Each prediction, made with its group held out, against its measurement.</summary>
    /// <param name="result">The cross-validation.</param>
    /// <param name="quantity">What was predicted, as it reads inside a sentence: "power".</param>
    /// <param name="unit">Its unit, such as "W", or null where it has none.</param>
    public static ResultChart ToChart(this CrossValidationResult result, string quantity = "value", string? unit = null)
    {
        ArgumentNullException.ThrowIfNull(result);
        return Parity.Draw(Require.Name(quantity), unit, result.Measured.AsSpan(), result.Predicted.AsSpan())
            .ToChart(Invariant($"Predicted against measured {quantity}, held out in {result.Folds} folds"));
    }
}
