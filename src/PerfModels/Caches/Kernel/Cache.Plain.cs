using System.Runtime.CompilerServices;

namespace PerfModels.Caches;

// The short cut for the usual design: untimed, write-back and allocating, with no prefetcher or classifier, and with only caches of that
// design and line size below. It is Access without the options, on the same state, and so cheaper on a miss.
internal sealed partial class Cache
{
    private readonly bool isPlain;
    private readonly Cache? plainNext;

    /// <summary>An access of an untimed core.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AccessUntimed(AccessKind kind, ulong first, ulong last, int core)
    {
        if (isPlain && (first ^ last) <= offsetMask)
            AccessPlain(kind, first >> LineBits, core, overwrites: kind == AccessKind.Write && last - first == offsetMask);
        else
            AccessUnusual(kind, first, last, core);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void AccessUnusual(AccessKind kind, ulong first, ulong last, int core)
    {
        if (!isPlain)
        {
            Access(kind, first, last, core, time: 0);
            return;
        }
        for (ulong line = first >> LineBits; line <= last >> LineBits; line++)
        {
            bool overwrites = kind == AccessKind.Write && first <= line << LineBits && (line << LineBits | offsetMask) <= last;
            AccessPlain(kind, line, core, overwrites);
        }
    }

    private bool IsPlainAbove(MemoryLevel? next) =>
        design is { WriteBack: true, WriteAllocate: true, Prefetch: PrefetchPolicy.None, ClassifyMisses: false }
        && (design.Contents != CacheContents.Unified || forInstructions == forData)
        && (next is null || (next is Cache { isPlain: true } cache && cache.LineBits == LineBits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AccessPlain(AccessKind kind, ulong line, int core, bool overwrites)
    {
        int set = sets.SetOf(line), slot = sets.Find(set, line);
        LineState state = kind == AccessKind.Write ? LineState.Dirty : LineState.Clean;
        ref Tally tally = ref tallies[core - FirstCore];
        tally.Accesses[(int)kind]++;
        if (slot >= 0)
        {
            Renew(set, slot);
            Remember(line, states[slot] |= state, repeats: true);
            return;
        }

        tally.Misses[(int)kind]++;
        slot = ChooseVictim(set, core);
        ref ulong heldLine = ref sets[slot];
        ref LineState heldState = ref states[slot];
        var (victim, victimState) = (heldLine, heldState);
        (heldLine, heldState) = (line, state);
        Remember(line, state, fillsRepeat);
        tally.LinesRead += overwrites ? 0 : 1;
        tally.WriteBacks += (int)victimState;
        if (plainNext is not Cache next) return;
        if (!overwrites) next.ReadPlain(kind == AccessKind.Fetch ? kind : AccessKind.Read, line, core);
        if (victimState == LineState.Dirty) next.WritePlain(victim, core);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ReadPlain(AccessKind kind, ulong line, int core) => AccessPlain(kind, line, core, overwrites: false);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void WritePlain(ulong line, int core) => AccessPlain(AccessKind.Write, line, core, overwrites: true);
}
