namespace PerfModels.Mva;

/// <summary>Searches for the edge of a response-time goal of one class.</summary>
internal sealed class CapacitySearch(QueueingNetwork network, string jobClass, double responseTime, SolverContext context)
{
    private const int ServersTriedInTurn = 256;
    private const double RateAccuracy = 1e-13;

    // A goal that is met but for rounding counts as met.
    private const double Slack = 1 + 1e-12;

    private readonly int r = network.ClassNames.IndexOf(jobClass);
    private readonly double goal = Require.Positive(responseTime);

    private JobClass Class => network.Classes[r];

    public CapacityAnswer LargestLoad()
    {
        string question = Invariant($"The largest {(Class.IsOpen ? "arrival rate" : "population")} of '{Class.Name}' within {goal} s");
        var least = WithLoad(Class.IsOpen ? 0 : 1);
        if (!Meets(least)) return new(question, isMet: false, 0, least);
        if (least.Classes[r].Bottleneck is null) return new(question, isMet: true, double.PositiveInfinity, least);

        double Spare(Station station, int k) => Class.IsOpen ? station.FinalRate - OpenLoad(least.Network, k) : station.Capacity;
        double throughput = network.Stations.Select((station, k) => Spare(station, k) / station.Demands[r]).Min();
        var best = Class.IsOpen
            ? LargestRate(least, throughput)
            : LargestPopulation(least, throughput, FirstTries(least, throughput));
        return new(question, isMet: true, best.Network.Loads[r], best);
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
        double ample = stable + Math.Ceiling(network.Classes.Sum(c => c.Population) + 10 * Math.Sqrt(load) + (load > 0 ? 30 : 0));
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

    private NetworkSolution LargestRate(NetworkSolution best, double saturation)
    {
        for (double low = 0, high = saturation * (1 - RateAccuracy); high - low > RateAccuracy * saturation;)
        {
            double middle = (low + high) / 2;
            var solution = WithLoad(middle);
            if (Meets(solution)) (low, best) = (middle, solution);
            else high = middle;
        }
        return best;
    }

    // An exact solution can take a second, so a search by approximations first finds two populations that should enclose the answer.
    private double[] FirstTries(NetworkSolution least, double mostThroughput)
    {
        if (context.Options.Method != MvaMethod.Automatic) return [];
        var rough = new CapacitySearch(network, Class.Name, goal, context with { ApproximateOnly = true });
        double jobs = rough.LargestPopulation(least, mostThroughput, []).Network.Loads[r];
        return [0.99 * jobs, 1.01 * jobs + 1];
    }

    // Doubling keeps the lattices no larger than they need be. Past the knee the response time is nearly a straight line in the
    // population, so interpolation then ends the search in a few solutions; every third step bisects, in case it is not.
    private NetworkSolution LargestPopulation(NetworkSolution best, double mostThroughput, double[] firstTries)
    {
        double known = MostJobsWithKnownRates(best.Network);

        // By Little's law the goal is missed at the high end.
        double low = 1, high = Math.Min(Math.Floor(mostThroughput * (goal + Class.ThinkTime) * Slack), JobClass.MaxPopulation) + 1;
        double? missed = null;
        for (int step = 1; high - low > 1; step++)
        {
            double met = best.Classes[r].ResponseTime;
            double guess = missed is double time ? low + (high - low) * (step % 3 == 0 ? 0.5 : (goal - met) / (time - met))
                : step <= firstTries.Length ? firstTries[step - 1]
                : 2 * low;
            double jobs = Math.Clamp(Math.Floor(Math.Min(guess, known)), low + 1, high - 1);
            var solution = WithLoad(jobs);
            if (Meets(solution)) (low, best) = (jobs, solution);
            else (high, missed) = (jobs, solution.Classes[r].ResponseTime);
        }
        return best;
    }

    private double MostJobsWithKnownRates(QueueingNetwork at) =>
        at.BoundedStations.Where(station => station.Demands[r] > 0)
            .Select(station => at.Loads[r] + station.Rates.Length - NetworkChecks.MostJobsAt(station, at, at.Loads))
            .Append(double.PositiveInfinity).Min();

    private NetworkSolution WithLoad(double load) => network.WithLoad(Class.Name, load).Solve(context);

    private bool Meets(NetworkSolution solution) => solution.Classes[r].ResponseTime <= goal * Slack;
}
