using PerfModels.Mva;

namespace PerfModels.Benchmarks.Mva;

/// <summary>The span call of one network, with the memory that it reuses.</summary>
internal sealed class SpanSolver(QueueingNetwork network, MvaMethod method)
{
    private readonly double[] throughputs = new double[network.Classes.Length];
    private readonly double[] residenceTimes = new double[network.Classes.Length * network.Stations.Length];
    private readonly MvaOptions options = new() { Method = method, MaxSteps = 1e12 };

    public MvaWorkspace Workspace { get; init; } = new();

    /// <summary>Solves, and returns the first class's throughput.</summary>
    public double Solve() =>
        network.Solve([], throughputs, residenceTimes, Workspace, options).Converged
            ? throughputs[0]
            : throw new InvalidOperationException($"{method} did not converge.");

    public double BytesPerCall() => Allocation.BytesPerCall(() => Solve(), calls: 3);
}
