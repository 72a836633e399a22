using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json;
using PerfModels.Formats;
using PerfModels.Numerics;
using PerfModels.Power;

namespace PerfModels.Tests.Power;

/// <summary>The results of statsmodels and SciPy, and the regression columns that their term names stand for.</summary>
internal static class PowerReference
{
    private static readonly ConcurrentDictionary<string, WorkloadRun[]> Sets = [];

    public static JsonElement Expected(string file) =>
        JsonElement.Parse(File.ReadAllText(OutsideData.PathOf($"reference/power/{file}.json"))).GetProperty("results");

    /// <summary>Every case that has a member; there must be some.</summary>
    public static (string Name, JsonElement Case)[] Cases(string file, string member)
    {
        (string, JsonElement)[] cases =
        [
            .. Expected(file).EnumerateObject()
                .Where(one => one.Value.ValueKind == JsonValueKind.Object && one.Value.TryGetProperty(member, out _))
                .Select(one => (one.Name, one.Value)),
        ];
        Assert.NotEmpty(cases);
        return cases;
    }

    public static WorkloadRun[] Runs(string name) => Sets.GetOrAdd(name, _ => PowerData.Read(OutsideData.PathOf("samples/power"), name));

    public static PowerModel Published(string file) => GemStoneParamsFile.Read(OutsideData.Files("samples/power", file).First());

    public static double Number(this JsonElement element, params string[] path) =>
        path.Aggregate(element, (at, name) => at.GetProperty(name)).GetDouble();

    public static string Text(this JsonElement element, string name) => element.GetProperty(name).ToString();

    public static JsonElement[] Items(this JsonElement element, string name) => [.. element.GetProperty(name).EnumerateArray()];

    public static double[] Numbers(this JsonElement element, string name) => [.. element.Items(name).Select(item => item.GetDouble())];

    public static double[] Powers(WorkloadRun[] runs) => [.. runs.Select(run => run.Power.GetValueOrDefault())];

    /// <summary>"EPH_0x1b_minus_EPH_0x73" as we write it.</summary>
    public static string EventName(string term) =>
        term.Replace("_minus_", " - ", StringComparison.Ordinal).Replace("EPH_", "", StringComparison.Ordinal);

    public static DataSeries Rates(string term, WorkloadRun[] runs) => new(term, [.. runs.Select(run => Rate(term, run))]);

    public static DataSeries Column(string term, WorkloadRun[] runs) =>
        new(term, [.. runs.Select(run => term.Split(':').Aggregate(1.0, (product, factor) => product * Factor(factor, run)))]);

    private static double Rate(string term, WorkloadRun run) =>
        EventName(term).Split(" - ").Select((name, k) => (k == 0 ? 1 : -1) * run.Rates[name]).Sum();

    private static double Factor(string name, WorkloadRun run)
    {
        double megahertz = run.Point.Frequency.GetValueOrDefault() / 1e6, volts = run.Point.Voltage ?? 1;
        return name.Split('_') switch
        {
            ["Frequency", _] => megahertz,
            ["Voltage", _] => volts,
            ["Voltage", _, "Squared"] => volts * volts,
            ["at", string level, "MHz"] => megahertz == double.Parse(level, CultureInfo.InvariantCulture) ? 1 : 0,
            _ => Rate(name, run) * volts * volts,
        };
    }
}
