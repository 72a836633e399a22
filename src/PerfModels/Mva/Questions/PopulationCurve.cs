namespace PerfModels.Mva;

/// <summary>The exact throughput and response time of a closed class with 1, 2, … jobs. Immutable and thread-safe.</summary>
public sealed class PopulationCurve : TabularResult
{
    private const string Advice = "Every population up to the largest is solved exactly: use fewer jobs, or Sweep over a few";

    internal PopulationCurve(QueueingNetwork network, in SolverContext context)
    {
        Network = network;
        var jobClass = network.Classes[ClosedClassOf(network)];
        ClassName = jobClass.Name;
        NetworkChecks.RequireSolvable(network, network.Loads, MvaMethod.Exact);
        context.Require(new(jobClass.Population, 4.0 * sizeof(double) * jobClass.Population), Advice);
        double[] throughputs = new double[checked((int)jobClass.Population)], responseTimes = new double[throughputs.Length];
        Fill(network, throughputs, responseTimes, context);
        (Throughputs, ResponseTimes) = ([.. throughputs], [.. responseTimes]);
    }

    /// <summary>The network, at its largest population.</summary>
    public QueueingNetwork Network { get; }

    /// <summary>The name of the closed class.</summary>
    public string ClassName { get; }

    /// <summary>Jobs a second with n jobs, at index n − 1.</summary>
    public ImmutableArray<double> Throughputs { get; }

    /// <summary>Mean seconds of response with n jobs, at index n − 1.</summary>
    public ImmutableArray<double> ResponseTimes { get; }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            $"Class '{ClassName}' by population",
            [new("Jobs"), new("Throughput", "jobs/s"), new("Response time", "s")],
            Throughputs.Select(TableCell[] (throughput, i) => [i + 1, throughput, ResponseTimes[i]]),
            ["Method: exact."]),
    ];

    internal static void Fill(QueueingNetwork network, Span<double> throughputs, Span<double> responseTimes, in SolverContext context)
    {
        int r = ClosedClassOf(network);
        NetworkChecks.RequireExactMethod(context.Options, "A curve is always exact. Use Sweep for an approximate one.");
        if (throughputs.IsEmpty) return;
        using var scope = context.Workspace.Open();
        var loads = context.Workspace.TakeCopy(network.Loads);
        loads[r] = throughputs.Length;
        var spans = network.SpansFor(loads, MvaMethod.Exact);
        var closed = new ClosedNetwork(spans, context);
        if (closed.HasConstantRates) ByMeanValues(closed, throughputs, responseTimes, context);
        else ByConvolution(closed, throughputs, responseTimes, context);

        double delays = 0;
        for (int k = 0; k < spans.Stations; k++) delays += closed.DelayShares[k] * spans.Demand(k, r);
        foreach (ref double time in responseTimes) time += delays;
    }

    private static void ByMeanValues(in ClosedNetwork closed, Span<double> throughputs, Span<double> queueTimes, in SolverContext context)
    {
        context.Require(ExactMva.Cost(closed), Advice);
        Span<double> demands = ExactMva.AtOwnSpeeds(closed, context.Workspace), found = context.Workspace.Take<double>(closed.Stations);
        ExactMva.SolveOneClass(demands, closed.ThinkTimes[0], throughputs.Length, found, throughputs, queueTimes, context.Cancellation);
    }

    // X(n) = G(n − 1) / G(n).
    private static void ByConvolution(in ClosedNetwork closed, Span<double> throughputs, Span<double> queueTimes, in SolverContext context)
    {
        context.Require(Convolution.Cost(closed, context.Workspace), Advice);
        var constants = Convolution.Constants(closed, new(closed, context), context.Workspace);
        double least = 0;
        for (int k = 0; k < closed.Stations; k++) least += closed.Demands[k] * closed.Rates(k).LeastStretch();
        for (int n = 1; n <= throughputs.Length; n++)
        {
            throughputs[n - 1] = (constants[ConstantLattice.IndexOf(n - 1)] / constants[ConstantLattice.IndexOf(n)]).ToDouble();
            queueTimes[n - 1] = Math.Max(n / throughputs[n - 1] - closed.ThinkTimes[0], least);
        }
    }

    private static int ClosedClassOf(QueueingNetwork network)
    {
        int found = -1, count = 0;
        for (int r = 0; r < network.Classes.Length; r++)
        {
            if (!network.Classes[r].IsOpen) (found, count) = (r, count + 1);
        }
        return count == 1
            ? found
            : throw new InvalidOperationException(Invariant($"A curve needs one closed class, and there are {count}. Use Sweep."));
    }
}
