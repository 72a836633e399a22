using BenchmarkDotNet.Attributes;
using PerfModels.Caches;
using PerfModels.FollowerCore;

namespace PerfModels.Benchmarks.FollowerCore;

[MemoryDiagnoser]
public class FollowerBenchmarks
{
    private readonly MemoryTrace trace = new SyntheticTrace { Instructions = 200_000, ColdShare = 0.02 }.Generate(seed: 1).Load();

    [Params(4, 64)]
    public int Cores { get; set; }

    [Benchmark(Baseline = true)]
    public MulticoreResult AllCores() => FollowerCoreExamples.Table1.SimulateBaseline([new(trace, Cores - 1)]);

    [Benchmark]
    public MulticoreResult Followers() => FollowerCoreExamples.Table1.Simulate([new(trace, Cores - 1)]);
}
