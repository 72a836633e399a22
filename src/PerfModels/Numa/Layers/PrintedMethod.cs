using PerfModels.Mva;

namespace PerfModels.Numa;

/// <summary><see cref="ContentionMethod.AsPrinted"/>, for the one cluster of a machine with one pool of cores.</summary>
internal static class PrintedMethod
{
    public static Outcome Solve(in Cluster cluster, in SolverContext context)
    {
        // Lines 1–12 of Algorithm 1 are exact MVA; line 10 of Algorithm 3 is Bard-Schweitzer.
        var memory = new MemoryLayer(cluster, withDisks: true, context.Workspace);
        var options = cluster.Count == 1 ? MvaOptions.For(MvaMethod.Automatic) : MvaOptions.For(MvaMethod.BardSchweitzer);
        Outcome outcome = memory.Solve(cluster.EqualShares(context.Workspace), context with { Options = options });
        for (int i = 0; i < cluster.Count; i++) memory.Report(i);
        if (!cluster.IsCrowded) return outcome;

        if (!cluster.LeavesCores)
        {
            cluster.WaitInTurn();
            return outcome;
        }
        var seidmann = context with { Options = MvaOptions.For(MvaMethod.Seidmann) };
        if (cluster.Count == 1) GrowInProportion(cluster);
        else outcome = outcome.And(new ApplicationLayer(cluster, context.Workspace).Solve(seidmann));
        return outcome with { IsExact = false };
    }

    // Lines 17–27 of Algorithm 1 in closed form. Line 19 keeps each disk's share f of the jobs as it was with m jobs, so line 18 ends
    // at R = D·(1 + (n − 1)·f), and the run time is R / f. Several disks are summed.
    private static void GrowInProportion(in Cluster cluster)
    {
        ref var time = ref cluster.Time(0);
        var (alone, queues, demands) = cluster.Profile(0);
        double jobs = cluster.Jobs(0), total = Math.Max(time.OnCore * jobs / cluster.Cores(0), time.Total), disks = 0;
        if (alone.InputOutput > 0)
        {
            double share = time.InputOutput / time.Total, meanDemand = 0;
            for (int q = 0; q < queues.Length; q++)
                meanDemand += queues[q] >= cluster.Layout.FirstDisk ? demands[q] * demands[q] / alone.InputOutput : 0;
            disks = Math.Max(alone.InputOutput + (jobs - 1) * share * meanDemand, time.InputOutput);
            total = disks / share;
        }
        time = time with { InputOutput = disks, WaitingForCore = Math.Max(total - disks - time.OnCore - time.Delay, 0) };
    }
}
