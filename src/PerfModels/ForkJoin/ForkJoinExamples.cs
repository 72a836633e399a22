namespace PerfModels.ForkJoin;

/// <summary>The three systems of Cerotti et al., each on one node called <c>server</c>.</summary>
/// <remarks>The structures and core counts are the paper's. It does not print the demands of each step, so the defaults are ours.</remarks>
public static class ForkJoinExamples
{
    /// <summary>Figure 2: a class called <c>jobs</c> runs one thread on the CPU and then does I/O.</summary>
    /// <param name="jobs">N.</param>
    /// <param name="cores">The CPU's cores.</param>
    public static ForkJoinModel SingleThreaded(int jobs, int cores = 4) =>
        new([new("server", cores)], [TaskClass.Closed("jobs", jobs, thinkTime: 1).Run("server", new Workload().Serial(2).Io(0.2))]);

    /// <summary>Figure 3: a class called <c>jobs</c> does I/O, runs one thread, and then divides 12 s of work among threads.</summary>
    /// <param name="jobs">N.</param>
    /// <param name="threads">The threads of the parallel step.</param>
    /// <param name="cores">The CPU's cores.</param>
    public static ForkJoinModel MultiThreaded(int jobs, int threads, int cores = 8) =>
        new ForkJoinModel(
            [new("server", cores)],
            [TaskClass.Closed("jobs", jobs, thinkTime: 1).Run("server", new Workload().Io(0.2).Serial(0.5).Parallel(12, threads: 1))])
        .WithThreads("jobs", "server", step: 2, threads);

    /// <summary>
    /// Figure 10, on 8 cores and 384 GPU cores. Class <c>cpu</c> does I/O, runs one thread and then 8. Class <c>gpu</c> runs one
    /// thread on the CPU and then 384 on the GPU.
    /// </summary>
    /// <param name="cpuJobs">The jobs of class <c>cpu</c>.</param>
    /// <param name="gpuJobs">The jobs of class <c>gpu</c>.</param>
    /// <param name="cpuThreadDemand">The seconds that each of the 8 threads needs.</param>
    /// <param name="gpuThreadDemand">The seconds that each of the 384 threads needs.</param>
    /// <param name="admission">Which threads may use the GPU at once.</param>
    public static ForkJoinModel CpuAndGpu(
        int cpuJobs, int gpuJobs, double cpuThreadDemand = 0.5, double gpuThreadDemand = 0.5,
        GpuAdmission admission = GpuAdmission.ThreadPerCore) =>
        new(
            [new ComputeNode("server", cores: 8).WithGpu(384, admission: admission)],
            [
                TaskClass.Closed("cpu", cpuJobs, thinkTime: 1)
                    .Run("server", new Workload().Io(0.05).Serial(0.2).Parallel(cpuThreadDemand, threads: 8)),
                TaskClass.Closed("gpu", gpuJobs, thinkTime: 1).Run("server", new Workload().Serial(0.3).Gpu(gpuThreadDemand, threads: 384)),
            ]);
}
