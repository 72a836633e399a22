namespace PerfModels.Numa;

/// <summary>One group's predicted run time with 1, 2, … jobs. Immutable and thread-safe.</summary>
public sealed class ContentionCurve : TabularResult
{
    internal ContentionCurve(ImmutableArray<(GroupPrediction Point, ContentionStatus Status)> rows)
    {
        Points = [.. rows.Select(row => row.Point)];
        (Method, IsExact, Converged) = (rows[0].Status.Method, rows.All(row => row.Status.IsExact), rows.All(row => row.Status.Converged));
        List<string> warnings = [];
        if (rows.FirstOrDefault(row => row.Status.ExceedsCapacity).Point is { } first)
            warnings.Add(
                Invariant($"At {first.Count} jobs the times start to exceed a resource's capacity. Use ContentionMethod.Layered."));
        if (rows.FirstOrDefault(row => !row.Status.Converged).Point is { } rough)
            warnings.Add(Invariant($"The solution did not always converge, first at {rough.Count} jobs."));
        Warnings = [.. warnings];
    }

    /// <summary>The prediction for n jobs, at index n − 1.</summary>
    public ImmutableArray<GroupPrediction> Points { get; }

    /// <inheritdoc cref="ContentionStatus.Method"/>
    public ContentionMethod Method { get; }

    /// <summary>Whether every point solves the method's model exactly.</summary>
    public bool IsExact { get; }

    /// <summary>Whether every point converged.</summary>
    public bool Converged { get; }

    /// <summary>Reasons to doubt the times, as sentences.</summary>
    public ImmutableArray<string> Warnings { get; }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
        [GroupPrediction.ToTable(Points, named: false, [ContentionPrediction.DescribeMethod(Method, IsExact), .. Warnings])];
}
