using BenchmarkDotNet.Attributes;
using PerfModels.Power;

namespace PerfModels.Benchmarks.Power;

[MemoryDiagnoser]
public class PowerBenchmarks
{
    public const int Rows = 240;

    private readonly WorkloadRun[] runs = [.. PowerExamples.SyntheticRuns(Rows / 4)];
    private readonly PowerFitOptions options = new() { Events = [.. PowerData.PowmonEvents], MaxFolds = 0 };
    private readonly PowerEstimate[] estimates = new PowerEstimate[Rows];
    private readonly PowerModel model;
    private readonly FixedPowerModel atPoint;
    private readonly double[] rates;

    public PowerBenchmarks()
    {
        model = PowerModel.Fit(runs, options).Model;
        atPoint = model.At(runs[0].Point);
        rates = [.. runs.SelectMany(run => model.Counters.Select(counter => run.Rates[counter]))];
    }

    [Benchmark]
    public double Predict() => model.Predict(runs[0].Point, rates.AsSpan(0, model.Counters.Length)).Power;

    [Benchmark(OperationsPerInvoke = Rows)]
    public double PredictBatch()
    {
        atPoint.Predict(rates, estimates);
        return estimates[^1].Power;
    }

    [Benchmark]
    public double AddJob() => atPoint.DynamicPower(runs[0].Rates);

    [Benchmark]
    public PowerFit Fit() => PowerModel.Fit(runs, options);

    [Benchmark]
    public EventSelection SelectEvents() => EventSelection.Run(runs, new() { Fit = options });
}
