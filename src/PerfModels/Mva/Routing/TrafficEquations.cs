using PerfModels.Numerics;

namespace PerfModels.Mva;

/// <summary>Checks a network's routes, and finds the visits that they imply.</summary>
internal sealed class TrafficEquations
{
    private const double SumTolerance = 1e-6;
    private const int Outside = -1;
    private const string Argument = "routes";

    private readonly ImmutableArray<JobClass> classes;
    private readonly NameIndex stations;
    private readonly Step[] steps;

    public TrafficEquations(ImmutableArray<JobClass> classes, NameIndex classNames, NameIndex stations, ImmutableArray<Route> routes)
    {
        (this.classes, this.stations) = (classes, stations);
        steps = [.. routes.SelectMany(route => StepsOf(route, classNames)).Where(step => step.Probability > 0)];
        var sums = steps.AggregateBy(step => step.From, 0.0, (sum, step) => sum + step.Probability).ToDictionary();
        var arriving = classes.Index().Where(c => c.Item.ArrivalRate > 0).Select(c => new Node(Outside, c.Index));
        foreach (var node in sums.Keys.Concat(arriving).Concat(steps.Select(step => step.To).Where(node => node.Station != Outside)))
        {
            double sum = sums.GetValueOrDefault(node);
            if (Math.Abs(sum - 1) <= SumTolerance) continue;
            string remedy = node.Station == Outside ? " Use Route.Enter." : " Use Route.Leave for departures.";
            string hint = classes[node.Class].IsOpen && sum < 1 ? remedy : "";
            throw new ArgumentException(Invariant($"The routes of {Describe(node)} sum to {sum:G7}; they must sum to 1.{hint}"));
        }
        steps = [.. steps.Select(step => step with { Probability = step.Probability / sums[step.From] })];
    }

    /// <summary>The sets of classes that exchange jobs.</summary>
    public IEnumerable<int[]> Chains()
    {
        var links =
            steps.SelectMany(step => new[] { (From: step.From.Class, To: step.To.Class), (From: step.To.Class, To: step.From.Class) })
            .ToLookup(link => link.From, link => link.To);
        HashSet<int> done = [];
        for (int r = 0; r < classes.Length; r++)
        {
            if (!links.Contains(r)) throw new ArgumentException($"No route reaches or leaves class '{classes[r].Name}'.");
            if (done.Contains(r)) continue;
            int[] chain = [.. Reach(r, links).Order()];
            done.UnionWith(chain);
            yield return chain;
        }
    }

    /// <summary>
    /// Fills a chain's visits, by station and class: per arrival if it is open, and otherwise per visit to its reference station, which it
    /// returns.
    /// </summary>
    public int Solve(int[] chain, int? reference, double[][] visits)
    {
        var own = OwnSteps(chain);
        Node[] nodes = [.. own.Select(step => step.From).Distinct().OrderBy(node => node.Station).ThenBy(node => node.Class)];
        int origin = reference is int wanted && !classes[chain[0]].IsOpen ? wanted : nodes[0].Station;
        var first = classes[chain[0]];
        if (first.IsOpen && origin != Outside) throw new ArgumentException($"Class '{first.Name}' has no Route.Enter.");
        if (!nodes.Any(node => node.Station == origin))
            throw new ArgumentException($"Class '{first.Name}' never visits the reference station '{stations.Names[origin]}'.");

        RequireConnected(nodes, nodes.First(node => node.Station == origin), own);
        var indices = nodes.Index().ToDictionary(node => node.Item, node => node.Index);
        var flows = new MarkovChain(
            nodes.Length, [.. own.Select(step => new MarkovTransition(indices[step.From], indices[step.To], step.Probability))]).Solve();
        if (!flows.Converged)
            throw new ArgumentException($"The visits of class '{classes[chain[0]].Name}' did not converge. Give them directly.");
        double cycles = nodes.Where(node => node.Station == origin).Sum(node => flows.Probabilities[indices[node]]);
        foreach (var node in nodes.Where(node => node.Station != Outside))
            visits[node.Station][node.Class] = flows.Probabilities[indices[node]] / cycles;
        return origin;
    }

    private static HashSet<T> Reach<T>(T start, ILookup<T, T> next)
    {
        HashSet<T> reached = [start];
        for (Stack<T> pending = new([start]); pending.TryPop(out var item);)
        {
            foreach (var other in next[item].Where(reached.Add)) pending.Push(other);
        }
        return reached;
    }

    private IEnumerable<Step> StepsOf(Route route, NameIndex classNames)
    {
        int from = route.From is null ? Outside : stations.IndexOf(route.From, Argument);
        int to = route.To is null ? Outside : stations.IndexOf(route.To, Argument);
        bool needsOpen = from == Outside || to == Outside;
        int[] takers = route.ClassName is not null
            ? [classNames.IndexOf(route.ClassName, Argument)]
            : [.. Enumerable.Range(0, classes.Length).Where(r => !needsOpen || classes[r].IsOpen)];
        if (takers.Length == 0 || (needsOpen && !classes[takers[0]].IsOpen))
            throw new ArgumentException($"Only an open class can enter or leave, and the route ({route}) has none.");
        foreach (int r in takers)
        {
            int next = route.NextClassName is null ? r : classNames.IndexOf(route.NextClassName, Argument);
            if (classes[next].IsOpen != classes[r].IsOpen)
                throw new ArgumentException($"The route ({route}) switches between an open and a closed class.");
            yield return new(new(from, r), new(to, next), route.Probability);
        }
    }

    // The outside becomes one node, which sends jobs back in with the classes' shares of the arrivals.
    private Step[] OwnSteps(int[] chain)
    {
        HashSet<int> members = [.. chain];
        Step[] own = [.. steps.Where(step => members.Contains(step.From.Class))];
        double arrivals = chain.Sum(r => classes[r].ArrivalRate);
        int entering = own.Select(step => step.From).Where(node => node.Station == Outside).Distinct().Count();
        Node Merged(Node node) => node.Station == Outside ? new(Outside, chain[0]) : node;
        double Weight(Node from) =>
            from.Station != Outside ? 1 : arrivals > 0 ? classes[from.Class].ArrivalRate / arrivals : 1.0 / entering;
        return [.. own.Select(step => new Step(Merged(step.From), Merged(step.To), step.Probability * Weight(step.From)))];
    }

    private void RequireConnected(Node[] nodes, Node origin, Step[] own)
    {
        var reached = Reach(origin, own.ToLookup(step => step.From, step => step.To));
        var returning = Reach(origin, own.ToLookup(step => step.To, step => step.From));
        string start = origin.Station == Outside ? "outside" : Describe(origin);
        foreach (var node in nodes)
        {
            if (!reached.Contains(node))
                throw new ArgumentException($"There are routes from {Describe(node)}, but it cannot be reached from {start}.");
            if (!returning.Contains(node)) throw new ArgumentException($"Jobs that reach {Describe(node)} never get back to {start}.");
        }
    }

    private string Describe(Node node) =>
        $"class '{classes[node.Class].Name}' "
            + (node.Station == Outside ? "from outside" : $"at station '{stations.Names[node.Station]}'");

    private readonly record struct Node(int Station, int Class);

    private readonly record struct Step(Node From, Node To, double Probability);
}
