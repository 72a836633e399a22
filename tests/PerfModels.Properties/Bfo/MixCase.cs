using FsCheck;
using FsCheck.Fluent;
using PerfModels.Bfo;

namespace PerfModels.Properties.Bfo;

/// <summary>A matrix with gains and huge slowdowns, and jobs in no order with empty, partly loaded and shared cores.</summary>
internal sealed record MixCase(InterferenceMatrix Matrix, int Cores, CoRunJob[] Jobs, int Seed)
{
    private static readonly Gen<double> Slowdown = Gen.Frequency(
        (8, Gen.Choose(80, 300).Select(percent => percent / 100.0)), (1, Gen.Elements(1, 0.01, 0.5, 149)));

    public static Arbitrary<MixCase> Any { get; } = (
        from types in Gen.Elements(1, 2, 3, 5, 9, 17)
        from slowdowns in Slowdown.ArrayOf(types * types)
        from cores in Gen.Choose(1, 12)
        from mostPerCore in Gen.Elements(1, 3)
        from onCores in Gen.Choose(0, mostPerCore).SelectMany(count => Job(types, count).ArrayOf(count)).ArrayOf(cores)
        from jobs in Gen.Shuffle(
            onCores.SelectMany((jobs, core) => jobs.Select(job => new CoRunJob($"t{job.Type}", core, job.Load))).ToArray())
        from seed in Gen.Choose(0, 1_000_000)
        let pairs = slowdowns.Select((slowdown, cell) => new PairSlowdown($"t{cell / types}", $"t{cell % types}", slowdown))
        select new MixCase(InterferenceMatrix.Calibrate(pairs), cores, jobs, seed)).ToArbitrary();

    public CoRunMachine Machine => new(Matrix, Cores);

    public InterferenceMatrix MatrixWith(Func<PairSlowdown, double> slowdown) =>
        InterferenceMatrix.Calibrate(Matrix.Pairs().Select(pair => new PairSlowdown(pair.Job, pair.Beside, slowdown(pair))));

    private static Gen<(int Type, double Load)> Job(int types, int sharing) =>
        from type in Gen.Choose(0, types - 1) from load in Gen.Elements(1, 1, 1, 0.7, 0.1, 1e-6, 0) select (type, load / sharing);
}
