using OxyPlot;

namespace PerfModels.Charts.Drawing;

/// <summary>The colours of clusters 1, 2 and so on, which are the same in every chart.</summary>
internal static class ClusterColors
{
    // Grey and yellow make poor branches.
    private const int Distinct = 6;

    public static OxyColor Of(int cluster) => Palette.Color((cluster - 1) % Distinct);

    /// <summary>A cluster's pen, which is in the legend only if no two of the <paramref name="clusters"/> share a colour.</summary>
    public static Pen Pen(int cluster, int clusters) =>
        new(clusters is > 1 and <= Distinct ? Invariant($"Cluster {cluster}") : null, Of(cluster));

    public static IEnumerable<string> Note(int clusters) =>
        clusters > Distinct ? [Invariant($"The colour changes with each of the {clusters} clusters, from cluster 1 at the top.")] : [];
}
