using PerfModels.ForkJoin;

namespace PerfModels.Tests.ForkJoin;

/// <summary>Short ways to write the small models of these tests. The node is called "n" and the first class "a".</summary>
internal static class Systems
{
    public static Workload Steps => new();

    public static ComputeNode Cpu(int cores) => new("n", cores);

    public static ForkJoinModel Closed(ComputeNode node, Workload workload, int jobs = 1, double thinkTime = 0) =>
        new([node], [TaskClass.Closed("a", jobs, thinkTime).Run("n", workload)]);

    public static ForkJoinModel Open(ComputeNode node, Workload workload, double rate) =>
        new([node], [TaskClass.Open("a", rate).Run("n", workload)]);

    /// <summary>Two one-core nodes, "x" and "y", behind a flow from the start.</summary>
    public static ForkJoinModel Pair(TaskClass owner, TaskFlow split, double speedOfY = 1) =>
        new(
            [new("x", 1), new("y", 1, speedOfY)],
            [owner.Run("x", Steps.Serial(1)).Run("y", Steps.Serial(1))
                .WithFlows(split, TaskFlow.Direct("x", TaskFlow.End), TaskFlow.Direct("y", TaskFlow.End))]);

    public static double Harmonic(int n) => Enumerable.Range(1, n).Sum(k => 1.0 / k);

    public static double Response(this ForkJoinResult result) => result.Classes[0].ResponseTime;

    public static TimeDistribution Shape(string name) => name switch
    {
        "deterministic" => TimeDistribution.Deterministic,
        "erlang" => TimeDistribution.Erlang(4),
        "hyperexponential" => TimeDistribution.Hyperexponential(2),
        "lognormal" => TimeDistribution.LogNormal(0.7),
        "empirical" => TimeDistribution.Empirical(0, 1, 1, 6),
        _ => TimeDistribution.Exponential,
    };

    public static TheoryData<string> Shapes => ["exponential", "deterministic", "erlang", "hyperexponential", "lognormal", "empirical"];

    /// <summary>Passes if a simulated mean is within two margins, about 4.5 standard errors, of the truth.</summary>
    public static void ExpectCovers(double truth, double mean, double margin, string what = "Mean") =>
        Expect.Close(truth, mean, 1e-9, 2 * margin + 1e-12, what);

    /// <summary>Passes if every figure of a simulation covers that of an exact solution.</summary>
    public static void ExpectCovers(ForkJoinResult exact, ForkJoinResult simulated)
    {
        Assert.True(exact.IsExact && simulated.Converged);
        foreach (var (truth, found) in exact.Classes.Zip(simulated.Classes))
        {
            ExpectCovers(truth.ResponseTime, found.ResponseTime, found.ResponseTimeMargin, $"Response time of {truth.Name}");
            ExpectCovers(truth.Throughput, found.Throughput, found.ThroughputMargin, $"Throughput of {truth.Name}");
            foreach (var (step, timed) in truth.Steps.Zip(found.Steps))
                ExpectCovers(step.Time, timed.Time, timed.TimeMargin, step.SubClass.Name);
        }
        foreach (var (truth, found) in exact.Resources.Zip(simulated.Resources))
        {
            ExpectCovers(truth.Utilization, found.Utilization, found.UtilizationMargin, $"Utilisation of {truth.Resource.Name}");
            ExpectCovers(truth.QueueLength, found.QueueLength, found.QueueLengthMargin, $"Queue at {truth.Resource.Name}");
            ExpectCovers(truth.Threads, found.Threads, found.ThreadsMargin, $"Threads at {truth.Resource.Name}");
        }
    }
}
