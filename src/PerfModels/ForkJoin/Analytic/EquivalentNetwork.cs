using PerfModels.Mva;

namespace PerfModels.ForkJoin;

/// <summary>The product-form network that the stations make up, and what each class's jobs find in it.</summary>
internal sealed class EquivalentNetwork
{
    // A network that must be solved again and again is solved exactly only while that takes some milliseconds.
    private const double MostRepeatedSteps = 2e6;

    private readonly ImmutableArray<TaskClass> classes;
    private readonly EquivalentStation[] stations;
    private readonly MvaOptions options;
    private readonly MvaWorkspace workspace = new();
    private readonly double[] loads, thinkTimes, demands, rates, throughputs, stretches;
    private readonly bool[] open;
    private readonly ServiceRule[] rules;
    private readonly Surroundings?[] seen;

    public EquivalentNetwork(ImmutableArray<TaskClass> classes, EquivalentStation[] stations, MvaOptions options, bool repeated)
    {
        (this.classes, this.stations) = (classes, stations);
        loads = [.. classes.Select(owner => owner.IsOpen ? owner.ArrivalRate : owner.Population)];
        open = classes.Any(owner => owner.ArrivalRate > 0) ? [.. classes.Select(owner => owner.ArrivalRate > 0)] : [];
        (thinkTimes, throughputs) = (new double[classes.Length], new double[classes.Length]);
        demands = new double[checked(stations.Length * classes.Length)];
        (stretches, seen) = (new double[demands.Length], new Surroundings[demands.Length]);
        rules = new ServiceRule[stations.Length];
        int levels = 0;
        for (int k = 0; k < rules.Length; levels += rules[k++].Levels)
            rules[k] = new(StationKind.LoadDependent, stations[k].Rates.Length, levels);
        rates = new double[levels];
        double steps = classes.Aggregate((double)levels * classes.Length, (product, owner) => product * (owner.Population + 1.0));
        this.options = repeated && steps > MostRepeatedSteps && options.Method == MvaMethod.Automatic
            ? options with { Method = MvaMethod.Linearizer }
            : options;
    }

    public MvaStatus Status { get; private set; } = new(MvaMethod.Exact, Converged: true);

    private NetworkSpans Spans =>
        new() { Loads = loads, ThinkTimes = thinkTimes, Rules = rules, Demands = demands, Open = open, Rates = rates };

    public ref double Demand(int station, int classIndex) => ref demands[station * classes.Length + classIndex];

    public Surroundings SeenBy(int classIndex, int station) =>
        seen[station * classes.Length + classIndex] ??= new(classes.Length, stations[station].Rates, stations[station].MostJobs - 1);

    public void Solve(CancellationToken cancellationToken)
    {
        for (int r = 0; r < classes.Length; r++) thinkTimes[r] = classes[r].ThinkTime;
        for (int k = 0; k < stations.Length; k++)
        {
            stations[k].Rates.CopyTo(rates, rules[k].FirstRate);
            stations[k].AddDelays(thinkTimes);
        }
        Status = NetworkSolver.Solve(
            Spans, new() { Throughputs = throughputs, Stretches = stretches }, new(options, workspace, cancellationToken));
        for (int at = 0; at < seen.Length; at++)
        {
            if (seen[at] is Surroundings found) Observe(found, at / classes.Length, at % classes.Length);
        }
    }

    /// <summary>Gives exact distributions where cores change speed, since how busy those are does not follow from the means.</summary>
    public void FindDistributions(CancellationToken cancellationToken)
    {
        for (int at = 0; at < seen.Length && Status.IsExact; at++)
        {
            var (station, classIndex) = Math.DivRem(at, classes.Length);
            if (seen[at] is not Surroundings found || stations[station].Resource.HasConstantSpeed) continue;
            double[] fewer = [.. loads], probabilities = new double[rules[station].Levels];
            if (!classes[classIndex].IsOpen) fewer[classIndex]--;
            double closedJobs = fewer.Where((_, r) => !classes[r].IsOpen).Sum();
            var context = new SolverContext(options, workspace, cancellationToken);
            StationMarginal.AllJobs(Spans with { Loads = fewer }, station, closedJobs, probabilities, context);
            probabilities[^1] += Math.Max(0, 1 - probabilities.Sum());
            found.UseExact(probabilities);
        }
    }

    // Schweitzer's estimate of the network without one job gives the mix of classes; the exact stretch then corrects their total.
    private void Observe(Surroundings found, int station, int arriving)
    {
        for (int r = 0, at = station * classes.Length; r < classes.Length; r++, at++)
        {
            found.Throughputs[r] = throughputs[r] * (r == arriving && !classes[r].IsOpen ? 1 - 1 / loads[r] : 1);
            found.Jobs[r] = found.Throughputs[r] * demands[at] * stretches[at];
        }
        found.Settle(stretches[station * classes.Length + arriving]);
    }
}
