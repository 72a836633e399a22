using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace PerfModels.Bfo;

/// <summary>Sums the interference on each job without visiting pairs of cores.</summary>
/// <remarks>
/// The model is linear in the loads, so a job feels the load of each type in its group, less that in its own closer group, through
/// one dot product with its row. <c>order</c> lists the jobs so that those of any group, at any level, are adjacent.
/// </remarks>
internal readonly ref struct MixKernel(
    ReadOnlySpan<int> types, ReadOnlySpan<int> cores, ReadOnlySpan<double> loads, Span<double> interference, MixFindings? findings)
{
    private const double LoadSlack = 1e-9;

    private readonly ReadOnlySpan<int> types = types;
    private readonly ReadOnlySpan<int> cores = cores;
    private readonly ReadOnlySpan<double> loads = loads;
    private readonly Span<double> interference = interference;

    /// <summary>Refuses a core that is overloaded, or shared by jobs that cannot co-run.</summary>
    public void CheckCores(ReadOnlySpan<int> order, InterferenceMatrix nearest, Span<double> present)
    {
        int busy = 0;
        while (!order.IsEmpty)
        {
            var onCore = TakeRun(ref order, groupOfCore: null);
            double load = 0;
            foreach (int job in onCore) load += loads[job];
            if (load > 1 + LoadSlack)
                throw new ArgumentException(
                    Invariant($"The loads on core {cores[onCore[0]]} sum to {load:G10}; they must sum to at most 1."));
            if (load > 0) busy++;
            if (onCore.Length > 1 && !nearest.AllCanCoRun) CheckTimeSharing(onCore, nearest, present);
        }
        if (findings is not null && busy > 2) findings.Extrapolates = true;
    }

    /// <summary>Adds what each job feels from the cores in its group at <paramref name="level"/> but not at the closer one.</summary>
    /// <param name="order">The jobs, in group order.</param>
    /// <param name="level">The level.</param>
    /// <param name="closer">The next closer level's groups; null for single cores.</param>
    /// <param name="scratch">Three zeros per job type, which are left as zeros.</param>
    public void AddLevel(ReadOnlySpan<int> order, SharingLevel level, int[]? closer, Span<double> scratch)
    {
        var matrix = level.Matrix;
        int count = matrix.Count;
        Span<double> total = scratch[..count], own = scratch[count..(2 * count)], others = scratch[(2 * count)..];
        bool inspect = findings is not null || !matrix.IsComplete || !matrix.AllCanCoRun;
        while (!order.IsEmpty)
        {
            var group = TakeRun(ref order, level.GroupOfCore);
            var (groupCores, groupLoad) = Accumulate(group, total);
            if (!inspect && closer is null && groupCores == group.Length && groupCores > 2)
                AddCrowd(group, matrix, groupLoad, total, own);
            else
                AddRings(group, matrix, closer, (groupCores, groupLoad), scratch, inspect);
            foreach (int job in group) total[types[job]] = own[types[job]] = others[types[job]] = 0;
        }
    }

    // With one job a core, it is quicker to take each type's product once, less the job's own term. Pairs stay exact in AddRings.
    private void AddCrowd(
        ReadOnlySpan<int> group, InterferenceMatrix matrix, double groupLoad, ReadOnlySpan<double> total, Span<double> felt)
    {
        foreach (int job in group)
        {
            int type = types[job];
            var row = matrix.CoefficientsOn(type);
            if (felt[type] == 0) felt[type] = TensorPrimitives.Dot(row, total);
            interference[job] += Factor(matrix, group.Length - 1, groupLoad - loads[job]) * (felt[type] - row[type] * loads[job]);
        }
    }

    private void AddRings(
        ReadOnlySpan<int> group, InterferenceMatrix matrix, int[]? closer, (int Cores, double Load) whole, Span<double> scratch,
        bool inspect)
    {
        int count = matrix.Count;
        Span<double> total = scratch[..count], own = scratch[count..(2 * count)], others = scratch[(2 * count)..];
        foreach (int job in group) others[types[job]] = total[types[job]];
        while (!group.IsEmpty)
        {
            var near = TakeRun(ref group, closer);
            var (nearCores, nearLoad) = Accumulate(near, own);
            foreach (int job in near) others[types[job]] = total[types[job]] - own[types[job]];
            double factor = Factor(matrix, whole.Cores - nearCores, whole.Load - nearLoad);
            foreach (int job in near)
            {
                if (inspect) Inspect(matrix, types[job], others);
                interference[job] += factor * TensorPrimitives.Dot<double>(matrix.CoefficientsOn(types[job]), others);
            }
            foreach (int job in near) (others[types[job]], own[types[job]]) = (total[types[job]], 0);
        }
    }

    private static double Factor(InterferenceMatrix matrix, int otherCores, double otherLoad) =>
        matrix.Correction.Parameter == 0 ? 1 : matrix.Correction.Factor(otherCores, Math.Max(otherLoad, 0));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<int> TakeRun(scoped ref ReadOnlySpan<int> jobs, int[]? groupOfCore)
    {
        int first = GroupOf(jobs[0], groupOfCore), length = 1;
        while (length < jobs.Length && GroupOf(jobs[length], groupOfCore) == first) length++;
        var run = jobs[..length];
        jobs = jobs[length..];
        return run;
    }

    private int GroupOf(int job, int[]? groupOfCore) => groupOfCore is null ? cores[job] : groupOfCore[cores[job]];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int BusyCores, double Load) Accumulate(ReadOnlySpan<int> jobs, Span<double> byType)
    {
        int busy = 0, lastBusy = -1;
        double load = 0;
        foreach (int job in jobs)
        {
            byType[types[job]] += loads[job];
            load += loads[job];
            if (loads[job] > 0 && cores[job] != lastBusy) (busy, lastBusy) = (busy + 1, cores[job]);
        }
        return (busy, load);
    }

    private void Inspect(InterferenceMatrix matrix, int type, ReadOnlySpan<double> others)
    {
        var statuses = matrix.StatusesOn(type);
        for (int beside = 0; beside < others.Length; beside++)
        {
            if (statuses[beside] == PairStatus.Measured || others[beside] <= 0) continue;
            if (statuses[beside] != PairStatus.Estimated) throw matrix.Unusable(type, beside);
            findings?.UsesEstimates = true;
        }
    }

    private void CheckTimeSharing(ReadOnlySpan<int> onCore, InterferenceMatrix matrix, Span<double> present)
    {
        foreach (int job in onCore)
        {
            if (loads[job] == 0) continue;
            var statuses = matrix.StatusesOn(types[job]);
            for (int beside = 0; beside < statuses.Length; beside++)
            {
                if (present[beside] > 0 && statuses[beside] == PairStatus.CannotCoRun) throw matrix.Unusable(types[job], beside);
            }
            present[types[job]] = 1;
        }
        foreach (int job in onCore) present[types[job]] = 0;
    }
}
