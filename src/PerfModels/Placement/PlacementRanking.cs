namespace PerfModels.Placement;

/// <summary>Every node's verdict on one job. Immutable and thread-safe.</summary>
public sealed class PlacementRanking : TabularResult
{
    private readonly PlacementJob job;

    internal PlacementRanking(PlacementJob job, IEnumerable<PlacementScore> scores)
    {
        (this.job, Scores) = (job, [.. scores.OrderBy(score => score.Fits ? score.Verdict.Rank : double.PositiveInfinity)]);
        var points = new int[Scores.Length];
        PlacementScore.Normalize(Scores.AsSpan(), points);
        Points = [.. points];
    }

    /// <summary>Each node's score in its best domain: the best first, and the refusals last.</summary>
    public ImmutableArray<PlacementScore> Scores { get; }

    /// <summary>The same from 0 to 100, as <see cref="PlacementScore.Normalize"/> gives them.</summary>
    public ImmutableArray<int> Points { get; }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            $"Nodes for {job}",
            [new("Node"), new("Domain"), new("Points"), new("Cost", Format: "F3"), new("Slowdown", Format: "F3"), new("Refusal")],
            Scores.Zip(Points, TableCell[] (score, points) => score.Fits
                ? [score.Node, score.Domain, points, score.Cost, score.Slowdown, default]
                : [score.Node, default, points, default, default, score.Refusal.ToString()]),
            Scores.Any(score => score.IsUnprofiled) ? [ClusterSnapshot.DescribeUnprofiled([job.Type])] : []),
    ];
}
