using System.Numerics;
using System.Runtime.CompilerServices;

namespace PerfModels.Caches;

/// <summary>One cache with its contents. It serves timed and untimed simulations alike, and counts as Dinero IV does.</summary>
/// <remarks>
/// An access is finished at once, lower levels included. When timed, a line also keeps the cycle at which its data arrives.
/// </remarks>
internal sealed partial class Cache : MemoryLevel
{
    private readonly CacheLevel design;
    private readonly CacheSets sets;
    private readonly Replacer replacer;

    // The same replacer in the usual case, which is spared the virtual calls.
    private readonly PackedAges? ages;
    private readonly LineState[] states;
    private readonly long[]? arrivals;
    private readonly Tally[] tallies;
    private readonly ulong[] wayMasks;
    private readonly MemoryLevel? forInstructions;
    private readonly MemoryLevel? forData;
    private readonly MissClassifier? classifier;
    private readonly StrideDetector[] strides;
    private readonly ulong offsetMask;

    // The state that a write leaves.
    private readonly LineState written;

    // Whether a second access to a line that has just hit, or has just been filled, changes nothing.
    private readonly bool hitsRepeat;
    private readonly bool fillsRepeat;

    public Cache(CacheLevel design, int firstCore, MemoryLevel? forInstructions, MemoryLevel? forData, bool timed, bool tracksRepeats)
    {
        (this.design, FirstCore, this.forInstructions, this.forData) = (design, firstCore, forInstructions, forData);
        (LineBits, offsetMask, Latency) = (BitOperations.Log2((uint)design.LineBytes), (uint)design.LineBytes - 1, design.LatencyCycles);
        sets = new((int)design.Sets, design.Ways);
        replacer = Replacer.For(design, sets, firstCore);
        ages = replacer as PackedAges;
        states = new LineState[sets.Count * sets.Ways];
        arrivals = timed ? GC.AllocateUninitializedArray<long>(states.Length) : null;
        tallies = new Tally[design.SharedBy];
        wayMasks = design.WayMasks.IsEmpty ? [.. tallies.Select(_ => Replacer.AnyWay)] : [.. design.WayMasks];
        classifier = design.ClassifyMisses ? new(states.Length) : null;
        strides = design.Prefetch == PrefetchPolicy.Stride ? [.. tallies.Select(_ => new StrideDetector())] : [];
        written = design.WriteBack ? LineState.Dirty : LineState.Clean;
        hitsRepeat = tracksRepeats && !design.ClassifyMisses;
        fillsRepeat = hitsRepeat && design.Replacement != ReplacementPolicy.Srrip;
        (Readable, Writable) = hitsRepeat ? (new(sets.Count, LineBits), new(sets.Count, LineBits)) : (RecentLines.None, RecentLines.None);
        MemoryLevel? next = design.HoldsData ? forData : forInstructions;
        (isPlain, plainNext) = (IsPlainAbove(next), next as Cache);
    }

    private enum LineState : byte
    {
        Clean,
        Dirty,

        /// <summary>Clean, and not used since a prefetch brought it in.</summary>
        Prefetched,
    }

    public int FirstCore { get; }

    public int LineBits { get; }

    public int Latency { get; }

    /// <summary>Lines that a read would hit without changing anything.</summary>
    public RecentLines Readable { get; }

    /// <summary>Those of them that are dirty already, so that a write would change nothing either.</summary>
    public RecentLines Writable { get; }

    public override long Access(AccessKind kind, ulong first, ulong last, int core, long time)
    {
        if ((first ^ last) > offsetMask) return AccessEachLine(kind, first, last, core, time);
        time += Latency;
        ulong line = first >> LineBits;
        int set = sets.SetOf(line), slot = sets.Find(set, line);
        ref Tally tally = ref tallies[core - FirstCore];
        tally.Accesses[(int)kind]++;
        if (classifier is not null) Classify(classifier, kind, line, core, missed: slot < 0);
        return slot < 0 ? Miss(kind, first, last, set, core, time, ref tally) : Hit(kind, first, last, set, slot, core, time);
    }

    /// <summary>
    /// Makes a read or write of one line if it needs nothing from below. It is not counted, and is for a timed first level only.
    /// </summary>
    /// <returns>When the line's data arrived, or −1 after changing nothing.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long TryHit(ulong line, bool write)
    {
        int set = sets.SetOf(line), slot = sets.Find(set, line);
        if (!IsPlainHit(slot, write)) return -1;
        Renew(set, slot);
        if (write) states[slot] = LineState.Dirty;
        return arrivals?[slot] ?? 0;
    }

    /// <summary>Whether an access would need nothing from below. It changes nothing.</summary>
    public bool Holds(ulong first, ulong last, bool write)
    {
        for (ulong line = first >> LineBits; line <= last >> LineBits; line++)
        {
            if (!IsPlainHit(sets.Find(sets.SetOf(line), line), write)) return false;
        }
        return true;
    }

    /// <summary>Counts hits that the caller found in <see cref="Readable"/> or <see cref="Writable"/>.</summary>
    public void CountHits(int core, long fetches, long reads, long writes)
    {
        ref Tally tally = ref tallies[core - FirstCore];
        tally.Accesses[(int)AccessKind.Fetch] += fetches;
        tally.Accesses[(int)AccessKind.Read] += reads;
        tally.Accesses[(int)AccessKind.Write] += writes;
    }

    public CacheCounts CountsOf(int core) => tallies[core - FirstCore].ToCounts(design);

