using PerfModels.Mva;

namespace PerfModels.Numa;

/// <summary>The paper's upper layer: jobs that queue for cores and disks, holding a core for as long as the memory layer says.</summary>
/// <remarks>Each member of the cluster is a class. The stations are the disks, and then the pools of cores.</remarks>
internal readonly ref struct ApplicationLayer
{
    private readonly Cluster cluster;
    private readonly Span<int> stationOfMember;
    private readonly Span<double> populations, thinkTimes, demands, throughputs, stretches;
    private readonly Span<ServiceRule> rules;

    public ApplicationLayer(scoped in Cluster cluster, MvaWorkspace workspace)
    {
        this.cluster = cluster;
        var layout = cluster.Layout;
        int classes = cluster.Count, stations = layout.Disks.Length;
        var stationOfPool = workspace.TakeCleared<int>(layout.Pools.Length);
        stationOfMember = workspace.Take<int>(classes);
        for (int i = 0; i < classes; i++)
        {
            ref int label = ref stationOfPool[cluster.Cohort(i).Pool];
            stationOfMember[i] = (label = label == 0 ? ++stations : label) - 1;
        }

        populations = workspace.Take<double>(classes);
        thinkTimes = workspace.Take<double>(classes);
        throughputs = workspace.Take<double>(classes);
        demands = workspace.TakeCleared<double>((long)stations * classes);
        stretches = workspace.Take<double>(demands.Length);
        rules = workspace.Take<ServiceRule>(stations);
        rules.Fill(ServiceRule.Queue);
        for (int i = 0; i < classes; i++)
        {
            var (alone, queues, seconds) = cluster.Profile(i);
            (populations[i], thinkTimes[i]) = (cluster.Jobs(i), alone.Delay);
            rules[stationOfMember[i]] = new(StationKind.MultiServer, cluster.Cores(i));
            for (int q = 0; q < queues.Length; q++)
            {
                if (queues[q] >= layout.FirstDisk) demands[(queues[q] - layout.FirstDisk) * classes + i] = seconds[q];
            }
        }
    }

    private NetworkMeans Means => new() { Throughputs = throughputs, Stretches = stretches };

    /// <summary>Sets each member's wait for a core and its I/O, from its present time on a core.</summary>
    public MvaStatus Solve(in SolverContext context)
    {
        for (int i = 0; i < cluster.Count; i++) demands[CoreCell(i)] = cluster.Time(i).OnCore;
        var status = NetworkSolver.Solve(Network([]), Means, context);
        for (int i = 0; i < cluster.Count; i++)
        {
            ref var time = ref cluster.Time(i);
            time = time with { WaitingForCore = time.OnCore * Math.Max(stretches[CoreCell(i)] - 1, 0), InputOutput = DiskTime(i) };
        }
        return status;
    }

    /// <summary>
    /// Solves a cluster of one member exactly, with the memory layer as a load-dependent station (Chandy, Herzog and Woo, 1975).
    /// Returns false, and changes nothing, if that is past the limits.
    /// </summary>
    /// <param name="rates">The memory layer's throughput with 1, 2, … jobs running, up to the cores.</param>
    /// <param name="context">Limits and memory.</param>
    public bool TrySolveExactly(ReadOnlySpan<double> rates, in SolverContext context)
    {
        int station = stationOfMember[0];
        var cores = rules[station];
        (rules[station], demands[station]) = (new(StationKind.LoadDependent, rates.Length), 1);
        bool isExact = NetworkSolver.IsExactAffordable(Network(rates), context);
        if (isExact)
        {
            NetworkSolver.Solve(Network(rates), Means, context);
            var chances = context.Workspace.Take<double>(cluster.Jobs(0) + 1);
            StationMarginal.ClosedJobs(Network(rates), station, chances, context);
            double waiting = 0;
            for (int ready = rates.Length + 1; ready < chances.Length; ready++) waiting += (ready - rates.Length) * chances[ready];
            ref var time = ref cluster.Time(0);
            double forCore = waiting / throughputs[0], forMemory = Math.Max(stretches[station] - forCore - time.OnCore, 0);
            time = time with { WaitingForMemory = forMemory, WaitingForCore = forCore, InputOutput = DiskTime(0) };
        }
        rules[station] = cores;
        return isExact;
    }

    private NetworkSpans Network(ReadOnlySpan<double> rates) =>
        new() { Loads = populations, ThinkTimes = thinkTimes, Rules = rules, Demands = demands, Rates = rates };

    private int CoreCell(int member) => stationOfMember[member] * cluster.Count + member;

    private double DiskTime(int member)
    {
        double time = 0;
        for (int disk = 0; disk < cluster.Layout.Disks.Length; disk++)
            time += demands[disk * cluster.Count + member] * stretches[disk * cluster.Count + member];
        return time;
    }
}
