namespace PerfModels.ForkJoin;

/// <summary>
/// Finds the demands at which a product-form network of <see cref="EquivalentStation"/>s holds each class for as long as the
/// stations say that the real resources would, given what its jobs find in that network.
/// </summary>
internal sealed class AnalyticSolver
{
    private const double FullLoad = 1 - 1e-12, Rounding = 1e-13;

    // In each spell of patience, acceleration has the first iterations and damping the rest.
    private const int QuickIterations = 30, Patience = 150;

    private readonly ForkJoinModel model;
    private readonly ForkJoinOptions options;
    private readonly CancellationToken cancellationToken;
    private readonly ImmutableArray<TaskClass> classes;
    private readonly int[] active;
    private readonly EquivalentStation[] stations;
    private readonly EquivalentNetwork network;
    private readonly (int Station, int Class)[] uses;
    private readonly bool productForm;
    private readonly double[] throughputs, responseTimes, openLoads;

    public AnalyticSolver(ForkJoinModel model, ForkJoinOptions options, CancellationToken cancellationToken)
    {
        (this.model, this.options, this.cancellationToken, classes) = (model, options, cancellationToken, model.Classes);
        active = [.. Enumerable.Range(0, classes.Length).Where(r => classes[r].HasJobs)];
        stations = [.. model.Network.SubClasses.Where(sub => sub.IsUsed)
            .GroupBy(sub => sub.Resource, (resource, subs) => StationFor(resource, [.. subs]))];
        uses = [.. stations.SelectMany((station, k) => station.Subs.Select(sub => (k, sub.ClassIndex))).Distinct()];
        productForm = Array.TrueForAll(stations, station => station.Approximation is null);
        network = new(classes, stations, options.Mva, repeated: !productForm);
        (throughputs, responseTimes, openLoads) = (new double[classes.Length], new double[classes.Length], new double[stations.Length]);
    }

    public ForkJoinResult Solve()
    {
        bool isAlone = classes.Sum(owner => owner.ArrivalRate > 0 ? 2.0 : owner.Population) <= 1;
        double[] guess = FirstGuess();
        bool converged = isAlone || Iterate(guess);
        List<string> warnings = [.. isAlone ? ApproximationsAlone() : Approximations()];
        if (!network.Status.IsExact) warnings.Add($"The product-form network is solved approximately. {network.Status.Describe()}");
        if (productForm && !isAlone) network.FindDistributions(cancellationToken);
        Improve(inFull: true);
        if (!converged) warnings.Add(Invariant($"The analytic solution had not settled after {options.MaxIterations} iterations."));
        return new(model, ForkJoinMethod.Analytic, Measure())
        {
            IsExact = warnings.Count == 0,
            Converged = converged && network.Status.Converged,
            Warnings = [.. warnings],
        };
    }

    private EquivalentStation StationFor(ForkJoinResource resource, SubClass[] subs)
    {
        if (resource.Discipline == Discipline.Branches) return new BranchesStation(resource, subs);
        bool isShared = resource.Discipline == Discipline.Sharing
            || (resource.Discipline == Discipline.OneClass && Array.TrueForAll(subs, sub => sub.Class == subs[0].Class));
        return isShared ? new PoolStation(resource, subs, options.Mva.MaxSteps, cancellationToken) : new InOrderStation(resource, subs);
    }

    // A guess is the logarithms of the demands and then of the throughputs. The first is that every job finds the network empty.
    private double[] FirstGuess()
    {
        foreach (var sub in model.Network.SubClasses) responseTimes[sub.ClassIndex] += sub.Visits * sub.ServiceTime;
        UpdateThroughputs();
        foreach (var station in stations) station.Shape(throughputs);
        double[] loads = model.Network.Loads(r => classes[r].ArrivalRate);
        for (int k = 0; k < stations.Length; k++) openLoads[k] = stations[k].Servers.Max(server => loads[server]);
        return Improve(hasNetwork: false);
    }

    private bool Iterate(double[] guess)
    {
        Func<double[], double[], double[]> next = new AndersonAcceleration().Next;
        for (int iteration = 0; iteration < options.MaxIterations; iteration++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            Apply(guess);
            network.Solve(cancellationToken);
            double[] improved = Improve();

            // Near overload, a small change in demand is a large one in response time.
            double tolerance = Math.Max(Rounding, options.Tolerance * (1 - openLoads.Max()));
            if (productForm || guess.Zip(improved, (before, after) => Math.Abs(after - before)).Max() <= tolerance) return true;
            if (iteration % Patience == QuickIterations) next = new AdaptiveDamping(guess.Length).Next;
            else if (iteration % Patience == Patience - 1) next = new AndersonAcceleration().Next;
            guess = next(guess, improved);
        }
        return false;
    }

