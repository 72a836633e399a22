using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PerfModels.Caches;

/// <summary>Hands one core's records to its first-level caches. This is the hot loop of an untimed simulation.</summary>
/// <remarks>
/// Nine records in ten repeat the latest access to their set and change nothing, so they are only counted. Most are fetches from the line
/// of the fetch before; the others are found in <see cref="RecentLines"/>.
/// </remarks>
internal sealed class FirstLevel
{
    // Repeats are counted in one register, in 16 bits for each of Fetch, Read, Write and Modify. A record adds at most two.
    private const int CountBits = 16;
    private const int LongestBatch = (1 << (CountBits - 1)) - 1;

    private readonly Cache? instructions;
    private readonly Cache? data;
    private readonly int core;
    private readonly ByKind recent;
    private readonly ulong fetchLineBytes;

    // The size of the line of the latest fetch while another fetch from it is known to repeat, and otherwise 0.
    private ulong knownBytes;

    public FirstLevel(Cache? instructions, Cache? data, int core)
    {
        (this.instructions, this.data, this.core) = (instructions, data, core);
        fetchLineBytes = 1UL << (instructions?.LineBits ?? 12);
        ((Span<RecentLines>)recent).Fill(RecentLines.None);
        recent[(int)AccessKind.Fetch] = instructions?.Readable ?? RecentLines.All;
        recent[(int)AccessKind.Read] = data?.Readable ?? RecentLines.All;
        recent[(int)AccessKind.Write] = recent[(int)AccessKind.Modify] = data?.Writable ?? RecentLines.All;
    }

    public long IgnoredRecords { get; set; }

    /// <summary>Runs records up to the first copy-back or invalidation, and returns how many it ran.</summary>
    public int Run(ReadOnlySpan<TraceRecord> records)
    {
        int done = 0;
        while (done < records.Length && records[done].Kind < AccessKind.CopyBack)
        {
            var batch = records.Slice(done, Math.Min(LongestBatch, records.Length - done));
            done += batch.Length - RunBatch(batch);
        }
        return done;
    }

    // Returns how many records it left.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int RunBatch(ReadOnlySpan<TraceRecord> records)
    {
        // No more variables live across the call than there are registers that it preserves; one more would be spilled for every record.
        ref TraceRecord record = ref MemoryMarshal.GetReference(records), end = ref Unsafe.Add(ref record, records.Length);
        ulong repeats = 0, fetchLine = 0;
        for (knownBytes = 0; Unsafe.IsAddressLessThan(ref record, ref end); record = ref Unsafe.Add(ref record, 1))
        {
            if (record.IsFetchWithin(fetchLine, knownBytes))
            {
                repeats++;
                continue;
            }
            int kind = (int)record.Kind, lines = recent[kind].CountCovered(record.Address, record.LastAddress);
            if (lines > 0)
            {
                repeats += (ulong)lines << (kind * CountBits);
                if (kind == (int)AccessKind.Fetch) (fetchLine, knownBytes) = (record.LastAddress & ~(fetchLineBytes - 1), fetchLineBytes);
                continue;
            }
            if (!TryAccess(record)) break;
        }
        Count(repeats);
        return (int)(Unsafe.ByteOffset(ref record, ref end) / Unsafe.SizeOf<TraceRecord>());
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool TryAccess(in TraceRecord record)
    {
        AccessKind kind = record.Kind;
        if (kind >= AccessKind.CopyBack) return false;
        if ((kind == AccessKind.Fetch ? instructions : data) is not Cache cache)
        {
            IgnoredRecords++;
            return true;
        }
        if (cache == instructions) knownBytes = 0;
        if (kind == AccessKind.Modify)
        {
            cache.Access(AccessKind.Read, record.Address, record.LastAddress, core, time: 0);
            kind = AccessKind.Write;
        }
        cache.AccessUntimed(kind, record.Address, record.LastAddress, core);
        return true;
    }

    private void Count(ulong repeats)
    {
        long fetches = Of(AccessKind.Fetch), reads = Of(AccessKind.Read), writes = Of(AccessKind.Write), modifies = Of(AccessKind.Modify);
        instructions?.CountHits(core, fetches, reads: 0, writes: 0);
        data?.CountHits(core, fetches: 0, reads + modifies, writes + modifies);
        IgnoredRecords += (instructions is null ? fetches : 0) + (data is null ? reads + writes + modifies : 0);

        long Of(AccessKind kind) => (ushort)(repeats >> ((int)kind * CountBits));
    }

    [InlineArray(8)]
    private struct ByKind
    {
        private RecentLines first;
    }
}
