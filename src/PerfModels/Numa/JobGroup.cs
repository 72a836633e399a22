namespace PerfModels.Numa;

/// <summary>Copies of one job that run at the same time: a class, in the paper's terms. Immutable and thread-safe.</summary>
public sealed record JobGroup
{
    /// <summary>The most jobs in a group.</summary>
    public const int MaxCount = 1_000_000;

    /// <summary>Checks the description.</summary>
    /// <param name="name">The group's name, unique in its model.</param>
    /// <param name="demands">What one job needs when it runs alone.</param>
    /// <param name="count">How many copies or threads run, from 0 to <see cref="MaxCount"/>.</param>
    /// <param name="layout">Where they run and where their pages lie. Null means anywhere, with local pages.</param>
    public JobGroup(string name, JobDemands demands, int count = 1, JobLayout? layout = null)
    {
        ArgumentNullException.ThrowIfNull(demands);
        (Name, Demands, Layout) = (Require.Name(name), demands, layout ?? JobLayout.Default);
        Count = CheckCount(count, nameof(count));
        if (!Layout.Cores.IsEmpty && (!Layout.Domains.IsEmpty || Layout.Packed))
            throw new ArgumentException($"Group '{name}' is bound to cores, so it cannot also list domains or be packed.", nameof(layout));
    }

    /// <summary>The group's name.</summary>
    public string Name { get; }

    /// <summary>What one job needs when it runs alone.</summary>
    public JobDemands Demands { get; }

    /// <summary>How many copies or threads run.</summary>
    public int Count { get; }

    /// <summary>Where they run and where their pages lie.</summary>
    public JobLayout Layout { get; }

    /// <summary>The name, the count and the layout.</summary>
    public override string ToString() => Invariant($"{Name}: {Count} {Layout}");

    internal int CheckCount(int count, string argument) =>
        count is >= 0 and <= MaxCount ? count : Require.InRange(count, 0, MaxCount, $"group '{Name}'", argument);
}
