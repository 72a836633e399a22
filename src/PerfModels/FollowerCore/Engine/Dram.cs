using System.Numerics;
using PerfModels.Caches;

namespace PerfModels.FollowerCore;

/// <summary>Main memory in a timed run. A request books its bank and then its channel's bus, first come, first served.</summary>
internal sealed class Dram : MemoryLevel
{
    // Times here are in 256ths of a cycle, so that rounding does not change the bandwidth.
    private const int FractionBits = 8;

    private readonly Bank[] banks;
    private readonly Timeline[] buses;
    private readonly EntryPool[] writeQueues;
    private readonly Usage[] usage;
    private readonly uint channels, banksPerChannel;
    private readonly ulong stripeLines;
    private readonly int lineBits;
    private readonly long burst, column, activate, precharge, controller;

    public Dram(DramDesign design, double frequency, int lineBytes, int cores)
    {
        (channels, banksPerChannel, lineBits) = ((uint)design.Channels, (uint)design.Banks, BitOperations.Log2((uint)lineBytes));
        stripeLines = (ulong)Math.Max(design.RowBytes / lineBytes, 1) * channels;
        (banks, buses, usage) = (new Bank[channels * banksPerChannel], new Timeline[channels], new Usage[cores]);
        writeQueues = [.. buses.Select(_ => new EntryPool(design.WriteQueue))];
        burst = Math.Max(Fine(lineBytes / design.ChannelBandwidth), 1);
        (column, activate) = (Fine(design.ColumnTime), Fine(design.ActivateTime));
        (precharge, controller) = (Fine(design.PrechargeTime), Fine(design.ControllerTime));

        long Fine(double seconds) => (long)Math.Round(seconds * frequency * (1 << FractionBits));
    }

    public CoreTraffic TrafficOf(int core)
    {
        Usage used = usage[core];
        return new(L2Requests: 0, LlcRequests: 0, used.Reads, used.Writes, (used.Reads + used.Writes) << lineBits, used.ReadCycles);
    }

    // The last level sends at most one of its lines, and even part of a line takes a whole burst.
    public override long Access(AccessKind kind, ulong first, ulong last, int core, long time)
    {
        var (channel, bank, row) = Locate(first);
        ref Usage used = ref usage[core];
        if (kind == AccessKind.Write)
        {
            long queued = Math.Max(time, writeQueues[channel].NextFree);
            writeQueues[channel].Hold(WholeCycles(Transfer(channel, bank, row, queued)));
            used.Writes++;
            return queued;
        }
        long done = WholeCycles(Transfer(channel, bank, row, time) + controller);
        used.Reads++;
        used.ReadCycles += done - time;
        return done;
    }

    private static long WholeCycles(long fine) => (fine + (1 << FractionBits) - 1) >> FractionBits;

    // Exclusive or treats all cores alike: each sees the others at the same distances.
    private static uint Turn(uint index, uint turn, uint count) =>
        BitOperations.IsPow2(count) ? (index ^ turn) & (count - 1) : (index + turn) % count;

    // A stripe is one row in each channel. Every process lays its stripes out alike, so that all copies of a trace meet the same
    // conflicts of their own. The layout is then turned for each core, so that the copies do not meet in the same channels and banks.
    private (uint Channel, uint Bank, ulong Row) Locate(ulong physical)
    {
        const ulong Golden = 0x9E3779B97F4A7C15;
        var (address, core, thread) = AddressSpace.Untranslate(physical);
        var (stripe, position) = Math.DivRem(address >> lineBits, stripeLines);
        ulong hash = stripe * Golden;
        hash = (hash ^ (hash >> 32)) * Golden;
        uint channel = ((uint)position + (ushort)(hash >> 32)) % channels, bank = (uint)((hash >> 48) * banksPerChannel >> 16);
        return (
            Turn(channel, (uint)core + ((uint)core / banksPerChannel), channels),
            Turn(bank, (uint)core + ((uint)thread * (banksPerChannel / 2)), banksPerChannel),
            (stripe * stripeLines << lineBits) + AddressSpace.Offset(core, thread) + 1);
    }

    // Returns when the last byte has crossed the bus.
    private long Transfer(uint channel, uint bankInChannel, ulong row, long cycle)
    {
        ref Bank bank = ref banks[(channel * banksPerChannel) + bankInChannel];
        long opening = bank.OpenRow == row ? 0 : bank.OpenRow == 0 ? activate : precharge + activate;
        bank.OpenRow = row;
        long start = bank.Busy.Book(cycle << FractionBits, opening + burst);
        return buses[channel].Book(start + opening + column, burst) + burst;
    }

    private struct Bank
    {
        /// <summary>The address of the open row's stripe plus one; 0 where none is open.</summary>
        public ulong OpenRow;
        public Timeline Busy;
    }

    private struct Usage
    {
        public long Reads;
        public long Writes;
        public long ReadCycles;
    }
}
