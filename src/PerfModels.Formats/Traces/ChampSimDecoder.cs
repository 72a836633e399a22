using System.Buffers.Binary;
using PerfModels.Caches;

namespace PerfModels.Formats;

/// <summary>
/// ChampSim's 64-byte instructions. Each gives a fetch with its registers, then its loads, then its stores, of one byte each.
/// </summary>
internal sealed class ChampSimDecoder(LookaheadStream input, ReadOptions options) : TraceDecoder
{
    private const int InstructionBytes = 64;
    private const int MostRecords = 7;
    private const int IsBranch = 8, BranchTaken = 9, Destinations = 10, Sources = 12, Stores = 16, Loads = 32;

    protected override int Decode(Span<TraceRecord> records)
    {
        int count = 0;
        while (count + MostRecords <= records.Length && input.Peek(InstructionBytes) is { IsEmpty: false } bytes)
        {
            ulong address = CheckedAddress(bytes);
            records[count++] = TraceRecord.Instruction(address, size: 1, bytes[Sources..Stores], bytes[Destinations..Sources]);
            count += AddAccesses(AccessKind.Read, bytes[Loads..InstructionBytes], records[count..]);
            count += AddAccesses(AccessKind.Write, bytes[Stores..Loads], records[count..]);
            input.Skip(InstructionBytes);
        }
        return count;
    }

    private static int AddAccesses(AccessKind kind, ReadOnlySpan<byte> slots, Span<TraceRecord> records)
    {
        int count = 0;
        for (; !slots.IsEmpty; slots = slots[sizeof(ulong)..])
        {
            if (BinaryPrimitives.ReadUInt64LittleEndian(slots) is not 0 and ulong address) records[count++] = new(kind, address, size: 1);
        }
        return count;
    }

    // Nothing in a file names its layout, but with another one these fields soon hold what no instruction has.
    private ulong CheckedAddress(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < InstructionBytes)
            throw Fault(Invariant($"The file ends {bytes.Length} bytes into a record of 64. It is cut short, or it is no ChampSim trace."));
        ulong address = BinaryPrimitives.ReadUInt64LittleEndian(bytes);
        return address != 0 && (bytes[IsBranch] | bytes[BranchTaken]) <= 1
            ? address
            : throw Fault(
                Invariant($"This is neither text nor a ChampSim instruction: its address is 0x{address:x} and its branch flags are ")
                + Invariant($"{bytes[IsBranch]} and {bytes[BranchTaken]}. ")
                + "Only 64-byte records are read, not CloudSuite's or Dinero's binary ones.");
    }

    private InputFormatException Fault(string problem) =>
        new(problem, options.SourceName, field: Invariant($"record {(input.Position / InstructionBytes) + 1}"));
}
