namespace PerfModels.Numa;

/// <summary>
/// Where a group's jobs run and where their pages lie. The default is anywhere, with local pages. Immutable and thread-safe.
/// </summary>
/// <remarks>A job stays in the domain where it starts, and takes turns on that domain's cores with the other jobs there.</remarks>
public sealed record JobLayout
{
    /// <summary>The ids of the domains in which the jobs may run. Empty means all that have cores, those with memory first.</summary>
    public ImmutableArray<int> Domains { get; init => field = value.IsDefault ? [] : value; } = [];

    /// <summary>
    /// The cores to which the jobs are bound, dealt out in this order and round again; a core may be listed twice. Cores are numbered
    /// from 0 through the machine's domains in order. Empty means that the jobs are not bound.
    /// </summary>
    /// <remarks>In a domain with a bound job each core has its own queue, and unbound jobs there go to the least loaded.</remarks>
    public ImmutableArray<int> Cores { get; init => field = value.IsDefault ? [] : value; } = [];

    /// <summary>
    /// Whether to fill each domain's cores before using the next domain. Otherwise each job goes to the least loaded domain.
    /// </summary>
    public bool Packed { get; init; }

    /// <summary>Where the jobs' pages lie.</summary>
    public PagePolicy Pages { get; init => field = value ?? throw new ArgumentNullException(nameof(Pages)); } = PagePolicy.Local;

    /// <summary>
    /// Whether the jobs are the threads of one program. The demands are then those of the whole program on one thread; they are divided
    /// equally, and the program ends with its slowest thread.
    /// </summary>
    public bool AreThreads { get; init; }

    internal static JobLayout Default { get; } = new();

    /// <summary>Whether both layouts list the same domains and cores, and agree in all else.</summary>
    public bool Equals(JobLayout? other) =>
        other is not null && Domains.SequenceEqual(other.Domains) && Cores.SequenceEqual(other.Cores)
        && (Packed, Pages, AreThreads) == (other.Packed, other.Pages, other.AreThreads);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Domains.Length, Cores.Length, Packed, Pages, AreThreads);

    /// <summary>The layout in a few words.</summary>
    public override string ToString()
    {
        string place = !Cores.IsEmpty ? $"bound to cores {string.Join(", ", Cores)}"
            : (Packed ? "packed into " : "spread over ") + (Domains.IsEmpty ? "all domains" : $"domains {string.Join(", ", Domains)}");
        return $"{(AreThreads ? "threads" : "jobs")} {place}; pages {Pages}";
    }
}
