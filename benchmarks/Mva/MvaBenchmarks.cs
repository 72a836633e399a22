using BenchmarkDotNet.Attributes;
using PerfModels.Mva;

namespace PerfModels.Benchmarks.Mva;

[MemoryDiagnoser]
public class MvaBenchmarks
{
    private readonly SpanSolver exact = new(BaselineModels.Large(), MvaMethod.Exact);
    private readonly SpanSolver convolution = new(BaselineModels.Large().WithServers("queue 0", 8), MvaMethod.Convolution);
    private readonly SpanSolver linearizer = new(BaselineModels.Large(), MvaMethod.Linearizer);
    private readonly SpanSolver schweitzer = new(BaselineModels.Large(), MvaMethod.BardSchweitzer);
    private readonly MvaBatch batch = BaselineModels.Batch();

    [Benchmark]
    public double Exact() => exact.Solve();

    [Benchmark]
    public double Convolution() => convolution.Solve();

    [Benchmark]
    public double Linearizer() => linearizer.Solve();

    [Benchmark]
    public double BardSchweitzer() => schweitzer.Solve();

    [Benchmark(OperationsPerInvoke = BaselineModels.BatchSize)]
    public MvaStatus Batch() => batch.Solve();
}
