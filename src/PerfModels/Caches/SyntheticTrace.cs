using MathNet.Numerics.Random;

namespace PerfModels.Caches;

/// <summary>
/// A recipe for a seeded trace: a loop of 4-byte instructions whose 8-byte accesses stream, scatter or stay in a hot region.
/// </summary>
public sealed record SyntheticTrace
{
    private const int InstructionBytes = 4;
    private const int WordBytes = 8;
    private const int ChunkRecords = 4096;
    private const long LargestRegion = 1L << 40;
    private const ulong CodeBase = 0x40_0000, HotBase = 1UL << 41, StreamBase = 2UL << 41, ScatterBase = 3UL << 41;

    /// <summary>The length of the trace in instructions. The default is a million.</summary>
    public long Instructions { get; init => field = Require.AtLeast(value, 1, name: nameof(Instructions)); } = 1_000_000;

    /// <summary>The fraction of instructions that access data. The default is 0.3.</summary>
    public double AccessShare { get; init => field = Require.Fraction(value, name: nameof(AccessShare)); } = 0.3;

    /// <summary>The fraction of data accesses that write. The default is 0.3.</summary>
    public double WriteShare { get; init => field = Require.Fraction(value, name: nameof(WriteShare)); } = 0.3;

    /// <summary>The fraction of data accesses that leave the hot region. The default is 0.1.</summary>
    public double ColdShare { get; init => field = Require.Fraction(value, name: nameof(ColdShare)); } = 0.1;

    /// <summary>The fraction of those that take the next word of a stream; the rest go to a random word. The default is 0.5.</summary>
    public double StreamShare { get; init => field = Require.Fraction(value, name: nameof(StreamShare)); } = 0.5;

    /// <summary>The length of the loop in bytes. The default is 8 KiB.</summary>
    public long CodeBytes { get; init => field = Region(value, nameof(CodeBytes)); } = 8 << 10;

    /// <summary>The size of the hot region. The default is 16 KiB.</summary>
    public long HotBytes { get; init => field = Region(value, nameof(HotBytes)); } = 16 << 10;

    /// <summary>The size of the streamed region, and of the scattered one. The default is 4 MiB.</summary>
    public long ColdBytes { get; init => field = Region(value, nameof(ColdBytes)); } = 4 << 20;

    /// <summary>The trace, produced as it is read, in constant memory. One seed always gives the same records.</summary>
    /// <param name="seed">Picks the accesses.</param>
    /// <param name="name">What results call the trace.</param>
    public MemoryTrace Generate(int seed, string name = "synthetic") => MemoryTrace.FromChunks(name, Chunks(seed));

    private IEnumerable<ReadOnlyMemory<TraceRecord>> Chunks(int seed)
    {
        var random = new Xoshiro256StarStar(seed, threadSafe: false);
        var chunk = new TraceRecord[ChunkRecords];
        int count = 0;
        long streamed = 0;
        for (long i = 0; i < Instructions; i++)
        {
            chunk[count++] =
                new(AccessKind.Fetch, CodeBase + (ulong)(i % (CodeBytes / InstructionBytes) * InstructionBytes), InstructionBytes);
            if (random.NextDouble() < AccessShare)
                chunk[count++] = new(random.NextDouble() < WriteShare ? AccessKind.Write : AccessKind.Read, NextAddress(), WordBytes);
            if (count < ChunkRecords - 1) continue;
            yield return chunk.AsMemory(0, count);
            count = 0;
        }
        yield return chunk.AsMemory(0, count);

        ulong NextAddress() =>
            random.NextDouble() >= ColdShare ? HotBase + AnyWord(HotBytes)
            : random.NextDouble() < StreamShare ? StreamBase + (ulong)(streamed++ % (ColdBytes / WordBytes) * WordBytes)
            : ScatterBase + AnyWord(ColdBytes);

        ulong AnyWord(long bytes) => (ulong)(random.NextDouble() * (bytes / WordBytes)) * WordBytes;
    }

    private static long Region(long bytes, string name) =>
        bytes is >= WordBytes and <= LargestRegion ? bytes : throw Require.OutOfRange(name, of: null, bytes, "from 8 bytes to 1 TiB");
}
