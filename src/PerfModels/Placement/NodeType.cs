using PerfModels.Bfo;
using PerfModels.Numa;

namespace PerfModels.Placement;

/// <summary>A kind of machine: its cores, memory and NUMA domains, and how jobs slow each other on it. Immutable and thread-safe.</summary>
/// <remarks>Build one for each kind and share it among the nodes.</remarks>
public sealed class NodeType : TabularResult
{
    private readonly NameIndex jobTypes;
    private readonly ImmutableArray<string> modelWarnings = [];

    /// <summary>A machine of one domain, whose jobs slow each other as an interference matrix says.</summary>
    /// <param name="name">The name of the kind.</param>
    /// <param name="cores">Its cores, or slots.</param>
    /// <param name="matrix">The slowdowns of pairs. A missing pair counts as the worst in its row or column.</param>
    public NodeType(string name, int cores, InterferenceMatrix matrix)
        : this(name, MachineTopology.SingleDomain(cores), matrix)
    {
    }

    /// <summary>A machine whose jobs slow each other as interference matrices say.</summary>
    /// <param name="name">The name of the kind.</param>
    /// <param name="machine">Its domains.</param>
    /// <param name="matrix">The slowdowns of pairs in one domain. A missing pair counts as the worst in its row or column.</param>
    /// <param name="acrossDomains">Those of pairs in different domains. Null means none, but for pairs that cannot co-run at all.</param>
    /// <remarks>An unprofiled job suffers like each neighbour's worst victim, and harms like its worst aggressor.</remarks>
    public NodeType(string name, MachineTopology machine, InterferenceMatrix matrix, InterferenceMatrix? acrossDomains = null)
        : this(name, machine, new MatrixCost(matrix, acrossDomains)) =>
        modelWarnings = [.. MatrixCost.Doubts(matrix, acrossDomains).Distinct()];

    /// <summary>A machine whose jobs queue for memory and disks.</summary>
    /// <param name="name">The name of the kind.</param>
    /// <param name="model">
    /// The machine, and a group for each job type. Only the groups' names, demands and page policies are used: placement decides how many
    /// jobs run, and where.
    /// </param>
    /// <param name="options">How to solve it. Null means <see cref="ContentionOptions.Quick"/>.</param>
    /// <remarks>An unprofiled job is taken to be stalled on memory all the time.</remarks>
    public NodeType(string name, ContentionModel model, ContentionOptions? options = null)
        : this(name, (model ?? throw new ArgumentNullException(nameof(model))).Machine, new ContentionCost(model, options))
    {
    }

    /// <summary>A machine with a cost model of your own.</summary>
    /// <param name="name">The name of the kind.</param>
    /// <param name="machine">Its domains.</param>
    /// <param name="model">Predicts the slowdowns of the jobs on one node.</param>
    public NodeType(string name, MachineTopology machine, IPlacementCostModel model)
    {
        ArgumentNullException.ThrowIfNull(machine);
        ArgumentNullException.ThrowIfNull(model);
        (Name, Machine, Model) = (Require.Name(name), machine, model);
        jobTypes = new(model.JobTypes.IsDefault ? [] : model.JobTypes, "job type", nameof(model));
        Homes = [.. Enumerable.Range(0, machine.Domains.Length).Where(domain => machine.Domains[domain].Cores > 0)];
        if (machine.Domains.All(domain => domain.MemoryBytes is not null))
            MemoryBytes = long.CreateSaturating(machine.Domains.Sum(domain => (decimal)(domain.MemoryBytes ?? 0)));
    }

    /// <summary>The name of the kind.</summary>
    public string Name { get; }

    /// <summary>Its domains. One that states the size of its memory holds jobs up to that size.</summary>
    public MachineTopology Machine { get; }

    /// <summary>The job types that its cost model knows.</summary>
    public ImmutableArray<string> JobTypes => jobTypes.Names;

    /// <summary>The bytes that a node's jobs may take in all; null is no limit. The default is the domains' sum, where known.</summary>
    public long? MemoryBytes { get; init => field = value is long bytes ? Require.AtLeast(bytes, 0, name: nameof(MemoryBytes)) : null; }

    /// <summary>How fast a lone job runs here, against a reference of 1; from 10⁻⁶ to 10⁶. It divides every slowdown.</summary>
    public double Speed
    {
        get;
        init => field = value is >= 1e-6 and <= 1e6 ? value : throw Require.OutOfRange(nameof(Speed), null, value, "from 1E-06 to 1E+06");
    } = 1;

    /// <summary>What a node draws, or null. <see cref="PowerCap"/> and <see cref="PlacementObjective.Energy"/> need it.</summary>
    public NodePower? Power { get; init; }

    /// <summary>The most watts that a node may draw, or null.</summary>
    public double? PowerCap { get; init => field = value is double watts ? Require.Positive(watts, name: nameof(PowerCap)) : null; }

    internal IPlacementCostModel Model { get; }

    /// <summary>The positions of the domains that have cores.</summary>
    internal int[] Homes { get; }

    internal IEnumerable<string> Warnings =>
        modelWarnings.Concat(Power?.Warnings ?? []).Select(warning => $"Node type '{Name}': {warning}");

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            $"Node type '{Name}'",
            [new("Cores"), new("Domains"), new("Memory", "GiB", "F1"), new("Speed"), new("Power cap", "W"), new("Job types")],
            [[Machine.Cores, Machine.Domains.Length, MemoryBytes / (double)(1 << 30), Speed, PowerCap, Wording.List(JobTypes)]],
            Warnings),
    ];

    internal int IndexOf(string jobType) => jobTypes.TryIndexOf(jobType, out int index) ? index : RunningJob.Unprofiled;

    internal bool Knows(string jobType) => jobTypes.TryIndexOf(jobType, out _) && Power?.Knows(jobType) != false;
}
