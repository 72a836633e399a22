using BenchmarkDotNet.Running;
using PerfModels.Benchmarks;

if (args is ["scorecard", .. var areas]) return Scorecard.Run(areas);
BenchmarkSwitcher.FromAssembly(typeof(Scorecard).Assembly).Run(args);
return 0;
