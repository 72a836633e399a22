using PerfModels.Numerics;

namespace PerfModels.Tests.Numerics;

public class ClusteringTests
{
    private static readonly DataSeries[] Line = [new("a", [0]), new("far", [10]), new("b", [1]), new("c", [3])];

    [Theory]
    [InlineData(Linkage.Single, 2, 7)]
    [InlineData(Linkage.Complete, 3, 10)]
    [InlineData(Linkage.Average, 2.5, 26 / 3.0)]
    [InlineData(Linkage.Ward, 2.886751345948129, 10.614455552060438)] // √(2ab / (a + b)) times the distance between the centroids
    public void HeightsFollowTheLinkage(Linkage linkage, double second, double third)
    {
        var tree = HierarchicalClustering.Cluster(Line, new() { Linkage = linkage, Distance = ClusterDistance.Euclidean });
        Expect.Close([1, second, third], [.. tree.Merges.Select(merge => merge.Height)]);
        Assert.Equal([(0, 2, 2), (3, 4, 3), (1, 5, 4)], tree.Merges.Select(merge => (merge.Left, merge.Right, merge.Size)));
    }

    [Fact]
    public void CutsNumberTheClustersFromLeftToRight()
    {
        var tree = HierarchicalClustering.Cluster(Line, new() { Distance = ClusterDistance.Euclidean });
        Assert.Equal([1, 3, 0, 2], tree.LeafOrder);
        Assert.Equal([2, 1, 2, 2], tree.CutByCount(2));
        Assert.Equal([3, 1, 3, 2], tree.CutByHeight(1));
        Assert.Equal([1], HierarchicalClustering.Cluster([Line[0]]).CutByHeight(0));
    }

    [Fact]
    public void CorrelationIgnoresScale()
    {
        var tree = HierarchicalClustering.Cluster([new("up", [1, 2, 3]), new("down", [3, 2, 1]), new("steep", [10, 30, 50])]);
        Expect.Close([0, 2], [.. tree.Merges.Select(merge => merge.Height)], absolute: 1e-15);
    }

    [Fact]
    public void WhatCannotBeClusteredIsNamed()
    {
        Expect.Refused<ArgumentException>(
            () => HierarchicalClustering.Cluster([new("up", [1, 2]), new("flat", [1, 1])]), "'flat' is constant");
        Expect.Refused<ArgumentException>(() => HierarchicalClustering.Cluster(Line, new() { Linkage = Linkage.Ward }), "Euclidean");
        Expect.Refused<LimitExceededException>(() => HierarchicalClustering.Cluster(Line, new() { MaxItems = 3 }), "MaxItems");
    }
}
