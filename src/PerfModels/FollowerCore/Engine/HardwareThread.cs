using System.Runtime.CompilerServices;
using PerfModels.Caches;

namespace PerfModels.FollowerCore;

/// <summary>A logical core running its trace. It can pause before any record, and take it up again with the same outcome.</summary>
/// <remarks>Times are the issue slots of <see cref="InstructionWindow"/>, except where they are called cycles.</remarks>
internal sealed class HardwareThread(DetailedCore core, MulticoreDesign design, TraceCursor trace, int thread, int threads)
{
    private readonly DetailedCore core = core;
    private readonly ulong offset = AddressSpace.Offset(core: 0, thread);
    private readonly int width = design.Core.IssueWidth;

    // An access that takes longer than this has waited for memory.
    private readonly long lastLevelHit = (long)design.Core.IssueWidth
        * (core.Data.Latency + design.Caches.Levels.Skip(MulticoreDesign.FirstLevels).Sum(level => (long)level.LatencyCycles));

    private InstructionWindow window = new(design.Core.WindowSize / threads, design.Core.IssueWidth);

    // The line in the fetch buffer, at the program's own address, and whether the next instruction has come through it already.
    private ulong fetchedLine;
    private ulong fetchedBytes;
    private bool isFetched;
    private bool hasInstructions;

    // The last slot in which this thread may go before the other has had its turn, and whether it stopped for that reason.
    private long lastSlot;
    private bool gaveWay;

    /// <summary>The first slot in which the next instruction could enter the window, were the core not shared.</summary>
    public long ReadySlot { get; private set; }

    public bool HasEnded => ReadySlot == long.MaxValue;

    public long SkippedRecords { get; private set; }

    public CoreTiming Timing =>
        new(window.Instructions, Math.Ceiling((double)window.LastRetirement / width), (double)window.MemoryStalls / width);

    /// <summary>Runs until the trace ends or the next instruction is ready only after <paramref name="slot"/>.</summary>
    /// <returns>False if it paused before that, for another main core to go first.</returns>
    public bool Run(long slot)
    {
        (lastSlot, gaveWay) = (slot, false);
        while (true)
        {
            ReadOnlySpan<TraceRecord> records = trace.Rest;
            int done = Execute(records);
            trace.Skip(done);
            if (done < records.Length) return gaveWay;
            if (!trace.NextChunk()) break;

            // Without this, a trace that never misses would keep the other cores waiting for as long as it lasts.
            core.ResumeCycle = (core.NextSlot - 1) / width;
            if (threads == 1 && core.ResumeCycle > core.Horizon) return false;
        }
        if (window.IsOpen) window.Close();
        ReadySlot = long.MaxValue;
        return true;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Execute(ReadOnlySpan<TraceRecord> records)
    {
        for (int i = 0; i < records.Length; i++)
        {
            ref readonly TraceRecord record = ref records[i];
            if (!(record.Kind == AccessKind.Fetch ? TryBegin(record) : TryAccessData(record))) return i;
        }
        return records.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryBegin(in TraceRecord instruction)
    {
        if (window.IsOpen) CloseInstruction();
        bool isAtHand = isFetched || instruction.IsFetchWithin(fetchedLine, fetchedBytes);
        if (!isAtHand && !(HasTurn() && TryFetch(instruction))) return false;
        if (!HasTurn()) return false;
        (isFetched, hasInstructions) = (false, true);
        OpenInstruction(instruction.Sources, instruction.Destinations);
        return true;
    }

    // The pipeline hides the latency of a hit, so only a miss holds up the front end.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool TryFetch(in TraceRecord instruction)
    {
        Cache cache = core.Instructions;
        ulong first = AddressSpace.Check(instruction.Address) + offset, last = instruction.LastAddress + offset;
        ulong line = last >> cache.LineBits;
        if ((instruction.Address ^ fetchedLine) < fetchedBytes) first = fetchedLine + fetchedBytes + offset;
        long slot = Math.Max(ReadySlot, core.NextSlot);
        long arrival = first >> cache.LineBits == line ? cache.TryHit(line, write: false) : -1;
        if (arrival < 0) arrival = core.TryAccess(cache, AccessKind.Fetch, first, last, slot / width);
        if (arrival < 0) return false;
        ReadySlot = Math.Max(ReadySlot, (arrival - cache.Latency) * width);
        if ((arrival * width) - slot > lastLevelHit) window.BlameMemory();
        (fetchedLine, fetchedBytes, isFetched) = ((line << cache.LineBits) - offset, 1UL << cache.LineBits, true);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryAccessData(in TraceRecord access) =>
        hasInstructions && access.Kind < AccessKind.CopyBack ? TryLoadOrStore(access) : TryUnusual(access);

    // A load completes when its data is there. A store completes once any miss of its own is under way.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryLoadOrStore(in TraceRecord access)
    {
        Cache cache = core.Data;
        ulong first = AddressSpace.Check(access.Address) + offset, last = access.LastAddress + offset, line = first >> cache.LineBits;
        bool isStore = access.Kind == AccessKind.Write;
        long done = last >> cache.LineBits == line ? cache.TryHit(line, write: isStore || access.Kind == AccessKind.Modify) : -1;
        if (done < 0)
        {
            done = core.TryAccess(cache, access.Kind, first, last, window.Start / width);
            if (done < 0) return false;
            if (isStore) done = core.Accepted;
        }
        else if (isStore)
        {
            return true;
        }
        window.CompleteNoSoonerThan(Branchless.Max(done * width, isStore ? 0 : window.Start + ((long)cache.Latency * width)));
        if ((done * width) - window.Start > lastLevelHit) window.BlameMemory();
        return true;
    }

    // Until a trace has fetched an instruction, each of its accesses counts as one.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool TryUnusual(in TraceRecord access)
    {
        if (access.Kind >= AccessKind.CopyBack)
        {
            SkippedRecords++;
            return true;
        }
        if (!window.IsOpen)
        {
            if (!HasTurn()) return false;
            OpenInstruction(sources: 0, destinations: 0);
        }
        if (!TryLoadOrStore(access)) return false;
        CloseInstruction();
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasTurn()
    {
        if (ReadySlot <= lastSlot) return true;
        gaveWay = true;
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void OpenInstruction(uint sources, uint destinations)
    {
        long slot = Math.Max(ReadySlot, core.NextSlot);
        core.NextSlot = slot + 1;
        window.Open(slot, sources, destinations);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CloseInstruction()
    {
        window.Close();
        ReadySlot = Math.Max(core.NextSlot, window.Room);
    }
}
