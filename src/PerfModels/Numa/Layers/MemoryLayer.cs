using PerfModels.Mva;

namespace PerfModels.Numa;

/// <summary>The paper's lower layer: jobs that compute, which is a delay, and queue for memory.</summary>
/// <remarks>Cohorts with the same demands are one class here, and only the queues that some class visits are stations.</remarks>
internal readonly ref struct MemoryLayer
{
    private readonly Cluster cluster;
    private readonly Span<int> classOfMember;
    private readonly Span<double> populations, thinkTimes, demands, throughputs, stretches;
    private readonly Span<ServiceRule> rules;
    private readonly int memories;

    /// <param name="cluster">The jobs.</param>
    /// <param name="withDisks">Whether their disks and delays are part of the network too.</param>
    /// <param name="workspace">Holds the network.</param>
    public MemoryLayer(scoped in Cluster cluster, bool withDisks, MvaWorkspace workspace)
    {
        this.cluster = cluster;
        var layout = cluster.Layout;

        // Each holds 1 + an index, or 0 for none.
        Span<int> classOfProfile = workspace.TakeCleared<int>(layout.Profiles.Length);
        Span<int> stationOfQueue = workspace.TakeCleared<int>(layout.Queues);
        classOfMember = workspace.Take<int>(cluster.Count);
        int classes = 0, stations = 0;
        for (int i = 0; i < cluster.Count; i++)
        {
            ref int label = ref classOfProfile[cluster.Cohort(i).Profile];
            classOfMember[i] = (label = label == 0 ? ++classes : label) - 1;
            foreach (int queue in cluster.Profile(i).Queues) stationOfQueue[queue] = withDisks || queue < layout.FirstDisk ? 1 : 0;
        }
        for (int queue = 0; queue < stationOfQueue.Length; queue++)
        {
            if (stationOfQueue[queue] != 0) stationOfQueue[queue] = ++stations;
            if (queue == layout.RemoteQueue) memories = stations;
        }

        populations = workspace.Take<double>(classes);
        thinkTimes = workspace.Take<double>(classes);
        throughputs = workspace.Take<double>(classes);
        demands = workspace.TakeCleared<double>((long)stations * classes);
        stretches = workspace.Take<double>(demands.Length);
        rules = workspace.Take<ServiceRule>(stations);
        rules.Fill(ServiceRule.Queue);
        for (int i = 0; i < cluster.Count; i++)
        {
            var (alone, queues, seconds) = cluster.Profile(i);
            thinkTimes[classOfMember[i]] = alone.Computing + (withDisks ? alone.Delay : 0);
            for (int q = 0; q < queues.Length; q++)
            {
                if (stationOfQueue[queues[q]] != 0) demands[(stationOfQueue[queues[q]] - 1) * classes + classOfMember[i]] = seconds[q];
            }
        }
    }

    /// <summary>Solves with so many jobs of each member.</summary>
    public MvaStatus Solve(ReadOnlySpan<double> jobs, in SolverContext context)
    {
        populations.Clear();
        for (int i = 0; i < jobs.Length; i++) populations[classOfMember[i]] += jobs[i];
        foreach (ref double population in populations) population = Populations.WithoutRoundingError(population);
        var network = new NetworkSpans { Loads = populations, ThinkTimes = thinkTimes, Rules = rules, Demands = demands };
        return NetworkSolver.Solve(network, new() { Throughputs = throughputs, Stretches = stretches }, context);
    }

    /// <summary>Copies the last solution into the member's wait for memory and, if the disks are part of the network, its I/O.</summary>
    public void Report(int member)
    {
        ref var time = ref cluster.Time(member);
        time = time with { WaitingForMemory = Waiting(member, 0, memories) };
        if (rules.Length > memories)
            time = time with { InputOutput = cluster.Profile(member).Alone.InputOutput + Waiting(member, memories, rules.Length) };
    }

    /// <summary>Lengthens the waits for any memory that so many running jobs, at their present times, would overload.</summary>
    public void KeepWithinCapacity(ReadOnlySpan<double> running)
    {
        for (int k = 0; k < memories; k++)
        {
            var demandsHere = demands.Slice(k * populations.Length, populations.Length);
            double utilization = 0;
            for (int i = 0; i < running.Length; i++)
                utilization += running[i] > 0 ? running[i] / cluster.Time(i).OnCore * demandsHere[classOfMember[i]] : 0;
            for (int i = 0; i < running.Length && utilization > 1; i++)
            {
                ref var time = ref cluster.Time(i);
                if (demandsHere[classOfMember[i]] > 0)
                    time = time with { WaitingForMemory = time.WaitingForMemory + time.OnCore * (utilization - 1) };
            }
        }
    }

    /// <summary>The throughputs of a cluster of one member with 1, 2, … jobs running.</summary>
    public void Throughputs(Span<double> byJobs, CancellationToken cancellation) =>
        ExactMva.SolveOneClass(demands, thinkTimes[0], byJobs.Length, stretches, byJobs, [], cancellation);

    private double Waiting(int member, int first, int end)
    {
        double waiting = 0;
        for (int k = first, at = first * populations.Length + classOfMember[member]; k < end; k++, at += populations.Length)
            waiting += demands[at] * Math.Max(stretches[at] - 1, 0);
        return waiting;
    }
}