    public void ResetCounts() => Array.Clear(tallies);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsPlainHit(int slot, bool write) =>
        slot >= 0 && states[slot] != LineState.Prefetched && (!write || written == LineState.Dirty);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private long AccessEachLine(AccessKind kind, ulong first, ulong last, int core, long time)
    {
        long done = 0;
        for (; (first | offsetMask) < last; first = (first | offsetMask) + 1)
            done = Math.Max(done, Access(kind, first, first | offsetMask, core, time));
        return Math.Max(done, Access(kind, first, last, core, time));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Hit(AccessKind kind, ulong first, ulong last, int set, int slot, int core, long time)
    {
        ulong line = first >> LineBits;
        Renew(set, slot);
        LineState before = states[slot], after = kind == AccessKind.Write ? written : before & LineState.Dirty;
        states[slot] = after;
        Remember(line, after, repeats: true);
        if (kind == AccessKind.Write) return after == LineState.Dirty ? time : PassOn(first, last, core, time);
        long done = arrivals is null ? time : Math.Max(time, arrivals[slot]);
        if (before == LineState.Prefetched && design.Prefetch != PrefetchPolicy.NextLineOnMiss) PrefetchAfter(kind, line, core, time);
        return done;
    }

    // The next level sees the read of the line, then a write-through, then the victim, then any prefetch.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Miss(AccessKind kind, ulong first, ulong last, int set, int core, long time, ref Tally tally)
    {
        tally.Misses[(int)kind]++;
        bool write = kind == AccessKind.Write;
        if (write && !design.WriteAllocate) return PassOn(first, last, core, time);

        long done = time;
        if (!write || last - first != offsetMask)
        {
            tally.LinesRead++;
            done = Below(kind)?.Access(write ? AccessKind.Read : kind, first & ~offsetMask, first | offsetMask, core, time) ?? time;
        }
        if (write && written == LineState.Clean) done = Math.Max(done, PassOn(first, last, core, time));
        done = Install(first >> LineBits, set, write ? written : LineState.Clean, core, time, done);
        if (design.Prefetch != PrefetchPolicy.None) PrefetchAfter(kind, first >> LineBits, core, time);
        return done;
    }

    /// <summary>Puts a line in place of a victim, and returns when it is usable: once it has arrived and a dirty victim has left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Install(ulong line, int set, LineState state, int core, long time, long arrival)
    {
        int slot = ChooseVictim(set, core);
        ref LineState held = ref states[slot];
        if (held == LineState.Dirty) arrival = Math.Max(arrival, WriteBack(slot, core, time));
        sets[slot] = line;
        held = state;
        arrivals?[slot] = arrival;
        Remember(line, state, fillsRepeat && state != LineState.Prefetched);
        return arrival;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Remember(ulong line, LineState state, bool repeats)
    {
        if (!hitsRepeat) return;
        Readable.Set(line, repeats);
        Writable.Set(line, repeats & state == LineState.Dirty);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Renew(int set, int slot)
    {
        if (ages is not null) ages.Hit(set, slot - (set * sets.Ways));
        else replacer.Hit(set, slot - (set * sets.Ways));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ChooseVictim(int set, int core) =>
        (set * sets.Ways) + (ages is not null ? ages.Fill(set, Replacer.AnyWay) : replacer.Fill(set, wayMasks[core - FirstCore]));

    private MemoryLevel? Below(AccessKind kind) => kind == AccessKind.Fetch ? forInstructions : forData;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private long WriteBack(int slot, int core, long time)
    {
        tallies[core - FirstCore].WriteBacks++;
        ulong first = sets[slot] << LineBits;
        return forData?.Access(AccessKind.Write, first, first | offsetMask, core, time) ?? time;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private long PassOn(ulong first, ulong last, int core, long time)
    {
        tallies[core - FirstCore].BytesPassedOn += (long)(last - first) + 1;
        return forData?.Access(AccessKind.Write, first, last, core, time) ?? time;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Classify(MissClassifier shadow, AccessKind kind, ulong line, int core, bool missed)
    {
        MissCause cause = shadow.Access(line, allocate: kind != AccessKind.Write || design.WriteAllocate);
        if (missed && cause == MissCause.Compulsory) tallies[core - FirstCore].Compulsory++;
        if (missed && cause == MissCause.Conflict) tallies[core - FirstCore].Conflicts++;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void PrefetchAfter(AccessKind kind, ulong line, int core, long time)
    {
        if (kind is not (AccessKind.Fetch or AccessKind.Read)) return;
        long stride = design.Prefetch == PrefetchPolicy.Stride ? strides[core - FirstCore].Observe(line) : 1;
        for (int i = 0; i < design.PrefetchDegree && stride != 0; i++)
        {
            line += (ulong)stride;
            if (line > ulong.MaxValue >> LineBits) return;
            PrefetchLine(kind, line, core, time);
        }
    }

    private void PrefetchLine(AccessKind kind, ulong line, int core, long time)
    {
        ref Tally tally = ref tallies[core - FirstCore];
        tally.Prefetches++;
        classifier?.Access(line, allocate: true);
        int set = sets.SetOf(line), slot = sets.Find(set, line);
        if (slot >= 0)
        {
            Renew(set, slot);
            Remember(line, states[slot], repeats: false);
            return;
        }
        tally.PrefetchMisses++;
        tally.LinesRead++;
        long arrival = Below(kind)?.Prefetch(kind, line << LineBits, line << LineBits | offsetMask, core, time) ?? time;
        Install(line, set, LineState.Prefetched, core, time, arrival);
    }
}
