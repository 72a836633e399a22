namespace PerfModels.Mva;

/// <summary>
/// The one way to a network's solution: reduce it to its closed part, choose a method, solve, and bring the open classes back.
/// </summary>
internal static class NetworkSolver
{
    public static MvaStatus Solve(in NetworkSpans network, in NetworkMeans means, in SolverContext context)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        using var scope = context.Workspace.Open();
        var closed = new ClosedNetwork(network, context, splitServers: context.Options.Method.SplitsServers);
        var solution = new ClosedSolution(closed, context.Workspace);
        var method = Choose(closed, context);
        bool converged = true;
        if (closed.Classes > 0 && closed.Stations > 0)
        {
            if (method == MvaMethod.Convolution) Convolution.Solve(closed, solution, context);
            else if (method.VisitsLattice) ExactMva.Solve(closed, solution, context);
            else converged = ApproximateMva.Solve(closed, solution, linearize: method == MvaMethod.Linearizer, context);
        }
        solution.DeriveThroughputs(closed);
        Expand(network, closed, solution, means);
        return new(method, converged);
    }

    /// <summary>Whether <see cref="MvaMethod.Automatic"/> can afford the exact solution of a network that has closed jobs.</summary>
    public static bool IsExactAffordable(in NetworkSpans network, in SolverContext context)
    {
        using var scope = context.Workspace.Open();
        return context.Prefers(ExactMethod(new(network, context), context).Cost);
    }

    private static void RequireAffordable(in ClosedNetwork closed, SolverCost cost, in SolverContext context)
    {
        if (context.Affords(cost)) return;
        throw context.Refusal(
            cost, Invariant($"The exact solution visits {closed.LatticeSize:G3} population vectors. Use MvaMethod.Linearizer"));
    }

    private static MvaMethod Choose(in ClosedNetwork closed, in SolverContext context)
    {
        var asked = context.Options.Method;
        if (closed.Classes == 0) return asked.SplitsServers ? asked : MvaMethod.Exact;
        if (asked.VisitsLattice)
        {
            var (exact, cost) = ExactMethod(closed, context);
            RequireAffordable(closed, cost, context);
            return asked.SplitsServers ? asked : exact;
        }
        if (asked == MvaMethod.Automatic)
        {
            var (exact, cost) = ExactMethod(closed, context);
            if (!context.ApproximateOnly && HasWholePopulations(closed) && context.Prefers(cost)) return exact;
            asked = context.Prefers(ApproximateMva.Cost(closed, linearize: true)) ? MvaMethod.Linearizer : MvaMethod.BardSchweitzer;
        }

        bool linearize = asked == MvaMethod.Linearizer;
        context.Require(ApproximateMva.Cost(closed, linearize), linearize ? "Use MvaMethod.BardSchweitzer" : "Merge classes or stations");
        return asked;
    }

    private static (MvaMethod Method, SolverCost Cost) ExactMethod(in ClosedNetwork closed, in SolverContext context) =>
        closed.HasConstantRates && context.Options.Method != MvaMethod.Convolution
            ? (MvaMethod.MeanValueAnalysis, ExactMva.Cost(closed))
            : (MvaMethod.Convolution, Convolution.Cost(closed, context.Workspace));

    private static bool HasWholePopulations(in ClosedNetwork closed)
    {
        foreach (double population in closed.Populations)
        {
            if (!double.IsInteger(population)) return false;
        }
        return true;
    }

    private static void Expand(in NetworkSpans network, in ClosedNetwork closed, in ClosedSolution solution, in NetworkMeans means)
    {
        for (int r = 0, nextClosed = 0; r < network.Classes; r++)
        {
            bool isClosed = nextClosed < closed.Classes && closed.ClassIndices[nextClosed] == r;
            int row = isClosed ? nextClosed++ : closed.Classes;
            double throughput = means.Throughputs[r] = isClosed ? solution.Throughputs[row] : network.Loads[r];
            for (int k = 0, nextQueue = 0; k < network.Stations; k++)
            {
                double stretch = closed.DelayShares[k], slowness = 1.0 / network.Rules[k].Levels;
                if (nextQueue < closed.Stations && closed.StationIndices[nextQueue] == k)
                {
                    int from = row * closed.Stations + nextQueue++;
                    (stretch, slowness) = (stretch + solution.Stretches[from], solution.Slowness[from]);
                }

                int at = k * network.Classes + r;
                if (!double.IsFinite(throughput * stretch * network.Demands[at]) || (isClosed && throughput == 0)) throw OutOfRange();
                means.Stretches[at] = stretch;
                if (!means.Utilizations.IsEmpty) means.Utilizations[at] = throughput * network.Demands[at] * slowness;
            }
        }
    }

    private static OverflowException OutOfRange() =>
        new("The network's times or rates pass the range of a double. Give them in another unit.");
}
