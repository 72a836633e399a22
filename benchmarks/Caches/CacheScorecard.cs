using System.Globalization;
using System.IO.Compression;
using PerfModels.Caches;
using PerfModels.FollowerCore;
using PerfModels.Formats;

namespace PerfModels.Benchmarks.Caches;

internal sealed class CacheScorecard : IScorecardArea
{
    private static readonly CacheHierarchy Table1 = FollowerCoreExamples.Table1.Caches;

    public string Name => "cache";

    public void Measure()
    {
        var windows = LackeyWindows.Find("cache.speedup, cache.gzip.records_per_second");
        if (windows.Length > 0) RaceC(windows);
        MeasureAllocation();
        MeasureGrowth();
        if (windows.Length > 0) MeasureGzip([.. windows.Select(window => window.Path)]);
    }

    private static void RaceC((string Name, string Path)[] windows)
    {
        if (Baseline.CompileC("cache") is not string program)
        {
            Scorecard.Skip("cache.speedup", "gcc is not installed.");
            return;
        }
        double[] speedups = [.. windows.Select(window => RaceC(program, window.Name, window.Path))];
        Scorecard.Print("cache.speedup", Math.Exp(speedups.Average(Math.Log)));
    }

    // Like the C program, we time the best of 15 passes, each from empty caches, and leave the emptying out.
    private static double RaceC(string program, string name, string path)
    {
        TraceRecord[] records = TraceFile.Read(path).ToArray();
        var simulator = new CacheSimulator(Table1);
        Timing.WarmUp(() => Ours());
        var (baseline, ours) = Timing.BestInTurns(Theirs, Ours, turns: 6);
        Scorecard.Print($"cache.{name}.c_ns", baseline);
        Scorecard.Print($"cache.{name}.ns", ours);
        Scorecard.Print($"cache.{name}.speedup", baseline / ours);
        return baseline / ours;

        double Ours() => Enumerable.Range(0, 15).Min(_ =>
        {
            simulator.Reset();
            return Timing.BestSeconds(() => simulator.Access(records), trials: 1) * 1e9 / records.Length;
        });

        double Theirs()
        {
            string[] output = Baseline.Run("sh", "-c", "gzip -dc \"$1\" | \"$2\"", "sh", path, program)[0];
            double[] figures = [.. output.Select(word => double.Parse(word, CultureInfo.InvariantCulture))];
            CacheResult result = simulator.ToResult();
            foreach (var (level, misses) in Table1.Levels.Zip(figures[1..]))
                Scorecard.CheckAgreement($"{level.Name} misses of {name}", misses, result[level.Name].Misses, relative: 0);
            return figures[0];
        }
    }

    private static void MeasureAllocation()
    {
        TraceRecord[] records = new SyntheticTrace { ColdBytes = 64 << 20 }.Generate(seed: 1).ToArray();
        var simulator = new CacheSimulator(Table1);
        Scorecard.Print("cache.bytes", Allocation.BytesPerCall(() => simulator.Access(records)) / records.Length);
    }

    private static void MeasureGrowth()
    {
        double once = PeakHeap(instructions: 300_000), tenfold = PeakHeap(instructions: 3_000_000);
        Scorecard.Print("cache.stream.peak_bytes", tenfold);
        Scorecard.Print("cache.stream.growth", tenfold / once);
    }

    // Everything that the run allocates bounds its peak from above, and does not depend on when the collector runs.
    private static double PeakHeap(long instructions)
    {
        string path = Path.GetTempFileName();
        try
        {
            WriteLackey(path, new SyntheticTrace { Instructions = instructions }.Generate(seed: 1));
            return Allocation.BytesPerCall(() => Table1.Simulate(TraceFile.Read(path)), calls: 1);
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static void WriteLackey(string path, MemoryTrace trace)
    {
        using var writer = new StreamWriter(new GZipStream(File.Create(path), CompressionLevel.Fastest));
        foreach (var chunk in trace.ReadChunks())
        {
            foreach (TraceRecord record in chunk.Span)
            {
                string prefix = record.Kind switch { AccessKind.Fetch => "I ", AccessKind.Read => " L", _ => " S" };
                writer.Write(string.Create(CultureInfo.InvariantCulture, $"{prefix} {record.Address:x8},{record.Size}\n"));
            }
        }
    }

    private static void MeasureGzip(string[] paths)
    {
        long records = 0;
        double seconds = Timing.BestSeconds(() => records = paths.Sum(path => Table1.Simulate(TraceFile.Read(path)).Records), trials: 5);
        Scorecard.Print("cache.gzip.records_per_second", Math.Round(records / seconds));
    }
}
