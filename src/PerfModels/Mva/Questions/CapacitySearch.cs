namespace PerfModels.Mva;

/// <summary>Searches for the edge of a response-time goal of one class.</summary>
internal sealed class CapacitySearch(QueueingNetwork network, string jobClass, double responseTime, SolverContext context)
{
    private const int ServersTriedInTurn = 256;

    // A goal that is met but for rounding counts as met.
    private const double Slack = 1 + 1e-12;

    private readonly int r = network.ClassNames.IndexOf(jobClass);
    private readonly double goal = Require.Positive(responseTime);

    private JobClass Class => network.Classes[r];

    public CapacityAnswer LargestLoad()
    {
        string question = Invariant($"The largest {(Class.IsOpen ? "arrival rate" : "population")} of '{Class.Name}' within {goal} s");
        NetworkSolution At(double load) => network.WithLoad(Class.Name, load).Solve(context);

        double low = Class.IsOpen ? 0 : 1;
        var best = At(low);
        if (!Meets(best)) return new(question, isMet: false, 0, best);
        if (best.Classes[r].Bottleneck is null) return new(question, isMet: true, double.PositiveInfinity, best);

        // At the high end the goal is missed: the class alone would saturate a station, or queue there for too long.
        double Spare(Station station, int k) => Class.IsOpen ? station.FinalRate - OpenLoad(best.Network, k) : station.Capacity;
        double capacity = network.Stations.Select((station, k) => Spare(station, k) / station.Demands[r]).Min();
        double high = Class.IsOpen
            ? capacity * (1 - 1e-13)
            : Math.Min(Math.Floor(capacity * (goal + Class.ThinkTime) * Slack), JobClass.MaxPopulation) + 1;
        while (high - low > (Class.IsOpen ? 1e-13 * capacity : 1))
        {
            // Doubling first keeps the populations, and so the lattices, no larger than they need be.
            double middle = Class.IsOpen ? (low + high) / 2 : Math.Min(2 * low, Math.Floor((low + high) / 2));
            var solution = At(middle);
            if (Meets(solution)) (low, best) = (middle, solution);
            else high = middle;
        }
        return new(question, isMet: true, low, best);
    }

    public CapacityAnswer FewestServers(int station)
    {
        string name = network.Stations[station].Name;
        string question = Invariant($"The fewest servers at '{name}' for '{Class.Name}' within {goal} s");
        if (!Class.IsOpen && Class.Population == 0)
            throw new ArgumentException($"Class '{Class.Name}' has no jobs, and so no response time.");
        NetworkSolution At(double servers) => network.WithServers(name, (int)Math.Min(servers, int.MaxValue)).Solve(context);

        double load = OpenLoad(network, station), stable = Math.Floor(load) + 1;
        if (NetworkChecks.IsSaturated(load / stable)) stable++;
        double ample = stable
            + Math.Ceiling(network.Classes.Sum(c => c.Population) + 10 * Math.Sqrt(load) + (load > 0 ? 30 : 0));
        bool isMonotone = !network.Classes.Any(other => other != Class && other.Population > 0);

        // Invariant: the goal is missed with low servers.
        double low = stable - 1, high = stable;
        var best = At(high);
        for (double step = 1; !Meets(best); best = At(high))
        {
            if (high >= ample) return new(question, isMet: false, 0, best);
            if (isMonotone || high - stable >= ServersTriedInTurn) step *= 2;
            (low, high) = (high, Math.Min(high + step, ample));
        }
        while (high - low > 1)
        {
            double middle = Math.Floor((low + high) / 2);
            var solution = At(middle);
            if (Meets(solution)) (high, best) = (middle, solution);
            else low = middle;
        }
        return new(question, isMet: true, high, best);
    }

    private static double OpenLoad(QueueingNetwork network, int station) =>
        network.Classes.Zip(network.Stations[station].Demands, (c, demand) => c.ArrivalRate * demand).Sum();

    private bool Meets(NetworkSolution solution) => solution.Classes[r].ResponseTime <= goal * Slack;
}
