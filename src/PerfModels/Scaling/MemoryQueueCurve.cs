using PerfModels.Mva;

namespace PerfModels.Scaling;

/// <summary>The speed-up of cores that share one memory queue. It remembers the populations that it has solved.</summary>
internal sealed class MemoryQueueCurve(double stalledShare)
{
    private static readonly MvaOptions Exact = new() { Method = MvaMethod.Exact };

    private readonly QueueingNetwork network =
        new([JobClass.Closed("cores", 1, 1 - stalledShare)], [Station.Queue("memory", [stalledShare])]);
    private readonly MvaWorkspace workspace = new();
    private readonly Dictionary<double, double> solved = new() { [0] = 0, [1] = 1 };

    public double Speedup(double cores)
    {
        if (stalledShare == 0) return cores;

        // The cores that compute are Poisson, cut off at n. Ten deviations past their mean the memory is never idle, to rounding.
        if (cores > 1 / stalledShare + 10 / Math.Sqrt(stalledShare) + 40) return 1 / stalledShare;
        double whole = Math.Floor(cores);
        return whole == cores ? Throughput(whole) : double.Lerp(Throughput(whole), Throughput(whole + 1), cores - whole);
    }

    // One core alone finishes a job a second, so the throughput is the speed-up.
    private double Throughput(double population)
    {
        if (solved.TryGetValue(population, out double throughput)) return throughput;
        network.Solve([population], new(ref throughput), stackalloc double[1], workspace, Exact);
        return solved[population] = throughput;
    }
}
