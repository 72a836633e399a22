namespace PerfModels.Numerics;

/// <summary>One join of a <see cref="Dendrogram"/>. As in SciPy, nodes 0 to n − 1 are the items, and merge k makes node n + k.</summary>
/// <param name="Left">The lower-numbered node.</param>
/// <param name="Right">The higher-numbered node.</param>
/// <param name="Height">The distance between the two.</param>
/// <param name="Size">How many items they hold together.</param>
public readonly record struct ClusterMerge(int Left, int Right, double Height, int Size);

/// <summary>The tree that hierarchical clustering builds. Immutable and thread-safe.</summary>
public sealed class Dendrogram : TabularResult
{
    internal Dendrogram(ImmutableArray<string> labels, ImmutableArray<ClusterMerge> merges, ClusteringOptions options)
    {
        (Labels, Merges, Linkage, Distance) = (labels, merges, options.Linkage, options.Distance);
        List<int> leaves = [];
        Stack<int> pending = new([2 * merges.Length]);
        while (pending.TryPop(out int node))
        {
            if (node < labels.Length)
            {
                leaves.Add(node);
                continue;
            }
            pending.Push(merges[node - labels.Length].Right);
            pending.Push(merges[node - labels.Length].Left);
        }
        LeafOrder = [.. leaves];
    }

    /// <summary>The items' names, in the order given.</summary>
    public ImmutableArray<string> Labels { get; }

    /// <summary>The n − 1 joins, from the lowest to the highest.</summary>
    public ImmutableArray<ClusterMerge> Merges { get; }

    /// <summary>The items from left to right in a drawing whose branches do not cross.</summary>
    public ImmutableArray<int> LeafOrder { get; }

    /// <summary>The linkage that made the tree.</summary>
    public Linkage Linkage { get; }

    /// <summary>The distance that the heights measure.</summary>
    public ClusterDistance Distance { get; }

    /// <summary>Each item's cluster, numbered from 1 along <see cref="LeafOrder"/>. O(n).</summary>
    /// <param name="clusters">How many clusters to make, from 1 to the number of items.</param>
    public ImmutableArray<int> CutByCount(int clusters)
    {
        int items = Labels.Length;
        int[] tops = [.. Enumerable.Range(0, 2 * items - 1)];
        for (int k = items - Require.InRange(clusters, 1, items) - 1; k >= 0; k--)
            tops[Merges[k].Left] = tops[Merges[k].Right] = tops[items + k];
        var numbers = new int[items];
        for (int i = 0, number = 0; i < items; i++)
        {
            if (i == 0 || tops[LeafOrder[i]] != tops[LeafOrder[i - 1]]) number++;
            numbers[LeafOrder[i]] = number;
        }
        return [.. numbers];
    }

    /// <summary>Each item's cluster, numbered from 1 along <see cref="LeafOrder"/>. O(n).</summary>
    /// <param name="height">Joins at this distance or below are kept; 0 or more.</param>
    public ImmutableArray<int> CutByHeight(double height)
    {
        Require.NonNegative(height);
        return CutByCount(1 + Merges.Count(merge => merge.Height > height));
    }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            Invariant($"{Linkage} linkage of {Labels.Length} items by {Distance} distance"),
            [new("Merge"), new("Left"), new("Right"), new("Height"), new("Size")],
            Merges.Select((merge, k) => new TableCell[] { k + 1, Describe(merge.Left), Describe(merge.Right), merge.Height, merge.Size })),
    ];

    private string Describe(int node) => node < Labels.Length ? Labels[node] : Invariant($"merge {node - Labels.Length + 1}");
}
