using BenchmarkDotNet.Attributes;

namespace PerfModels.Benchmarks;

/// <summary>Every job's slowdown on a full machine, against the loop over pairs of cores.</summary>
[MemoryDiagnoser]
public class BfoBenchmarks
{
    private RandomMix mix = new(1);

    [Params(8, 128, 1280)]
    public int Cores { get; set; }

    [GlobalSetup]
    public void Build() => mix = new(Cores);

    [Benchmark(Baseline = true)]
    public double DoubleSum() => mix.DoubleSum();

    [Benchmark]
    public double Predict() => mix.Predict();
}
