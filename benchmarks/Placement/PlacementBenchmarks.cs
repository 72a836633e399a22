using BenchmarkDotNet.Attributes;

namespace PerfModels.Benchmarks;

/// <summary>Finding the best node, against the loop over each node's residents.</summary>
[MemoryDiagnoser]
public class PlacementBenchmarks
{
    private BusyCluster cluster = new(BusyCluster.ByMatrix, 1);

    [Params(50, 5000)]
    public int Nodes { get; set; }

    [GlobalSetup]
    public void Build() => cluster = new(BusyCluster.ByMatrix, Nodes);

    [Benchmark(Baseline = true)]
    public double PlainLoop() => cluster.PlainLoop();

    [Benchmark]
    public double Best() => cluster.Best();

    [Benchmark]
    public double BestAfterChange() => cluster.BestAfterChange();

    [Benchmark]
    public double ScoreOneNode() => cluster.ScoreOne();
}
