namespace PerfModels.Numa;

/// <summary>Where a job's pages lie. Immutable and thread-safe.</summary>
/// <remarks>
/// A domain that holds a share s of the pages receives s · <see cref="JobDemands.Memory"/> of demand, times its distance from the job
/// over the machine's shortest distance. That ratio is the paper's K_T.
/// </remarks>
public sealed class PagePolicy
{
    private const double SumTolerance = 1e-6;

    private readonly string description;
    private readonly ImmutableArray<(int Domain, double Share)> shares;

    private PagePolicy(string description, ImmutableArray<(int Domain, double Share)> shares) =>
        (this.description, this.shares) = (description, shares);

    /// <summary>In the job's own domain or, if that has no memory, in the nearest that has. This is Linux's default.</summary>
    public static PagePolicy Local { get; } = new("local", []);

    /// <summary>Spread equally over all domains that have memory, as by <c>numactl --interleave=all</c>.</summary>
    public static PagePolicy Interleaved { get; } = new("interleaved", []);

    /// <summary>In given domains, wherever the job runs.</summary>
    /// <param name="shares">Domain ids, each with the fraction of the accesses that go to it. The fractions must sum to 1.</param>
    public static PagePolicy Shares(params IEnumerable<(int Domain, double Share)> shares)
    {
        var given = Require.Items(shares);
        double sum = given.Sum(part => Require.Fraction(part.Share, Invariant($"domain {part.Domain}"), nameof(shares)));
        if (Math.Abs(sum - 1) > SumTolerance) throw Require.OutOfRange(nameof(shares), "all domains together", sum, "1");
        if (given.CountBy(part => part.Domain).FirstOrDefault(count => count.Value > 1) is { Value: > 1 } twice)
            throw new ArgumentException(Invariant($"Domain {twice.Key} is given two shares."), nameof(shares));
        return new(
            string.Join(", ", given.Select(part => Invariant($"{part.Share:G3} in domain {part.Domain}"))),
            [.. given.Where(part => part.Share > 0).Select(part => (part.Domain, part.Share / sum))]);
    }

    /// <summary>The policy in a few words.</summary>
    public override string ToString() => description;

    /// <summary>The share of each domain that holds pages of a job that runs in <paramref name="home"/>.</summary>
    internal IEnumerable<(NumaDomain Domain, double Share)> Spread(MachineTopology machine, NumaDomain home, string group)
    {
        NumaDomain[] memories = [.. machine.Domains.Where(domain => domain.HasMemory)];
        if (this == Local) return [(home.HasMemory ? home : memories.OrderBy(domain => machine.Distance(home.Id, domain.Id)).First(), 1)];
        if (this == Interleaved) return memories.Select(domain => (domain, 1.0 / memories.Length));
        return shares.Select(part => machine.Domains[machine.IndexOf(part.Domain, "groups")] is { HasMemory: true } domain
            ? (domain, part.Share)
            : throw new ArgumentException(Invariant($"Group '{group}' has pages in domain {part.Domain}, which has no memory.")));
    }
}
