using PerfModels.Numa;

namespace PerfModels.Formats;

/// <summary>Reads a machine's layout from the output of <c>numactl --hardware</c>, of <c>lscpu</c>, or of both.</summary>
/// <remarks>
/// The tool and its form are recognised by content. numactl knows distances and memory but not which CPUs share a core; lscpu knows the
/// reverse. <see cref="MachineTopology.Warnings"/> says what is unknown. Time and memory are linear.
/// </remarks>
public static class TopologyFile
{
    internal const string NoCores = "The file does not say which CPUs share a core, so each counts as one. 'lscpu -p' tells.";
    internal const string NoDistances = "The file has no distances, so they are taken as 10 and 20. 'numactl --hardware' tells.";

    /// <summary>Reads a file. Where it holds the output of both tools, they are combined.</summary>
    /// <exception cref="InputFormatException">
    /// It is neither tool's output, is cut short or contradicts itself, or is past a limit.
    /// </exception>
    public static MachineTopology Read(string path, ReadOptions? options = null) => Read(InputText.FromFile(path, options));

    /// <summary>Reads a stream to its end, and leaves it open.</summary>
    /// <inheritdoc cref="Read(string, ReadOptions?)" path="/exception"/>
    public static MachineTopology Read(Stream stream, ReadOptions? options = null) => Read(InputText.FromStream(stream, options));

    /// <summary>Reads a string.</summary>
    /// <inheritdoc cref="Read(string, ReadOptions?)" path="/exception"/>
    public static MachineTopology Parse(string text, ReadOptions? options = null) => Read(InputText.FromString(text, options));

    /// <summary>One machine, with the physical cores that lscpu found, and the domains, memory and distances that numactl found.</summary>
    /// <exception cref="ArgumentException">The two put different CPUs in a domain, or are given the wrong way round.</exception>
    public static MachineTopology Combine(MachineTopology lscpu, MachineTopology numactl)
    {
        ArgumentNullException.ThrowIfNull(lscpu);
        ArgumentNullException.ThrowIfNull(numactl);
        if (lscpu.Domains.Any(domain => domain.MemoryBytes is not null) && numactl.Domains.All(domain => domain.MemoryBytes is null))
            throw new ArgumentException("The topology from lscpu comes first, and the one from numactl second.", nameof(lscpu));

        var unmatched = lscpu.Domains.Where(domain => domain.Cores > 0).ToDictionary(domain => domain.Id);
        List<NumaDomain> domains = [];
        foreach (var domain in numactl.Domains)
        {
            unmatched.Remove(domain.Id, out var twin);
            if (!domain.Cpus.SequenceEqual(twin?.Cpus ?? []))
            {
                throw new ArgumentException(
                    Invariant($"lscpu and numactl put different CPUs in domain {domain.Id}. Are they of one machine?"), nameof(numactl));
            }
            domains.Add(new(domain.Id, twin?.Cores ?? 0, domain.MemoryBytes, domain.Cpus.IsEmpty ? null : domain.Cpus));
        }

        var distances = new double[domains.Count, domains.Count];
        for (int from = 0; from < domains.Count; from++)
        {
            for (int to = 0; to < domains.Count; to++) distances[from, to] = numactl.Distance(domains[from].Id, domains[to].Id);
        }
        return new(
            domains,
            distances,
            [
                .. lscpu.Warnings.Remove(NoDistances),
                .. numactl.Warnings.Remove(NoCores),
                .. unmatched.Values.Select(
                    domain => Invariant($"numactl has no domain {domain.Id}, so its {domain.Cores} cores are left out.")),
            ]);
    }

    private static MachineTopology Read(InputText input)
    {
        var numactl = NumactlReader.Read(input, out var otherLines);
        var lscpu = LscpuTable.Read(input, otherLines) ?? LscpuSummary.Read(input, otherLines);
        if (lscpu is not null && numactl is not null) return input.Build(1, () => Combine(lscpu, numactl));
        return lscpu ?? numactl
            ?? throw input.Error(
                1, "This lists no CPUs as numactl --hardware or an English lscpu does. Save the output of 'LC_ALL=C lscpu -p'.");
    }
}
