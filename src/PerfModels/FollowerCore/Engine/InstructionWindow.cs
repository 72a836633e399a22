using System.Runtime.CompilerServices;

namespace PerfModels.FollowerCore;

/// <summary>
/// One thread's instructions in flight. They enter and retire in order, and execute as soon as their registers are ready.
/// </summary>
/// <remarks>
/// Times are issue slots: a core of width w has w of them in a cycle, so a limit on width is just one slot an instruction.
/// </remarks>
internal struct InstructionWindow(int size, int width)
{
    // When each of the latest instructions retired, as a ring; and when each register is written.
    private readonly long[] retirements = new long[size];
    private readonly long[] registers = new long[byte.MaxValue + 1];
    private int oldest;

    // The youngest instruction, which later records may still add accesses to.
    private uint destinations;
    private long completion;
    private bool waitsForMemory;

    public bool IsOpen { get; private set; }

    /// <summary>When the youngest instruction has its operands.</summary>
    public long Start { get; private set; }

    public long Instructions { get; private set; }

    public long LastRetirement { get; private set; }

    /// <summary>The slots in which retirement waited for memory.</summary>
    public long MemoryStalls { get; private set; }

    /// <summary>When there is room for another instruction.</summary>
    public readonly long Room => retirements[oldest];

    /// <summary>Lets in an instruction, which takes a cycle unless an access makes it longer. Registers are packed a byte each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Open(long slot, uint sources, uint written)
    {
        for (; sources != 0; sources >>= 8) slot = Branchless.Max(slot, registers[(byte)sources]);
        (Start, completion, destinations, IsOpen) = (slot, slot + width, written, true);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CompleteNoSoonerThan(long slot) => completion = Branchless.Max(completion, slot);

    /// <summary>Blames memory for any wait to retire the instruction that is open, or else the next.</summary>
    public void BlameMemory() => waitsForMemory = true;

    /// <summary>Settles the retirement of the open instruction, once all its accesses are known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Close()
    {
        for (uint written = destinations; written != 0; written >>= 8) registers[(byte)written] = completion;
        long retirement = Math.Max(LastRetirement + 1, completion);
        if (waitsForMemory) MemoryStalls += retirement - LastRetirement - 1;
        retirements[oldest] = LastRetirement = retirement;
        oldest = oldest + 1 == retirements.Length ? 0 : oldest + 1;
        (IsOpen, waitsForMemory) = (false, false);
        Instructions++;
    }
}
