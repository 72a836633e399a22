namespace PerfModels.Numa;

/// <summary>A machine's NUMA domains and the distances between them. Immutable and thread-safe.</summary>
public sealed class MachineTopology : TabularResult
{
    /// <summary>The most domains in a machine, which is also Linux's limit.</summary>
    public const int MaxDomains = 1024;

    /// <summary>The most cores in a machine.</summary>
    public const int MaxCores = 1 << 20;

    private const double LocalDistance = 10, DefaultRemoteDistance = 20;

    private readonly double[,] distances;
    private readonly Dictionary<int, int> positions = [];

    /// <summary>Copies and checks the description.</summary>
    /// <param name="domains">The domains. Among them they need at least one core and some memory.</param>
    /// <param name="distances">
    /// The relative time of an access from the row's domain to the column's, both in the order of <paramref name="domains"/>, as
    /// numactl prints it. Only ratios matter. Null gives Linux's defaults: 10 within a domain and 20 between any two.
    /// </param>
    /// <param name="warnings">Doubts about the description, to be shown with it.</param>
    public MachineTopology(IEnumerable<NumaDomain> domains, double[,]? distances = null, IEnumerable<string>? warnings = null)
    {
        Domains = Require.Items(domains);
        int count = Require.InRange(Domains.Length, 1, MaxDomains, name: "The number of domains");
        var cpus = new HashSet<int>();
        foreach (var domain in Domains)
        {
            if (!positions.TryAdd(domain.Id, positions.Count))
                throw new ArgumentException(Invariant($"The domain id {domain.Id} is used twice."), nameof(domains));
            foreach (int cpu in domain.Cpus)
            {
                if (!cpus.Add(cpu))
                    throw new ArgumentException(Invariant($"CPU {cpu} is listed twice, last in domain {domain.Id}."), nameof(domains));
            }
        }
        Cores = Require.InRange(Domains.Sum(domain => domain.Cores), 1, MaxCores, name: "The number of cores");
        if (!Domains.Any(domain => domain.HasMemory)) throw new ArgumentException("No domain has memory.", nameof(domains));
        if (distances is not null) Require.Square(distances, count, "a row and a column per domain");

        this.distances = distances is null ? UniformDistances(count, DefaultRemoteDistance) : CheckedCopy(distances);
        Warnings = Require.Items(warnings ?? [], least: 0, nameof(warnings));
    }

    /// <summary>The domains, in the order given.</summary>
    public ImmutableArray<NumaDomain> Domains { get; }

    /// <summary>The cores of all domains.</summary>
    public int Cores { get; }

    /// <summary>What the source of this description left unknown, as sentences.</summary>
    public ImmutableArray<string> Warnings { get; }

    /// <summary>A machine whose cores all share one memory queue: the paper's basic model.</summary>
    /// <param name="cores">How many jobs it runs at once.</param>
    public static MachineTopology SingleDomain(int cores) => new([new NumaDomain(0, Require.AtLeast(cores, 1))]);

    /// <summary>A machine of equal domains, numbered from 0, all equally far apart.</summary>
    /// <param name="domains">How many domains.</param>
    /// <param name="coresPerDomain">The cores in each.</param>
    /// <param name="remoteDistance">The time of an access to another domain, where a local one takes 10.</param>
    public static MachineTopology Symmetric(int domains, int coresPerDomain, double remoteDistance = DefaultRemoteDistance)
    {
        Require.InRange(domains, 1, MaxDomains);
        Require.AtLeast(coresPerDomain, 1);
        return new(
            Enumerable.Range(0, domains).Select(id => new NumaDomain(id, coresPerDomain)),
            UniformDistances(domains, Require.Positive(remoteDistance)));
    }

    /// <summary>The relative time of an access from the cores of one domain to the memory of another. O(1).</summary>
    /// <param name="from">The id of the domain that runs the job.</param>
    /// <param name="to">The id of the domain that holds the page.</param>
    public double Distance(int from, int to) => distances[IndexOf(from, nameof(from)), IndexOf(to, nameof(to))];

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            "NUMA domains",
            [new("Domain"), new("Cores"), new("CPUs"), new("Memory", "GiB", "F1"),
                .. Domains.Select(to => new TableColumn(Invariant($"To {to.Id}")))],
            Domains.Select(TableCell[] (domain) =>
            [
                domain.Id, domain.Cores, domain.Cpus.IsEmpty ? null : (double?)domain.Cpus.Length, domain.MemoryBytes / (double)(1 << 30),
                .. Domains.Select(to => (TableCell)Distance(domain.Id, to.Id)),
            ]),
            Warnings),
    ];

    internal int IndexOf(int id, string argument) =>
        positions.TryGetValue(id, out int index)
            ? index
            : throw new ArgumentException(
                Invariant($"There is no domain {id}. The machine has {string.Join(", ", Domains.Select(d => d.Id))}."), argument);

    private static double[,] UniformDistances(int count, double remote)
    {
        var table = new double[count, count];
        for (int from = 0; from < count; from++)
        {
            for (int to = 0; to < count; to++) table[from, to] = from == to ? LocalDistance : remote;
        }
        return table;
    }

    private double[,] CheckedCopy(double[,] distances)
    {
        var copy = (double[,])distances.Clone();
        for (int from = 0; from < Domains.Length; from++)
        {
            for (int to = 0; to < Domains.Length; to++)
            {
                if (!(double.IsFinite(copy[from, to]) && copy[from, to] > 0))
                    Require.Positive(copy[from, to], Invariant($"domain {Domains[from].Id} to domain {Domains[to].Id}"), nameof(distances));
            }
        }
        return copy;
    }
}
