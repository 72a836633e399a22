using System.Globalization;
using System.Text.Json;
using PerfModels.Caches;
using PerfModels.Formats;

namespace PerfModels.Tests.Caches;

/// <summary>Every count that Dinero IV gives, for every trace and configuration of the outside data.</summary>
public class CacheReferenceTests
{
    private const string Configurations = "configurations.json";

    [Fact]
    public void EveryCountEqualsDineros()
    {
        JsonElement configurations = Load(OutsideData.PathOf($"reference/cache/{Configurations}"));
        string[] files = [.. OutsideData.Files("reference/cache", "*.json").Where(file => Path.GetFileName(file) != Configurations)];
        Assert.NotEmpty(files);
        foreach (JsonElement reference in files.Select(Load))
        {
            TraceRecord[] records = TraceFile.Read(OutsideData.PathOf($"samples/traces/{reference.GetProperty("trace")}")).ToArray();
            CheckRecords(reference.GetProperty("records"), records);
            if (reference.TryGetProperty("missCurve", out JsonElement curve)) CheckCurve(curve, records);
            foreach (JsonProperty expected in reference.GetProperty("results").EnumerateObject())
            {
                string run = $"{reference.GetProperty("trace")} in {expected.Name}";
                var simulator = new CacheSimulator(ToHierarchy(configurations.GetProperty(expected.Name)));
                simulator.Access(records);
                CheckCounts(run, expected.Value.GetProperty("endOfTrace"), simulator.ToResult());
                simulator.Flush();
                CheckCounts($"{run}, flushed", expected.Value.GetProperty("afterFlush"), simulator.ToResult());
            }
        }
    }

    private static JsonElement Load(string path) => JsonElement.Parse(File.ReadAllText(path));

    private static void CheckRecords(JsonElement expected, TraceRecord[] records)
    {
        var counts = records.CountBy(record => record.Kind).ToDictionary();
        AccessKind[] kinds = [AccessKind.Fetch, AccessKind.Read, AccessKind.Write, AccessKind.Modify];
        foreach (var (kind, key) in kinds.Zip(["I", "L", "S", "M"]))
            Assert.Equal(expected.TryGetProperty(key, out JsonElement count) ? count.GetInt32() : 0, counts.GetValueOrDefault(kind));
        if (expected.TryGetProperty("writesRegister26", out JsonElement branches))
            Assert.Equal(branches.GetInt32(), records.Count(record => record.DestinationRegisters.Contains((byte)26)));
    }

    private static void CheckCurve(JsonElement expected, TraceRecord[] records)
    {
        var curve = MissRatioCurve.Measure(new("trace", records), lineBytes: expected.GetProperty("lineBytes").GetInt32());
        Assert.Equal(expected.GetProperty("accesses").GetInt64(), curve.Accesses);
        Assert.Equal(expected.GetProperty("distinctLines").GetInt64(), curve.DistinctLines);
        foreach (JsonProperty point in expected.GetProperty("missesByCapacityInLines").EnumerateObject())
            Assert.Equal(point.Value.GetInt64(), curve.Misses(long.Parse(point.Name, CultureInfo.InvariantCulture) * curve.LineBytes));
    }

    private static void CheckCounts(string run, JsonElement expected, CacheResult result)
    {
        foreach (JsonProperty level in expected.EnumerateObject())
        {
            foreach (JsonProperty count in level.Value.EnumerateObject())
            {
                long? actual = CountOf(result[level.Name], count.Name);
                Assert.True(count.Value.GetInt64() == actual, $"{run}: {level.Name} has {actual} {count.Name}, not {count.Value}.");
            }
        }
    }

    private static long? CountOf(CacheCounts counts, string name) => name switch
    {
        "fetches" => counts.Fetches,
        "reads" => counts.Reads,
        "writes" => counts.Writes,
        "fetchMisses" => counts.FetchMisses,
        "readMisses" => counts.ReadMisses,
        "writeMisses" => counts.WriteMisses,
        "bytesFromNext" => counts.BytesFromNext,
        "bytesToNext" => counts.BytesToNext,
        "hits" => counts.Hits,
        "misses" => counts.Misses,
        "writeBacks" => counts.WriteBacks,
        "prefetches" => counts.Prefetches,
        "prefetchMisses" => counts.PrefetchMisses,
        "compulsory" => counts.CompulsoryMisses,
        "capacity" => counts.CapacityMisses,
        "conflict" => counts.ConflictMisses,
        _ => throw new InvalidDataException($"The count '{name}' is unknown."),
    };

    // The file links each cache to the next by name; we list them from the core outwards.
    private static CacheHierarchy ToHierarchy(JsonElement configuration)
    {
        var byName = configuration.EnumerateArray().ToDictionary(level => level.GetProperty("name").ToString());
        int Height(JsonElement level) => level.GetProperty("next").GetString() is string next ? 1 + Height(byName[next]) : 0;
        return new(
            byName.OrderByDescending(level => level.Key.StartsWith("L1", StringComparison.Ordinal) ? int.MaxValue : Height(level.Value))
            .Select(level => ToLevel(level.Key, level.Value)));
    }

    private static CacheLevel ToLevel(string name, JsonElement level) =>
        new(
            name, level.GetProperty("sizeBytes").GetInt64(), level.GetProperty("ways").GetInt32(),
            level.GetProperty("lineBytes").GetInt32())
        {
            Contents = name[^1] switch { 'I' => CacheContents.Instructions, 'D' => CacheContents.Data, _ => CacheContents.Unified },
            Replacement = Choice<ReplacementPolicy>(level.GetProperty("replacement")),
            WriteBack = level.GetProperty("writeBack").GetBoolean(),
            WriteAllocate = level.GetProperty("writeAllocate").GetBoolean(),
            Prefetch = Choice<PrefetchPolicy>(level.GetProperty("prefetch")),
            ClassifyMisses = level.GetProperty("classifyMisses").GetBoolean(),
        };

    private static T Choice<T>(JsonElement name) where T : struct, Enum =>
        Enum.Parse<T>(name.ToString().Replace("-", "", StringComparison.Ordinal), ignoreCase: true);
}
