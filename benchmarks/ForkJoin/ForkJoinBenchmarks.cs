using BenchmarkDotNet.Attributes;
using PerfModels.ForkJoin;

namespace PerfModels.Benchmarks.ForkJoin;

[MemoryDiagnoser]
public class ForkJoinBenchmarks
{
    private readonly ForkJoinModel threaded = ForkJoinExamples.MultiThreaded(jobs: 4, threads: 8),
    withGpu = ForkJoinExamples.CpuAndGpu(5, 5);

    [Benchmark]
    public ForkJoinResult SolveOneClass() => threaded.Solve();

    [Benchmark]
    public ForkJoinResult SolveCpuAndGpu() => withGpu.Solve();

    [Benchmark]
    public ForkJoinResult SolveMarkovChain() => threaded.SolveMarkovChain();

    [Benchmark]
    public ForkJoinResult SimulateCpuAndGpu() => withGpu.Simulate(new() { MaxDegreeOfParallelism = 1 });
}
