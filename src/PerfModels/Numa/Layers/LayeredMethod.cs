using PerfModels.Mva;

namespace PerfModels.Numa;

/// <summary><see cref="ContentionMethod.Layered"/>, for one cluster.</summary>
internal static class LayeredMethod
{
    private const double Tolerance = 1e-9;
    private const int MostRounds = 500, UsualRounds = 10;

    public static Outcome Solve(in Cluster cluster, in SolverContext context)
    {
        var workspace = context.Workspace;

        // While every job has a core, memory and disks form one product-form network.
        var memory = new MemoryLayer(cluster, withDisks: !cluster.IsCrowded, workspace);
        var running = cluster.EqualShares(workspace);
        if (!cluster.IsCrowded)
        {
            var status = memory.Solve(running, context);
            for (int i = 0; i < cluster.Count; i++) memory.Report(i);
            return status;
        }

        if (!cluster.LeavesCores)
        {
            var outcome = TimeOnCores(cluster, memory, running, context);
            cluster.WaitInTurn();
            return outcome;
        }

        var application = new ApplicationLayer(cluster, workspace);
        if (cluster.Count == 1 && context.Options.Method == MvaMethod.Automatic)
        {
            var rates = workspace.Take<double>(cluster.Cores(0));
            memory.Throughputs(rates, context.Cancellation);
            if (application.TrySolveExactly(rates, context)) return Outcome.Exact;
        }
        return Alternate(cluster, memory, application, running, context.Shared(UsualRounds));
    }

    // The time on a core depends on how many jobs run, and that on the time on a core.
    private static Outcome Alternate(
        in Cluster cluster, in MemoryLayer memory, in ApplicationLayer application, Span<double> running, in SolverContext context)
    {
        double step = 1, lastChange = double.PositiveInfinity;
        for (int round = 0; round < MostRounds; round++)
        {
            // A layer that was exact for whole populations and approximate beside them could keep the rounds from settling.
            var outcome = TimeOnCores(cluster, memory, running, context with { ApproximateOnly = true }).And(application.Solve(context));
            double change = 0;
            for (int i = 0; i < cluster.Count; i++)
            {
                double next = cluster.Jobs(i) * cluster.Time(i).OnCore / cluster.Time(i).Total;
                if (next > 0) change = Math.Max(change, Math.Abs(next - running[i]) / next);
                running[i] = next > 0 ? running[i] + step * (next - running[i]) : 0;
            }
            if (change <= Tolerance) return outcome with { IsExact = false };
            (step, lastChange) = (change < lastChange ? Math.Min(1, 1.2 * step) : step / 2, change);
        }
        return new(IsExact: false, Converged: false);
    }

    // A running job meets a sample of the other jobs of its pool, on the other cores only. Giving every job the same mean mix, as
    // Algorithm 3 does, would have two jobs that take turns on one core contend for memory.
    private static Outcome TimeOnCores(in Cluster cluster, in MemoryLayer memory, ReadOnlySpan<double> running, in SolverContext context)
    {
        using var scope = context.Workspace.Open();
        var seen = context.Workspace.Take<double>(cluster.Count);
        var outcome = Outcome.Exact;
        for (int own = 0; own < cluster.Count; own++)
        {
            if (cluster.Time(own).Memory == 0) continue;
            int pool = cluster.Cohort(own).Pool;
            double busy = 0;
            for (int i = 0; i < cluster.Count; i++)
            {
                seen[i] = cluster.Time(i).OnCore > 0 ? running[i] : 0;
                if (cluster.Cohort(i).Pool == pool) busy += seen[i];
            }

            double self = seen[own] / cluster.Jobs(own), beside = busy * (1 - 1 / Math.Min(cluster.Cores(own), cluster.PoolJobs(own)));
            seen[own] -= self;
            for (int i = 0; i < cluster.Count; i++)
            {
                if (cluster.Cohort(i).Pool == pool) seen[i] = busy > self ? seen[i] * Math.Min(beside / (busy - self), 1) : 0;
            }
            seen[own] += 1;
            outcome = outcome.And(memory.Solve(seen, context.Shared(cluster.Count)));
            outcome = outcome with { IsExact = outcome.IsExact && IsMixFixed(cluster, own) };
            memory.Report(own);
        }
        memory.KeepWithinCapacity(running);
        return outcome;
    }

    // Whether the same jobs always run beside this member's.
    private static bool IsMixFixed(in Cluster cluster, int own)
    {
        for (int i = 0; i < cluster.Count; i++)
        {
            bool takesTurns = cluster.PoolJobs(i) > Math.Max(cluster.Cores(i), cluster.Jobs(i));
            if (takesTurns && (cluster.Cores(i) > 1 || cluster.Cohort(i).Pool != cluster.Cohort(own).Pool)) return false;
        }
        return true;
    }
}
