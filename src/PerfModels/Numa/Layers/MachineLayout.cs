namespace PerfModels.Numa;

/// <summary>Cores behind one run queue: a whole domain, or one core where jobs are bound.</summary>
internal readonly record struct CorePool(NumaDomain Domain, int Cores, int? BoundCore);

/// <summary>The jobs of one group in one pool, which all fare alike.</summary>
/// <param name="Group">The group's index.</param>
/// <param name="Pool">The pool's index.</param>
/// <param name="Profile">The index of their demands, which the group's other cohorts in the same domain share.</param>
internal readonly record struct Cohort(int Group, int Pool, int Profile);

/// <summary>A group's demands when it runs in one domain.</summary>
/// <param name="Alone">The times of a job that has the machine to itself.</param>
/// <param name="Queues">The shared queues at which it has demand, rising.</param>
/// <param name="Demands">Its demand at each of them.</param>
internal sealed record DemandProfile(TimeBreakdown Alone, int[] Queues, double[] Demands);

/// <summary>
/// What a model's machine and groups fix before any job is counted: the pools of cores, the shared queues and the cohorts.
/// </summary>
/// <remarks>The shared queues are the memory of each domain, then the paper's remote memory, then the disks.</remarks>
internal sealed class MachineLayout
{
    private readonly MachineTopology machine;
    private readonly ImmutableArray<JobGroup> groups;
    private readonly int[] firstCohorts;

    public MachineLayout(MachineTopology machine, ImmutableArray<JobGroup> groups)
    {
        (this.machine, this.groups) = (machine, groups);
        Disks = [.. groups.SelectMany(group => group.Demands.Disks.Keys).Distinct().Order(StringComparer.Ordinal)];
        Pools = [.. MakePools()];
        var poolOfCore =
            Pools.Index().Where(pool => pool.Item.BoundCore is not null).ToDictionary(pool => pool.Item.BoundCore ?? 0, pool => pool.Index);
        var poolsOfDomain = Pools.Index().ToLookup(pool => pool.Item.Domain.Id, pool => pool.Index);
        double shortest = poolsOfDomain.Min(from => machine.Domains.Where(to => to.HasMemory).Min(to => machine.Distance(from.Key, to.Id)));

        List<Cohort> cohorts = [];
        List<DemandProfile> profiles = [];
        firstCohorts = new int[groups.Length + 1];
        BoundCohorts = new int[groups.Length][];
        foreach (var (g, group) in groups.Index())
        {
            int[] bound = [.. group.Layout.Cores.Select(core => poolOfCore[core])];
            Dictionary<int, int> profileOfDomain = [], cohortOfPool = [];
            foreach (int pool in (bound.Length > 0 ? bound : HomesOf(group).SelectMany(id => poolsOfDomain[id])).Distinct())
            {
                if (profileOfDomain.TryAdd(Pools[pool].Domain.Id, profiles.Count))
                    profiles.Add(ProfileOf(group, Pools[pool].Domain, shortest));
                cohortOfPool[pool] = cohorts.Count;
                cohorts.Add(new(g, pool, profileOfDomain[Pools[pool].Domain.Id]));
            }
            BoundCohorts[g] = [.. bound.Select(pool => cohortOfPool[pool])];
            firstCohorts[g + 1] = cohorts.Count;
        }
        (Cohorts, Profiles) = ([.. cohorts], [.. profiles]);

        // The least free go first. The rest of the order only makes the result independent of the order of the groups.
        DealingOrder = [.. Enumerable.Range(0, groups.Length)
            .OrderBy(g => groups[g].Layout.Cores.IsEmpty ? firstCohorts[g + 1] - firstCohorts[g] : 0)
            .ThenByDescending(g => groups[g].Demands.StalledShare)
            .ThenBy(g => groups[g].Name, StringComparer.Ordinal)];
    }

    public CorePool[] Pools { get; }

    /// <summary>In the order of their groups.</summary>
    public Cohort[] Cohorts { get; }

    public DemandProfile[] Profiles { get; }

    public string[] Disks { get; }

    /// <summary>For each group, the cohort of each core that it lists.</summary>
    public int[][] BoundCohorts { get; }

    public int[] DealingOrder { get; }

    public int RemoteQueue => machine.Domains.Length;

    public int FirstDisk => RemoteQueue + 1;

    public int Queues => FirstDisk + Disks.Length;

    public Range CohortsOf(int group) => firstCohorts[group]..firstCohorts[group + 1];

    public DemandProfile ProfileOf(int cohort) => Profiles[Cohorts[cohort].Profile];

    public int CoresOf(int cohort) => Pools[Cohorts[cohort].Pool].Cores;

    private IEnumerable<CorePool> MakePools()
    {
        SortedSet<int> bound = [.. groups.SelectMany(group =>
            group.Layout.Cores.Select(core => Require.InRange(core, 0, machine.Cores - 1, $"group '{group.Name}'", "A core")))];
        int first = 0;
        foreach (var domain in machine.Domains.Where(domain => domain.Cores > 0))
        {
            if (bound.GetViewBetween(first, first + domain.Cores - 1).Count == 0) yield return new(domain, domain.Cores, null);
            else
            {
                for (int core = first; core < first + domain.Cores; core++) yield return new(domain, 1, core);
            }
            first += domain.Cores;
        }
    }

    private IEnumerable<int> HomesOf(JobGroup group) =>
        group.Layout.Domains.IsEmpty
            ? machine.Domains.OrderByDescending(domain => domain.HasMemory).Select(domain => domain.Id)
            : group.Layout.Domains.Select(id => machine.Domains[machine.IndexOf(id, nameof(groups))].Cores > 0
                ? id
                : throw new ArgumentException(Invariant($"Group '{group.Name}' is to run in domain {id}, which has no cores.")));

    private DemandProfile ProfileOf(JobGroup group, NumaDomain home, double shortestDistance)
    {
        var demands = group.Demands;
        var parts = group.Layout.Pages.Spread(machine, home, group.Name)
            .Select(part => (
                Queue: machine.IndexOf(part.Domain.Id, nameof(groups)),
                Demand: demands.Memory * part.Share * (machine.Distance(home.Id, part.Domain.Id) / shortestDistance)))
            .Append((Queue: RemoteQueue, Demand: demands.RemoteMemory))
            .Concat(
                demands.Disks.Select(disk =>
                    (Queue: FirstDisk + Array.BinarySearch(Disks, disk.Key, StringComparer.Ordinal), Demand: disk.Value)))
            .Where(part => part.Demand > 0).OrderBy(part => part.Queue).ToArray();
        double memory = parts.Where(part => part.Queue < FirstDisk).Sum(part => part.Demand);
        return new(
            new(demands.Core, memory, 0, 0, demands.Disks.Values.Sum(), demands.Delay),
            [.. parts.Select(part => part.Queue)], [.. parts.Select(part => part.Demand)]);
    }
}
