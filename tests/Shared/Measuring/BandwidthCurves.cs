using PerfModels.Formats;
using PerfModels.Numa;
using PerfModels.Numerics;

namespace PerfModels.Testing;

/// <summary>
/// The errors of a two-run fit on one measured curve, in percent. Those of other domains are null for a socket that has one.
/// </summary>
internal sealed record CurveErrors(double Domain, double Linear, double? Across, double? AcrossOneQueue);

/// <summary>
/// The memory bandwidths that kerncraft's machine files record for each number of threads (Julian Hammer and RRZE, FAU Erlangen).
/// </summary>
internal static class BandwidthCurves
{
    private static readonly JobLayout Threads = new() { AreThreads = true, Packed = true };

    /// <summary>Fits each curve on one core and on a full domain, and scores the time at every other core count.</summary>
    public static CurveErrors[] Score(string folder)
    {
        var machines = DelimitedTable.Read(Path.Combine(folder, "kerncraft_machines.csv"));
        var domainCores = machines.Column("machine").Texts().Zip(machines.Column("cores_per_numa_domain").Numbers()).ToDictionary();
        var table = DelimitedTable.Read(Path.Combine(folder, "kerncraft_memory_bandwidth.csv"));
        DelimitedColumn machine = table.Column("machine"), kernel = table.Column("kernel"), cores = table.Column("cores");
        DelimitedColumn bandwidth = table.Column("bandwidth_gb_s");
        return
        [
            .. Enumerable.Range(0, table.RowCount)
                .GroupBy(
                    row => (Machine: machine.Text(row), Kernel: kernel.Text(row)),
                    row => new MeasuredRun((int)cores.Number(row), 1 / bandwidth.Number(row)))
                .Select(curve => Score([.. curve], (int)domainCores[curve.Key.Machine])),
        ];
    }

    private static CurveErrors Score(MeasuredRun[] runs, int domainCores)
    {
        int mostCores = runs.Max(run => run.Jobs);
        MeasuredRun[] fitted = [.. runs.Where(run => run.Jobs == 1 || run.Jobs == domainCores)];
        MeasuredRun[] within = [.. runs.Except(fitted).Where(run => run.Jobs < domainCores)];
        MeasuredRun[] beyond = [.. runs.Where(run => run.Jobs > domainCores)];
        var fit = ContentionFit.Fit(MachineTopology.Symmetric((mostCores + domainCores - 1) / domainCores, domainCores), fitted, Threads);
        double OneQueue(int threads) =>
            new ContentionModel(MachineTopology.SingleDomain(mostCores), [new("job", fit.Demands, threads, Threads)]).Predict().Group()
                .Time;
        double Predicted(int threads) => fit.Predict(threads).Group().Time;
        double Error(MeasuredRun[] scored, Func<int, double> time) =>
            ErrorMeasures.MeanAbsolutePercentageError([.. scored.Select(run => run.Time)], [.. scored.Select(run => time(run.Jobs))]);

        return new(
            Error(within, Predicted), Error(within, threads => runs.Single(run => run.Jobs == 1).Time / threads),
            beyond.Length > 0 ? Error(beyond, Predicted) : null, beyond.Length > 0 ? Error(beyond, OneQueue) : null);
    }
}
