using System.Runtime.CompilerServices;

namespace PerfModels.Caches;

/// <summary>One memory access of a trace, in 16 bytes. The default is a fetch of one byte at address 0.</summary>
public readonly record struct TraceRecord
{
    /// <summary>The most bytes that one record can cover.</summary>
    public const int MaxSize = 4096;

    private const int ExtentBits = 13;
    private const int ExtentMask = (1 << ExtentBits) - 1;
    private const int MostSources = 4;
    private const int MostDestinations = 2;

    // From the lowest bit: the size less one (13 bits), the kind (3), four source and two destination registers (8 each).
    private readonly ulong details;

    /// <summary>Checks the access.</summary>
    /// <param name="kind">What it does.</param>
    /// <param name="address">Its first byte.</param>
    /// <param name="size">Its bytes, from 1 to <see cref="MaxSize"/>. A copy-back or invalidation of size 0 covers every line.</param>
    public TraceRecord(AccessKind kind, ulong address, int size)
    {
        if ((uint)kind > (uint)AccessKind.Invalidate) Require.Defined(kind);
        Require.InRange(size, kind >= AccessKind.CopyBack ? 0 : 1, MaxSize);
        if (size > 0 && address + (uint)(size - 1) < address) throw PastTheEnd(address, size);
        Address = address;
        details = (uint)((size - 1) & ExtentMask) | (uint)kind << ExtentBits;
    }

    private TraceRecord(TraceRecord fetch, ulong registers) => (Address, details) = (fetch.Address, fetch.details | registers << 16);

    /// <summary>The address of the first byte.</summary>
    public ulong Address { get; }

    /// <summary>What the access does.</summary>
    public AccessKind Kind => (AccessKind)((ushort)details >> ExtentBits);

    /// <summary>The number of bytes.</summary>
    public int Size => (int)(Extent + 1) & ExtentMask;

    /// <summary>The registers that an instruction reads; empty where the trace does not say.</summary>
    public ImmutableArray<byte> SourceRegisters => Unpack(Sources);

    /// <summary>The registers that an instruction writes; empty where the trace does not say.</summary>
    public ImmutableArray<byte> DestinationRegisters => Unpack(Destinations);

    internal ulong LastAddress => Address + Extent;

    internal uint Sources => (uint)(details >> 16);

    internal uint Destinations => (uint)(details >> 48);

    private uint Extent => (uint)details & ExtentMask;

    /// <summary>The fetch of an instruction whose registers are known, so that a timed core can follow its dependences.</summary>
    /// <param name="address">The instruction's first byte.</param>
    /// <param name="size">Its length in bytes.</param>
    /// <param name="sources">Up to four registers that it reads. 0 marks an unused slot.</param>
    /// <param name="destinations">Up to two registers that it writes. 0 marks an unused slot.</param>
    public static TraceRecord Instruction(ulong address, int size, ReadOnlySpan<byte> sources, ReadOnlySpan<byte> destinations)
    {
        Require.InRange(sources.Length, 0, MostSources);
        Require.InRange(destinations.Length, 0, MostDestinations);
        return new(new TraceRecord(AccessKind.Fetch, address, size), Pack(sources) | Pack(destinations) << (8 * MostSources));
    }

    /// <summary>The kind, the address in hexadecimal and the size: "Read 0x1000,8".</summary>
    public override string ToString() => Invariant($"{Kind} 0x{Address:x},{Size}");

    /// <summary>Whether this is a fetch that lies wholly in the line at <paramref name="start"/>. Never so for a line of 0 bytes.</summary>
    /// <remarks>One comparison, because the kind lies above the size: any kind but Fetch, which is 0, makes the sum too large.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal bool IsFetchWithin(ulong start, ulong lineBytes)
    {
        ulong offset = Address ^ start;
        return (offset | (offset + (ushort)details)) < lineBytes;
    }

    private static ulong Pack(ReadOnlySpan<byte> registers)
    {
        ulong packed = 0;
        for (int i = registers.Length - 1; i >= 0; i--)
        {
            if (registers[i] != 0) packed = packed << 8 | registers[i];
        }
        return packed;
    }

    private static ImmutableArray<byte> Unpack(uint packed) => packed == 0 ? [] : [(byte)packed, .. Unpack(packed >> 8)];

    private static ArgumentOutOfRangeException PastTheEnd(ulong address, int size) =>
        new(nameof(address), Invariant($"{size} bytes at 0x{address:x} run past the end of the 64-bit address space."));
}
