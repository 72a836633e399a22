using PerfModels.Formats;
using PerfModels.Numerics;

namespace PerfModels.Testing;

/// <summary>Reads the outside power measurements as the reference results define them.</summary>
internal static class PowerData
{
    /// <summary>The events of the published Cortex-A15 model.</summary>
    public static readonly string[] PowmonEvents = ["0x11", "0x1b - 0x73", "0x50", "0x6a", "0x73", "0x14", "0x19"];

    /// <summary>
    /// Finds a set below <paramref name="folder"/> by its name without the extension, and tells its kind from its header.
    /// </summary>
    public static WorkloadRun[] Read(string folder, string name)
    {
        string path = Directory.EnumerateFiles(folder, name + ".?sv", SearchOption.AllDirectories).First(),
        header = File.ReadLines(path).First();
        bool Has(string column) => header.Contains(column, StringComparison.Ordinal);
        RunTableOptions options =
            Has("CPU_CYCLES") ? new() { CountTime = "0.5", AverageBy = Has("Cores(#)") ? ["Run(#)", "Cores(#)"] : ["Run(#)"] }
            : Has("time(tot)") ? new() { Time = "\"time(tot)\" / 80e6" }
            : Has("simTicks") ? new() { Time = "simTicks / simFreq" }
            : Has("package1_uj") ? new()
            {
                Energy = "package1_uj",
                CountTime = "wall_cycles / 2.1e9",
                Events = ["cycles", "instructions", "stall_cycles", "l2miss", "l3miss", "intra_coh", "inter_coh", "local_mem",
                    "remote_mem"],
            }
            : new();
        return [.. RunTable.Read(path, options).Runs];
    }

    /// <summary>The stepwise problem: hardware less gem5 seconds, against gem5's statistics as totals and then per second.</summary>
    public static (DataSeries[] Candidates, double[] Response) HiFiveStepwise(string folder)
    {
        var hardware = Read(folder, "hardware").ToDictionary(run => run.Workload);
        var gem5 = Read(folder, "gem5-stats-wide");
        string[] names = [.. gem5[0].Rates.Events.Where(name => name != "finalTick")];
        var totals = names.Select(name => new DataSeries(name, [.. gem5.Select(run => run.Rates[name] * (run.Time ?? 0))]));
        var rates = names.Select(name => new DataSeries($"{name} per second", [.. gem5.Select(run => run.Rates[name])]));
        return ([.. Collinearity.WithoutDuplicates([.. totals, .. rates])],
            [.. gem5.Select(run => hardware[run.Workload].Time - run.Time ?? 0)]);
    }
}
