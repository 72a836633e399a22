using BenchmarkDotNet.Attributes;
using PerfModels.Mva;
using PerfModels.Numa;

namespace PerfModels.Benchmarks.Numa;

[MemoryDiagnoser]
public class NumaBenchmarks
{
    private static readonly ContentionOptions QuickOptions = new() { Quick = true };

    private readonly ContentionModel inMemory = ContentionExamples.Workload1(), withDisk = ContentionExamples.WorkloadWithDisk();
    private readonly TimeBreakdown[] times = new TimeBreakdown[3];
    private readonly MvaWorkspace workspace = new();

    [Benchmark]
    public ContentionStatus OneJobPerCore() => inMemory.Predict([4, 4, 4], times, workspace);

    [Benchmark]
    public ContentionStatus Quick() => inMemory.Predict([4, 4, 4], times, workspace, QuickOptions);

    [Benchmark]
    public ContentionStatus Crowded() => inMemory.Predict([4, 4, 12], times, workspace);

    [Benchmark]
    public ContentionStatus CrowdedWithDisk() => withDisk.Predict([4, 4, 4], times, workspace);
}
