namespace PerfModels.Numa;

/// <summary>A NUMA domain (Linux calls it a node): cores, memory, or both. Immutable and thread-safe.</summary>
public sealed class NumaDomain
{
    /// <summary>Checks the description.</summary>
    /// <param name="id">The operating system's number for the domain, 0 or more. Ids need not be consecutive.</param>
    /// <param name="cores">How many jobs it runs at once: its physical cores where they are known. 0 for a domain of memory only.</param>
    /// <param name="memoryBytes">The size of its memory: 0 where it has none, null where it has some of unknown size.</param>
    /// <param name="cpus">
    /// The operating system's numbers for its hardware threads, at least one a core; null where they are unknown.
    /// </param>
    public NumaDomain(int id, int cores, long? memoryBytes = null, IEnumerable<int>? cpus = null)
    {
        Id = Require.AtLeast(id, 0);
        string owner = Invariant($"domain {id}");
        Cores = Require.InRange(cores, 0, MachineTopology.MaxCores, owner);
        MemoryBytes = memoryBytes is long bytes ? Require.AtLeast(bytes, 0, owner, nameof(memoryBytes)) : null;
        Cpus = [.. (cpus ?? []).Select(cpu => Require.AtLeast(cpu, 0, owner, nameof(cpus))).Order()];
        if (cpus is not null && Cpus.Length < cores)
            throw new ArgumentException(Invariant($"Domain {id} has {cores} cores but lists only {Cpus.Length} CPUs."), nameof(cpus));
    }

    /// <summary>The operating system's number for the domain.</summary>
    public int Id { get; }

    /// <summary>How many jobs the domain runs at once.</summary>
    public int Cores { get; }

    /// <summary>The size of its memory in bytes, or null where it is unknown.</summary>
    public long? MemoryBytes { get; }

    /// <summary>Whether pages can lie here: true unless <see cref="MemoryBytes"/> is 0.</summary>
    public bool HasMemory => MemoryBytes != 0;

    /// <summary>The numbers of its hardware threads, rising; empty where they are unknown.</summary>
    public ImmutableArray<int> Cpus { get; }
}
