using PerfModels.Caches;

namespace PerfModels.FollowerCore;

/// <summary>What the threads of a main core share: the issue slots, the first-level caches, and the way out of them.</summary>
/// <remarks>
/// To those caches it is the next level. It turns their misses and write-backs into requests to the <see cref="FollowerSystem"/>.
/// </remarks>
internal sealed class DetailedCore : MemoryLevel
{
    private readonly FollowerSystem system;
    private readonly int index;
    private readonly CorePort port;
    private readonly HardwareThread[] threads;

    public DetailedCore(MulticoreDesign design, FollowerSystem system, int index, TraceCursor[] traces)
    {
        (this.system, this.index, port) = (system, index, system.PortOf(index));
        (Instructions, Data) = (FirstLevel(instructions: true), FirstLevel(instructions: false));
        threads = [.. traces.Select((trace, thread) => new HardwareThread(this, design, trace, thread, traces.Length))];

        Cache FirstLevel(bool instructions) =>
            new(design.Caches.Levels[design.Caches.FindFirstLevel(instructions)], port.Core, this, this, timed: true, tracksRepeats: false);
    }

    public Cache Instructions { get; }

    public Cache Data { get; }

    /// <summary>The first issue slot that no thread has taken.</summary>
    public long NextSlot { get; set; }

    /// <summary>The cycle from which a core that has paused can next make a request.</summary>
    public long ResumeCycle { get; set; }

    /// <summary>The last cycle in which this core may make a request before another main core has had its turn.</summary>
    public long Horizon { get; private set; }

    /// <summary>The latest cycle in which a request of the current access got its miss register or write buffer.</summary>
    public long Accepted { get; private set; }

    public bool HasEnded => threads[0].HasEnded && threads[^1].HasEnded;

    public long SkippedRecords => threads.Sum(thread => thread.SkippedRecords);

    public CoreTiming Timing =>
        threads.Select(thread => thread.Timing).OrderByDescending(timing => timing.Cycles).First()
            with
        { Instructions = threads.Sum(thread => thread.Timing.Instructions) };

    /// <summary>
    /// Runs until the next request would come after <paramref name="horizon"/>, and returns its cycle or a lower bound on it.
    /// </summary>
    public long RunUntil(long horizon)
    {
        Horizon = horizon;
        if (threads is [HardwareThread only]) return only.Run(long.MaxValue) ? Agenda.Never : ResumeCycle;
        while (!HasEnded)
        {
            // The thread that is ready first takes the slot, and a tie goes to thread 0. One that pauses is thus picked again.
            int next = threads[1].ReadySlot < threads[0].ReadySlot ? 1 : 0;
            if (!threads[next].Run(threads[1 - next].ReadySlot - next)) return ResumeCycle;
        }
        return Agenda.Never;
    }

    /// <summary>Makes an access that may miss, unless another main core must go first.</summary>
    /// <returns>The cycle in which the data is there, or −1 after changing nothing but <see cref="ResumeCycle"/>.</returns>
    public long TryAccess(Cache cache, AccessKind kind, ulong first, ulong last, long cycle)
    {
        ResumeCycle = port.Earliest(RequestKind.Data, cycle + cache.Latency);
        if (ResumeCycle > Horizon && !cache.Holds(first, last, write: kind is AccessKind.Write or AccessKind.Modify)) return -1;
        Accepted = cycle;
        if (kind != AccessKind.Modify) return cache.Access(kind, first, last, port.Core, cycle);
        long loaded = cache.Access(AccessKind.Read, first, last, port.Core, cycle);
        cache.Access(AccessKind.Write, first, last, port.Core, cycle);
        return Math.Max(loaded, Accepted);
    }

    public override long Access(AccessKind kind, ulong first, ulong last, int core, long time) => kind switch
    {
        AccessKind.Fetch => Send(RequestKind.Instruction, first, last, time),
        AccessKind.Write => Send(RequestKind.Write, first, last, time),
        _ => Send(RequestKind.Data, first, last, time),
    };

    public override long Prefetch(AccessKind kind, ulong first, ulong last, int core, long time) =>
        Send(RequestKind.Prefetch, first, last, time);

    private long Send(RequestKind kind, ulong first, ulong last, long cycle)
    {
        var (address, _, thread) = AddressSpace.Untranslate(first);
        var request = new CoreRequest(kind, address, cycle, thread, (int)(last - first) + 1);
        long done = system.Send(index, request, out long issued);
        Accepted = Math.Max(Accepted, issued);
        return done;
    }
}
