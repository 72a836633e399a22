namespace PerfModels.Mva;

/// <summary>Bard-Schweitzer, and Linearizer on top of it.</summary>
/// <remarks>
/// Bard-Schweitzer assumes that taking one job away changes no class's fractions F of time at the stations. Linearizer solves the network
/// again with each class one job short, and assumes only that the changes in F stay the same from one population to the next.
/// </remarks>
internal static class ApproximateMva
{
    // As in the paper. Further rounds do not lower the error.
    private const int Rounds = 3;

    // Typical counts, for the price only.
    private const double NewtonSteps = 4, TangentRounds = 6, StepsPerLevel = 40;

    public static SolverCost Cost(in ClosedNetwork network, bool linearize)
    {
        double classes = network.Classes, cells = classes * network.Stations, distributions = 0;
        for (int k = 0; k < network.Stations && !network.HasConstantRates; k++)
        {
            int levels = network.Rates(k).Levels;
            if (levels > 1) distributions += classes * StepsPerLevel * (levels + 20);
        }
        double core = NewtonSteps * cells * (Math.Min(classes, network.Stations) / 3 + 20);
        if (distributions > 0) core = TangentRounds * (core + distributions);
        return linearize
            ? new(core * Rounds * (classes + 1), sizeof(double) * cells * (classes + 12))
            : new(2 * core, sizeof(double) * cells * 10);
    }

    public static bool Solve(in ClosedNetwork network, in ClosedSolution solution, bool linearize, in SolverContext context)
    {
        var core = new SchweitzerCore(network, context);
        bool converged = core.Solve(network.Populations);
        if (linearize) converged = Linearize(network, core, context.Workspace);
        core.Report(solution);
        if (linearize || !network.HasConstantRates || !converged) KeepWithinCapacity(network, solution);
        return converged;
    }

    private static bool Linearize(in ClosedNetwork network, in SchweitzerCore core, MvaWorkspace workspace)
    {
        int classes = network.Classes, stations = network.Stations, cells = classes * stations;

        // changes[r][s, k] is the change in class s's F at station k when class r is one job short.
        Span<double> changes = workspace.TakeCleared<double>((long)classes * cells), next = workspace.Take<double>(changes.Length);
        Span<double> offsets = workspace.TakeCleared<double>(cells), fewer = workspace.TakeCopy(network.Populations);
        var full = core.NewSnapshot(workspace);
        bool converged = true;
        for (int round = 0; round < Rounds; round++)
        {
            core.Save(full);
            converged = true;
            for (int absent = 0; absent < classes; absent++)
            {
                double removed = Math.Min(fewer[absent], 1);
                fewer[absent] -= removed;
                for (int r = 0; r < classes; r++)
                {
                    double weight = r == absent ? Math.Min(fewer[r], 1) : removed;
                    for (int k = 0, at = r * stations; k < stations; k++, at++)
                        core.Offsets[at] = offsets[at] - weight * changes[r * cells + absent * stations + k];
                }
                converged &= core.Solve(fewer);
                for (int at = 0; at < cells; at++) next[absent * cells + at] = core.Fractions[at] - full[at];
                fewer[absent] = network.Populations[absent];
                core.Restore(full);
            }

            next.CopyTo(changes);
            SumOffsets(network, changes, offsets);
            offsets.CopyTo(core.Offsets);
            converged &= core.Solve(network.Populations);
        }
        return converged;
    }

    // How many more jobs an arrival finds than Bard-Schweitzer assumes.
    private static void SumOffsets(in ClosedNetwork network, ReadOnlySpan<double> changes, Span<double> offsets)
    {
        int stations = network.Stations;
        offsets.Clear();
        for (int r = 0; r < network.Classes; r++)
        {
            for (int s = 0; s < network.Classes; s++)
            {
                double jobs = s == r ? Math.Max(network.Populations[s] - 1, 0) : network.Populations[s];
                var change = changes.Slice((r * network.Classes + s) * stations, stations);
                for (int k = 0; k < stations; k++) offsets[r * stations + k] += jobs * change[k];
            }
        }
    }

    // An extrapolated queue can be slightly too short for the station's capacity. Lengthen it until the work fits.
    private static void KeepWithinCapacity(in ClosedNetwork network, in ClosedSolution solution)
    {
        solution.DeriveThroughputs(network);
        for (int k = 0; k < network.Stations; k++)
        {
            double capacity = network.Rates(k).Highest;
            for (int iteration = 0; iteration < 100; iteration++)
            {
                double work = 0, relief = 0;
                for (int r = 0; r < network.Classes; r++)
                {
                    double load = solution.Throughputs[r] * network.Demand(r, k);
                    (work, relief) = (work + load, relief + load * load / network.Populations[r]);
                }
                if (work <= capacity * (1 + 1e-14)) break;

                // Newton's method on 1 / work, which is close to linear in the added stretch.
                double added = (work - capacity) / relief * work / capacity;
                for (int r = 0; r <= network.Classes; r++) solution.Stretches[r * network.Stations + k] += added;
                for (int r = 0; r < network.Classes; r++)
                    solution.Throughputs[r] /= 1 + added * network.Demand(r, k) * solution.Throughputs[r] / network.Populations[r];
            }
        }
    }
}
