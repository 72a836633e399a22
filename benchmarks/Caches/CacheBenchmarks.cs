using BenchmarkDotNet.Attributes;
using PerfModels.Caches;
using PerfModels.FollowerCore;

namespace PerfModels.Benchmarks.Caches;

[MemoryDiagnoser]
public class CacheBenchmarks
{
    private readonly TraceRecord[] records = new SyntheticTrace().Generate(seed: 1).ToArray();
    private readonly Dictionary<ReplacementPolicy, CacheSimulator> simulators = Enum.GetValues<ReplacementPolicy>().ToDictionary(
        policy => policy,
        policy => new CacheSimulator(new(FollowerCoreExamples.Table1.Caches.Levels.Select(level => level with { Replacement = policy }))));

    [Benchmark]
    [Arguments(ReplacementPolicy.Lru)]
    [Arguments(ReplacementPolicy.TreePlru)]
    [Arguments(ReplacementPolicy.Srrip)]
    public void Simulate(ReplacementPolicy policy) => simulators[policy].Access(records);

    [Benchmark]
    public MissRatioCurve Curve() => MissRatioCurve.Measure(new("synthetic", records));
}
