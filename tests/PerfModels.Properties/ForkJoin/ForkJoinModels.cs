using FsCheck;
using FsCheck.Fluent;
using PerfModels.ForkJoin;

namespace PerfModels.Properties.ForkJoin;

/// <summary>Random models on one node called "n".</summary>
internal static class ForkJoinModels
{
    /// <summary>Times over six orders of magnitude.</summary>
    public static Gen<double> Time { get; } = Gen.Choose(-300, 300).Select(power => Math.Pow(10, power / 100.0));

    public static Gen<double> ThinkTime { get; } = Gen.OneOf(Gen.Constant(0.0), Time);

    private static Gen<TimeDistribution> Shape { get; } = Gen.Elements(
        TimeDistribution.Exponential, TimeDistribution.Exponential, TimeDistribution.Exponential, TimeDistribution.Deterministic,
        TimeDistribution.Erlang(3), TimeDistribution.Hyperexponential(3), TimeDistribution.Empirical(0, 1, 5));

    /// <summary>Closed models whose Markov chains are small.</summary>
    public static Gen<ForkJoinModel> Small { get; } =
        from node in Node(Gen.Choose(1, 4), Gen.Elements<double[]>([1], [1], [2, 1.5, 0.5]))
        from classes in Gen.Choose(1, 2)
        from owners in Gen.CollectToArray(Enumerable.Range(0, classes), r =>
            from jobs in Gen.Choose(r == 0 ? 1 : 0, 2)
            from think in ThinkTime
            from workload in Workload(2, Gen.Choose(1, 3), Gen.Constant(TimeDistribution.Exponential))
            select TaskClass.Closed($"c{r}", jobs, think).Run("n", workload))
        select new ForkJoinModel([node], owners);

    /// <summary>Open, closed and mixed models with every kind of step and shape, at loads of up to 99%.</summary>
    public static Gen<ForkJoinModel> Any { get; } =
        from node in Node(Gen.Elements(1, 2, 8, 48), Gen.Elements<double[]>([1], [1], [2, 1.5, 1], [1, 0.3]))
        from classes in Gen.Choose(1, 3)
        from owners in Gen.CollectToArray(Enumerable.Range(0, classes), r =>
            from jobs in Gen.Elements(0, 1, 2, 5, 30)
            from think in ThinkTime
            from load in Gen.Elements(0, 0, 0, 0.01, 0.5, 0.99)
            from workload in Workload(4, Gen.Elements(1, 2, 7, 64), Shape)
            select (load > 0 ? TaskClass.Open($"c{r}", load / classes / Alone(node, workload)) : TaskClass.Closed($"c{r}", jobs, think))
                .Run("n", workload))
        select new ForkJoinModel([node], owners);

    // The longest that a job can keep a resource from others: all of its work, or its time alone, at the lowest speed.
    private static double Alone(ComputeNode node, Workload workload) =>
        new ForkJoinModel([node.WithCoreSpeeds(node.CoreSpeeds.Min())], [TaskClass.Closed("a", 1).Run("n", workload)]).Solve()
            .Classes[0].ResponseTime;

    private static Gen<ComputeNode> Node(Gen<int> cores, Gen<double[]> speeds) =>
        from cpu in cores
        from speed in speeds
        from gpu in cores
        from admission in Gen.Elements(Enum.GetValues<GpuAdmission>())
        select new ComputeNode("n", cpu).WithCoreSpeeds(speed).WithGpu(gpu, admission: admission).WithParallelQueues(2);

    private static Gen<Workload> Workload(int mostSteps, Gen<int> threads, Gen<TimeDistribution> shapes) =>
        from count in Gen.Choose(1, mostSteps)
        from steps in Gen.Choose(0, 4).Zip(threads).Zip(Time.Zip(ThinkTime)).Zip(shapes).ArrayOf(count)
        select steps.Aggregate(new Workload(), (workload, step) =>
        {
            var (((kind, width), (demand, other)), shape) = step;
            return (StepKind)kind switch
            {
                StepKind.Serial => workload.Serial(demand, shape),
                StepKind.Parallel => workload.Parallel(demand, width, shape),
                StepKind.Gpu => workload.Gpu(demand, width, shape),
                StepKind.Io => workload.Io(demand, shape),
                _ => workload.Branches([demand, other], shape),
            };
        });
}