    private void Apply(double[] guess)
    {
        for (int i = 0; i < active.Length; i++) throughputs[active[i]] = Math.Exp(guess[uses.Length + i]);
        foreach (var station in stations) station.Shape(throughputs);
        for (int k = 0, first = 0, end = 0; k < stations.Length; k++, first = end)
        {
            double load = 0;
            for (; end < uses.Length && uses[end].Station == k; end++) load += classes[uses[end].Class].ArrivalRate * Math.Exp(guess[end]);

            // A guess on the way may overload the station, so it goes at most half way to full.
            double allowed = Math.Min(load, (1 + openLoads[k]) / 2);
            if (allowed > FullLoad)
                throw new ArgumentException(
                    $"'{stations[k].Resource.Name}' is overloaded: its open classes leave its servers idle too often to keep up.");
            for (int i = first; i < end; i++)
            {
                if (classes[uses[i].Class].IsOpen && allowed < load) guess[i] += Math.Log(allowed / load);
                network.Demand(k, uses[i].Class) = Math.Exp(guess[i]);
            }
            openLoads[k] = allowed;
        }
    }

    private double[] Improve(bool hasNetwork = true, bool inFull = false)
    {
        Array.Clear(responseTimes);
        foreach (var (k, r) in uses)
        {
            stations[k].Estimate(r, network.SeenBy(r, k), inFull);
            responseTimes[r] += stations[k].Time(r);
        }
        UpdateThroughputs();
        for (int k = 0; hasNetwork && k < stations.Length; k++) KeepWithinCapacity(stations[k]);

        double[] improved = new double[uses.Length + active.Length];
        foreach (var (i, (k, r)) in uses.Index()) improved[i] = Math.Log(stations[k].Demand(r, network.SeenBy(r, k)));
        for (int i = 0; i < active.Length; i++) improved[uses.Length + i] = Math.Log(throughputs[active[i]]);
        return improved;
    }

    private void UpdateThroughputs()
    {
        foreach (int r in active)
            throughputs[r] = classes[r].IsOpen ? classes[r].ArrivalRate : classes[r].Population / (classes[r].ThinkTime + responseTimes[r]);
    }

    // An estimate can promise more work than a saturated resource can do. Newton's method lengthens the closed classes' stay until it fits.
    private void KeepWithinCapacity(EquivalentStation station)
    {
        foreach (int server in station.Servers)
        {
            for (double excess = 1; excess > Rounding;)
            {
                double slope = 0;
                excess = -1;
                foreach (var (i, sub) in station.Subs.Index())
                {
                    int r = sub.ClassIndex;
                    double load = throughputs[r] * sub.Visits * station.Occupancy(i, server);
                    excess += load;
                    if (!sub.Class.IsOpen) slope += load * station.Time(r) / (sub.Class.ThinkTime + responseTimes[r]);
                }
                if (excess <= Rounding || slope == 0) break;
                foreach (int r in active.Where(r => !classes[r].IsOpen))
                {
                    responseTimes[r] += station.Time(r) * excess / slope;
                    station.Lengthen(r, 1 + excess / slope);
                }
                UpdateThroughputs();
            }
        }
    }

    private Measures Measure()
    {
        var means = new Measures(model.Network);
        foreach (int r in active) (means.Throughput(r), means.ResponseTime(r)) = (throughputs[r], responseTimes[r]);
        foreach (var station in stations) station.Report(means);
        return means.AddUp(model.Network);
    }

    private IEnumerable<string> ApproximationsAlone() =>
        stations.Where(station => !station.IsExactAlone)
            .Select(station =>
                $"'{station.Resource.Name}' is approximated: threads wait their turn there, with times that vary but are not exponential.");

    private IEnumerable<string> Approximations()
    {
        foreach (var station in stations)
        {
            if (station.Approximation is string reason) yield return $"'{station.Resource.Name}' is approximated: {reason}.";
        }
        foreach (var owner in classes.Where(owner => owner.HasJobs))
        {
            if (owner.IsOpen && !owner.Distribution.IsExponential)
                yield return $"The arrivals of {owner.Owner} are approximated: they are not Poisson.";
            foreach (var flow in owner.Flows.Where(flow => flow.Targets.Length > 1))
            {
                if (flow.Policy is not (RoutingPolicy.RoundRobin or RoutingPolicy.ShortestQueue)) continue;
                var (policy, error) = flow.Policy == RoutingPolicy.RoundRobin
                    ? ("round-robin", "overstates waiting")
                    : ("shortest-queue", "overstates waiting at equal nodes, and can be far off either way at unequal ones");
                yield return $"The {policy} routing of {owner.Owner} from '{flow.From}' is approximated by a random split, "
                    + $"which {error}. Simulate follows it exactly.";
            }
        }
    }
}
