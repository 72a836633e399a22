namespace PerfModels.Mva;

/// <summary>The exact solution for stations of any speeds, from normalising constants.</summary>
/// <remarks>
/// Load-dependent MVA finds the chance of an empty station as 1 less all the others, and that subtraction is what ruins it. Here each
/// station's distribution comes from the constants of the network without it. Halving the list of stations gives all K such networks for
/// K·log K additions of a station.
/// </remarks>
internal static class Convolution
{
    // In steps per table entry and class: one pass, the serial sum of the geometric series, and one distribution.
    private const double PassSteps = 1.5, SeriesSteps = 12, DistributionSteps = 4;

    // Each distribution also does a few scalar operations per job.
    private const double StepsPerJob = 200;

    public static SolverCost Cost(in ClosedNetwork network, MvaWorkspace workspace)
    {
        using var scope = workspace.Open();
        var (steps, depth) = TreeCost(network, CostliestFirst(network, workspace));
        double size = ConstantLattice.TableSize(network), distributions = (network.Classes + 1.0) * Math.Max(network.Stations, 1);
        return new(
            size * (network.Classes * steps + DistributionSteps * distributions) + StepsPerJob * network.Jobs * distributions,
            ScaledSpan.BytesPerItem * (size * (depth + 2) + network.Jobs * (network.Classes + 2)));
    }

    public static void Solve(in ClosedNetwork network, in ClosedSolution solution, in SolverContext context)
    {
        var lattice = new ConstantLattice(network, context);
        Visit(
            network, lattice, lattice.Thinking(network.ThinkTimes), CostliestFirst(network, context.Workspace), solution,
            context.Workspace);
    }

    /// <summary>The constants of the whole network.</summary>
    public static ScaledSpan Constants(scoped in ClosedNetwork network, scoped in ConstantLattice lattice, MvaWorkspace workspace)
    {
        var table = lattice.Thinking(network.ThinkTimes);
        Add(network, lattice, table, CostliestFirst(network, workspace), workspace);
        return table;
    }

    // The table holds every station except these, and is used up.
    private static void Visit(
        in ClosedNetwork network, in ConstantLattice lattice, ScaledSpan table, ReadOnlySpan<int> stations, in ClosedSolution solution,
        MvaWorkspace workspace)
    {
        while (stations.Length > 1)
        {
            int half = Half(network, stations);
            using (workspace.Open())
            {
                var copy = lattice.NewTable();
                table.CopyTo(copy);
                Add(network, lattice, copy, stations[half..], workspace);
                Visit(network, lattice, copy, stations[..half], solution, workspace);
            }
            Add(network, lattice, table, stations[..half], workspace);
            stations = stations[half..];
        }
        Measure(network, lattice, table, stations[0], solution, workspace);
    }

    private static void Add(
        in ClosedNetwork network, in ConstantLattice lattice, ScaledSpan table, ReadOnlySpan<int> stations, MvaWorkspace workspace)
    {
        foreach (int station in stations)
        {
            using var scope = workspace.Open();
            lattice.AddStation(table, DemandsAt(network, station, workspace), network.Rates(station));
        }
    }

    private static void Measure(
        in ClosedNetwork network, in ConstantLattice lattice, ScaledSpan others, int station, in ClosedSolution solution,
        MvaWorkspace workspace)
    {
        using var scope = workspace.Open();
        Span<double> demands = DemandsAt(network, station, workspace), probabilities = workspace.Take<double>(lattice.Jobs + 1L);
        var rates = network.Rates(station);
        for (int r = 0; r <= network.Classes; r++)
        {
            lattice.Distribution(others, demands, rates, absent: r, probabilities);
            double stretch = 0, slowness = 0;
            for (int found = 0; found < probabilities.Length; found++)
            {
                stretch += probabilities[found] * rates.Stretch(found);
                slowness += probabilities[found] * rates.Slowness(found);
            }
            solution.Stretches[r * network.Stations + station] = stretch;
            solution.Slowness[r * network.Stations + station] = slowness;
        }
    }

    private static Span<double> DemandsAt(scoped in ClosedNetwork network, int station, MvaWorkspace workspace)
    {
        var demands = workspace.Take<double>(network.Classes);
        for (int r = 0; r < demands.Length; r++) demands[r] = network.Demand(r, station);
        return demands;
    }

    private static double StationCost(in ClosedNetwork network, int station) => SeriesSteps + PassSteps * network.Rates(station).Levels;

    private static double StationsCost(in ClosedNetwork network, ReadOnlySpan<int> stations)
    {
        double cost = 0;
        foreach (int station in stations) cost += StationCost(network, station);
        return cost;
    }

    // Costly stations end up near the root of the tree, where they are added fewest times.
    private static Span<int> CostliestFirst(scoped in ClosedNetwork network, MvaWorkspace workspace)
    {
        var stations = workspace.Take<int>(network.Stations);
        var keys = workspace.Take<double>(network.Stations);
        for (int k = 0; k < stations.Length; k++) (stations[k], keys[k]) = (k, -StationCost(network, k));
        keys.Sort(stations);
        return stations;
    }

    private static int Half(in ClosedNetwork network, ReadOnlySpan<int> stations)
    {
        double left = StationsCost(network, stations) / 2 - StationCost(network, stations[0]);
        int half = 1;
        while (half < stations.Length - 1 && (left -= StationCost(network, stations[half])) >= 0) half++;
        return half;
    }

    private static (double Steps, int Depth) TreeCost(in ClosedNetwork network, ReadOnlySpan<int> stations)
    {
        if (stations.Length <= 1) return (0, 0);
        int half = Half(network, stations);
        var (left, right) = (TreeCost(network, stations[..half]), TreeCost(network, stations[half..]));
        return (StationsCost(network, stations) + left.Steps + right.Steps, Math.Max(left.Depth + 1, right.Depth));
    }
}
