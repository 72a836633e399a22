namespace PerfModels.Mva;

/// <summary>
/// Exact mean value analysis for stations of constant speed: an arrival finds the network as it would be without that job.
/// </summary>
internal static class ExactMva
{
    // One class cannot share lanes, and waits for a division at each population.
    private const double SerialStepsPerStation = 3, SerialStepsPerJob = 24;

    public static SolverCost Cost(in ClosedNetwork network) =>
        network.Classes == 1
            ? new(network.Jobs * (SerialStepsPerStation * network.Stations + SerialStepsPerJob), 0)
            : MvaWavefront.Cost(network);

    public static void Solve(in ClosedNetwork network, in ClosedSolution solution, in SolverContext context)
    {
        // Each stretch starts as 1 / speed, and is multiplied by 1 + the queue that the arrival finds.
        int stations = network.Stations, outside = network.Classes * stations;
        Span<double> demands = AtOwnSpeeds(network, context.Workspace), found = context.Workspace.Take<double>(outside);
        if (network.Classes == 1) SolveOneClass(demands, network.ThinkTimes[0], (long)network.Jobs, found, [], [], context.Cancellation);
        else MvaWavefront.Solve(network, demands, found, context);
        for (int at = 0; at < outside; at++) solution.Stretches[at] *= found[at];

        solution.DeriveThroughputs(network);
        for (int k = 0; k < stations; k++)
        {
            double queue = 0;
            for (int r = 0; r < network.Classes; r++)
                queue += solution.Throughputs[r] * demands[r * stations + k] * found[r * stations + k];
            solution.Stretches[outside + k] *= 1 + queue;
        }
    }

    /// <summary>The demands divided by their stations' constant speeds.</summary>
    public static Span<double> AtOwnSpeeds(scoped in ClosedNetwork network, MvaWorkspace workspace)
    {
        var demands = workspace.TakeCopy(network.Demands);
        for (int k = 0; k < network.Stations; k++)
        {
            double speed = network.Rates(k).Final;
            for (int at = k; at < demands.Length; at += network.Stations) demands[at] /= speed;
        }
        return demands;
    }

    /// <summary>For n = 1..N: R(k) = D(k)·(1 + Q(k)), X = n / (Z + ΣR(k)), Q(k) = X·R(k).</summary>
    /// <param name="demands">D, at single-server queues.</param>
    /// <param name="thinkTime">Z.</param>
    /// <param name="jobs">N.</param>
    /// <param name="found">Receives 1 + Q(k) at N − 1 jobs.</param>
    /// <param name="throughputs">Unless empty, receives X for 1..N.</param>
    /// <param name="queueTimes">Unless empty, receives ΣR(k) for 1..N.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static void SolveOneClass(
        ReadOnlySpan<double> demands, double thinkTime, long jobs, Span<double> found, Span<double> throughputs, Span<double> queueTimes,
        CancellationToken cancellation)
    {
        found = found[..demands.Length];
        found.Clear();
        double throughput = 0;
        for (long others = 0; others < jobs; others++)
        {
            cancellation.ThrowIfCancellationRequested();
            double queueTime = 0;
            for (int k = 0; k < found.Length; k++)
            {
                found[k] = double.MultiplyAddEstimate(throughput, demands[k] * found[k], 1);
                queueTime += demands[k] * found[k];
            }
            throughput = (others + 1) / (thinkTime + queueTime);
            if (!throughputs.IsEmpty) throughputs[(int)others] = throughput;
            if (!queueTimes.IsEmpty) queueTimes[(int)others] = queueTime;
        }
    }
}
