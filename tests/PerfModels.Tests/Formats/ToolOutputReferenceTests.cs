using System.Globalization;
using System.Text.RegularExpressions;
using PerfModels.Formats;

namespace PerfModels.Tests.Formats;

/// <summary>Checks real outputs against what the tools themselves derived, and against the plainest reading of their lines.</summary>
public partial class ToolOutputReferenceTests
{
    [Fact]
    public void PerfLosesNoCount()
    {
        foreach (string path in Outputs("samples/perf"))
        {
            var periods = Periods(path).ToList();
            foreach (string name in (string[])["task-clock", "page-faults", "instructions"])
            {
                int printed = File.ReadLines(path).Count(line =>
                    !line.Contains("Performance", StringComparison.Ordinal) && line.Split('#')[0].Contains(name, StringComparison.Ordinal));
                int read = periods.SelectMany(period => period.Readings)
                    .Count(reading => reading.Event.Contains(name, StringComparison.Ordinal));
                Assert.True(printed == read, $"{path} has {name} on {printed} lines, and {read} were read.");
            }
        }
    }

    [Fact]
    public void PerfCountsGivePerfsOwnMetrics()
    {
        int compared = 0;
        foreach (var period in Outputs("samples/perf").SelectMany(Periods))
        {
            foreach (var metric in period.Metrics.Where(
                metric => metric.Scope is null && !metric.Source.Contains('/', StringComparison.Ordinal)))
            {
                // Some versions print the last run's counts beside the means' metrics, and a decimal comma cuts a CSV metric to a whole
                // number.
                if (period.Readings.Any(reading => reading.Spread is not null) || double.IsInteger(metric.Value)) continue;
                double? count = period.TotalOrNull(metric.Source is "" ? "none" : metric.Source);
                double? derived = metric.Name switch
                {
                    "insn per cycle" => count / period.TotalOrNull("cycles"),
                    "backend cycles idle" => 100 * period.ToSoloRun(elapsed: 1).StalledShare,
                    "of all branches" => 100 * count / period.TotalOrNull("branches"),
                    "GHz" => count / period.CpuTime / 1e9,
                    "K/sec" when period.CpuTime > 0.01 => count / period.CpuTime / 1e3,
                    "CPUs utilized" when period.Command is not null => count / 1e3 / period.Elapsed,
                    _ => null,
                };
                if (derived is not double value) continue;
                Expect.Close(metric.Value, value, relative: 0.005, absolute: 0.006, $"{metric.Name} of {period}");
                compared++;
            }
        }
        Assert.True(compared > 0);
    }

    [Fact]
    public void IostatKeepsEachDevicesBusyTime()
    {
        foreach (string path in Outputs("samples/iostat"))
        {
            var log = Iostat.Read(path);
            var printed = BusyShares(path).ToLookup(row => row.Device, row => Math.Min(row.Percent, 100) / 100);
            Assert.Equal(printed.Select(device => device.Key).Order(), log.Devices.Order());
            foreach (var disk in log.Mean(..))
            {
                Expect.Close(
                    printed[disk.Name].Sum() / log.ReportCount, disk.Utilization, relative: 0.01, absolute: 1e-4, $"{path}, {disk.Name}");
            }
        }
    }

    [Fact]
    public void EveryFormOfLscpuGivesTheSameCores()
    {
        foreach (var forms in Outputs("samples/topology/lscpu").GroupBy(path => Path.GetFileName(path).Split('.')[0]))
        {
            var machines = forms.Select(path => string.Join(' ', TopologyFile.Read(path).Domains
                .Where(domain => domain.Cores > 0).Select(domain => $"{domain.Id}:{domain.Cores}:{string.Join(',', domain.Cpus)}")));
            Assert.Single(machines.Distinct());
        }
    }

    [Fact]
    public void NumactlPrintsBackAsItWasRead()
    {
        foreach (string path in Outputs("samples/topology/numactl"))
        {
            var machine = TopologyFile.Read(path);
            string[] lines = [.. File.ReadLines(path).Select(line => string.Join(' ', Words(line)))];
            foreach (var domain in machine.Domains)
            {
                Assert.Contains($"node {domain.Id} size: {domain.MemoryBytes >> 20} MB", lines);
                Assert.Contains(
                    $"{domain.Id}: {string.Join(' ', machine.Domains.Select(to => machine.Distance(domain.Id, to.Id)))}", lines);
                Assert.Contains(lines, line => line == $"node {domain.Id} cpus: {string.Join(' ', domain.Cpus)}".Trim()
                    || (line.StartsWith($"node {domain.Id} cpus:", StringComparison.Ordinal) && line.EndsWith(
                        $"({domain.Cpus.Length})", StringComparison.Ordinal)));
            }
        }
    }

    private static IEnumerable<string> Outputs(string folder) =>
        OutsideData.Files(folder)
            .Where(path => Path.GetExtension(path) != ".md" && !Path.GetFileName(path).StartsWith("LICENSE", StringComparison.Ordinal));

    private static IEnumerable<PerfReport> Periods(string path) => PerfStat.Read(path).SelectMany(report => report.Intervals.Add(report));

    private static string[] Words(string line) => line.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    // %util is always the last figure of its table.
    private static IEnumerable<(string Device, double Percent)> BusyShares(string path)
    {
        static double Number(string text) => double.Parse(text.TrimEnd('%').Replace(',', '.'), CultureInfo.InvariantCulture);
        bool inTable = false, nameLast = false;
        foreach (string line in File.ReadLines(path))
        {
            string[] words = Words(line);
            if (JsonDevice().Match(line) is { Success: true } json) yield return (json.Groups[1].Value, Number(json.Groups[2].Value));
            else if (words.Length == 0 || words.Contains("%util")) (inTable, nameLast) = (words.Length > 0, words is [.., "Device"]);
            else if (inTable) yield return nameLast ? (words[^1], Number(words[^2])) : (words[0], Number(words[^1]));
        }
    }

    [GeneratedRegex("\"disk_device\": \"(.*?)\".*\"util\": ([0-9.]+)")]
    private static partial Regex JsonDevice();
}
