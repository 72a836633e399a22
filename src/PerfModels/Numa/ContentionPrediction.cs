namespace PerfModels.Numa;

/// <summary>The predicted run times of all groups on a shared machine. Immutable and thread-safe.</summary>
public sealed class ContentionPrediction : TabularResult
{
    private readonly NameIndex names;
    private readonly ContentionStatus status;

    internal ContentionPrediction(
        ContentionModel model, ContentionStatus status, ImmutableArray<GroupPrediction> groups,
        ImmutableArray<ResourceUtilization> resources, bool extrapolates)
    {
        (names, this.status, Groups, Extrapolates) = (model.GroupNames, status, groups, extrapolates);
        Resources = [.. resources.Select(resource => resource with { Utilization = Math.Min(resource.Utilization, 1) })];
        List<string> warnings = [];
        if (status.ExceedsCapacity)
        {
            var worst = resources.MaxBy(resource => resource.Utilization);
            warnings.Add(
                Invariant($"These times need {100 * worst.Utilization:F1}% of the capacity of '{worst.Name}' ({worst.Kind}), ")
                + "so they are too short. Use ContentionMethod.Layered.");
        }
        if (!status.Converged) warnings.Add("The solution did not converge, so the times are rough.");
        if (extrapolates) warnings.Add("The number of jobs lies outside the range that the model was fitted on.");
        Warnings = [.. warnings];
    }

    /// <inheritdoc cref="ContentionStatus.Method"/>
    public ContentionMethod Method => status.Method;

    /// <inheritdoc cref="ContentionStatus.IsExact"/>
    public bool IsExact => status.IsExact;

    /// <inheritdoc cref="ContentionStatus.Converged"/>
    public bool Converged => status.Converged;

    /// <inheritdoc cref="ContentionStatus.ExceedsCapacity"/>
    public bool ExceedsCapacity => status.ExceedsCapacity;

    /// <summary>Whether a <see cref="ContentionFit"/> made it for fewer or more jobs than were measured.</summary>
    public bool Extrapolates { get; }

    /// <summary>The prediction for each group, in the model's order.</summary>
    public ImmutableArray<GroupPrediction> Groups { get; }

    /// <summary>How busy the cores, memories and disks are. The methods without contention leave out the memories.</summary>
    public ImmutableArray<ResourceUtilization> Resources { get; }

    /// <summary>Reasons to doubt the times, as sentences.</summary>
    public ImmutableArray<string> Warnings { get; }

    /// <summary>The prediction for the group with this name. Null will do if there is only one.</summary>
    public GroupPrediction Group(string? name = null) => Groups[names.IndexOfOrOnly(name)];

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        GroupPrediction.ToTable(Groups, named: true, [DescribeMethod(Method, IsExact), .. Warnings]),
        new(
            "Resources",
            [new("Kind"), new("Name"), new("Utilisation", null, "F3")],
            Resources.Select(TableCell[] (resource) => [resource.Kind.ToString(), resource.Name, resource.Utilization])),
    ];

    internal static string DescribeMethod(ContentionMethod method, bool isExact) =>
        $"Method: {method}, solved {(isExact ? "exactly" : "approximately")}.";
}
