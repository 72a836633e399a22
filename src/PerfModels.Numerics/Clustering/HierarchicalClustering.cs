using System.Numerics.Tensors;

namespace PerfModels.Numerics;

/// <summary>Agglomerative clustering: joins the two nearest clusters until one is left.</summary>
public static class HierarchicalClustering
{
    /// <summary>Builds the tree. O(n²·d) time and O(n²) memory for n items of d values.</summary>
    /// <param name="items">At least one series; all of one length, with distinct names. Correlation needs each to vary.</param>
    /// <param name="options">The linkage and the distance; by default, average linkage on 1 − r.</param>
    /// <param name="cancellationToken">Checked for each item and each merge.</param>
    /// <exception cref="LimitExceededException">There are more than <see cref="ClusteringOptions.MaxItems"/> items.</exception>
    /// <remarks>The nearest-neighbour chain with Lance-Williams updates, as set out by Müllner (2011), arXiv:1109.2378.</remarks>
    public static Dendrogram Cluster(
        IEnumerable<DataSeries> items, ClusteringOptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= new();
        var all = DataSeries.Aligned(Require.Items(items), length: null, nameof(items));
        if (options is { Linkage: Linkage.Ward, Distance: not ClusterDistance.Euclidean })
            throw new ArgumentException("Ward linkage needs Distance = ClusterDistance.Euclidean.", nameof(options));
        if (all.Length > options.MaxItems)
            throw new LimitExceededException("items", all.Length, options.MaxItems, "Cluster fewer, or raise ClusteringOptions.MaxItems.");

        double[][] distances = Distances(options.Standardize ? Standardized(all) : all, options.Distance, cancellationToken);
        return new([.. all.Select(item => item.Name)], Number(Join(distances, options.Linkage, cancellationToken)), options);
    }

    private static ImmutableArray<DataSeries> Standardized(ImmutableArray<DataSeries> items)
    {
        double[][] positions =
            [.. items[0].Values.Select((_, k) => new DataSeries("position", [.. items.Select(item => item.Values[k])]).Direction())];
        return [.. items.Select(
            (item, i) => new DataSeries(item.Name, [.. positions.Select(position => position[i] * Math.Sqrt(items.Length))]))];
    }

    // The lower triangle: row i holds the distances to items 0 to i − 1.
    private static double[][] Distances(ImmutableArray<DataSeries> items, ClusterDistance distance, CancellationToken cancellationToken)
    {
        bool correlation = distance == ClusterDistance.Correlation;
        if (correlation && items.Length > 1 && items.FirstOrDefault(item => item.IsConstant) is { } constant)
        {
            throw new ArgumentException(
                $"'{constant.Name}' is constant, so it has no correlation. Leave it out, or use Euclidean distance.", nameof(items));
        }
        double[][] points = [.. items.Select(item => correlation ? item.Direction() : [.. item.Values])];
        double scale = points.Min(point => IncrementalQr.ScaleFor(point));
        foreach (double[] point in points) TensorPrimitives.Multiply(point, scale, point);
        var distances = new double[points.Length][];
        for (int i = 0; i < points.Length; i++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            distances[i] = new double[i];
            for (int j = 0; j < i; j++)
            {
                // For unit vectors 1 − r is half the squared distance, which keeps its digits as r nears 1.
                double apart = TensorPrimitives.Distance<double>(points[i], points[j]) / scale;
                distances[i][j] = correlation ? apart * apart / 2 : apart;
            }
        }
        return distances;
    }

    // Each merge names one item from either side. The joined cluster lives on in the second one's place.
    private static List<(int First, int Second, double Height)> Join(
        double[][] distances, Linkage linkage, CancellationToken cancellationToken)
    {
        int[] sizes = Array.ConvertAll(distances, _ => 1);
        List<(int, int, double)> merges = [];
        List<int> chain = [];
        while (merges.Count < sizes.Length - 1)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (chain.Count == 0) chain.Add(Array.FindIndex(sizes, size => size > 0));
            int tip = chain[^1], previous = chain.Count > 1 ? chain[^2] : -1, nearest = previous;
            for (int k = 0; k < sizes.Length; k++)
            {
                if (sizes[k] > 0 && k != tip && (nearest < 0 || Between(tip, k) < Between(tip, nearest))) nearest = k;
            }
            if (nearest != previous) chain.Add(nearest);
            else Merge(Math.Min(tip, nearest), Math.Max(tip, nearest));
        }
        return merges;

        ref double Between(int i, int j) => ref distances[Math.Max(i, j)][Math.Min(i, j)];

        void Merge(int a, int b)
        {
            chain.RemoveRange(chain.Count - 2, 2);
            double height = Between(a, b);
            for (int k = 0; k < sizes.Length; k++)
            {
                if (sizes[k] == 0 || k == a || k == b) continue;
                // Rounding must not put a later merge below this one.
                Between(b, k) = Math.Max(height, Update(linkage, Between(a, k), Between(b, k), height, sizes[a], sizes[b], sizes[k]));
            }
            (sizes[a], sizes[b]) = (0, sizes[a] + sizes[b]);
            merges.Add((a, b, height));
        }
    }

    private static double Update(Linkage linkage, double toA, double toB, double apart, double a, double b, double k)
    {
        double far = Math.Max(toA, toB);
        return linkage switch
        {
            Linkage.Single => Math.Min(toA, toB),
            Linkage.Average => (a * toA + b * toB) / (a + b),
            Linkage.Ward when far > 0 => far * Math.Sqrt(((a + k) * Share(toA) + (b + k) * Share(toB) - k * Share(apart)) / (a + b + k)),
            _ => far,
        };

        double Share(double distance) => distance / far * (distance / far);
    }

    private static ImmutableArray<ClusterMerge> Number(List<(int First, int Second, double Height)> joins)
    {
        int items = joins.Count + 1;
        int[] parents = [.. Enumerable.Range(0, 2 * items - 1)];
        List<ClusterMerge> merges = [];
        foreach (var (first, second, height) in joins.OrderBy(join => join.Height))
        {
            int a = Root(first), b = Root(second);
            parents[a] = parents[b] = items + merges.Count;
            merges.Add(new(Math.Min(a, b), Math.Max(a, b), height, Size(a) + Size(b)));
        }
        return [.. merges];

        int Size(int node) => node < items ? 1 : merges[node - items].Size;

        int Root(int node)
        {
            while (parents[node] != node) node = parents[node] = parents[parents[node]];
            return node;
        }
    }
}
