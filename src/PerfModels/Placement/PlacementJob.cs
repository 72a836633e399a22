namespace PerfModels.Placement;

/// <summary>One job to be placed. It takes whole cores and memory in one NUMA domain. Immutable, and equal by value.</summary>
/// <param name="Name">The job's name, unique in its cluster.</param>
/// <param name="Type">Its job type in the nodes' cost models. A type that a model lacks gets that model's cautious default.</param>
public sealed record PlacementJob(string Name, string Type)
{
    /// <summary>The job's name, unique in its cluster.</summary>
    public string Name { get; init => field = Require.Name(value, nameof(Name)); } = Require.Name(Name);

    /// <summary>Its job type in the nodes' cost models. A type that a model lacks gets that model's cautious default.</summary>
    public string Type { get; init => field = Require.Name(value, nameof(Type)); } = Require.Name(Type);

    /// <summary>The cores that it takes; 1 by default.</summary>
    /// <remarks>The contention model runs a copy of the type's demands on each. A matrix describes whole jobs, of any size.</remarks>
    public int Cores { get; init => field = Require.AtLeast(value, 1, name: nameof(Cores)); } = 1;

    /// <summary>The bytes of memory that it takes; 0 by default.</summary>
    public long MemoryBytes { get; init => field = Require.AtLeast(value, 0, name: nameof(MemoryBytes)); }

    /// <summary>The most that it may be slowed, now or by later arrivals: 1.2 allows 20% more time. Null is no limit.</summary>
    public double? MaxSlowdown { get; init => field = value is double limit ? Require.Positive(limit, name: nameof(MaxSlowdown)) : null; }

    /// <summary>Whether <see cref="PlacementCluster.Rebalance"/> must leave it where it is.</summary>
    public bool IsPinned { get; init; }

    internal double Limit => MaxSlowdown ?? double.PositiveInfinity;

    /// <summary>The name and the type.</summary>
    public override string ToString() => Name == Type ? $"'{Name}'" : $"'{Name}' ({Type})";
}
