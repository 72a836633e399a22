using PerfModels.Caches;

namespace PerfModels.FollowerCore;

/// <summary>
/// Everything below the first-level caches, followers included, for a core model of your own to drive. Use it on one thread at a time.
/// </summary>
/// <remarks>
/// Send each first-level miss and write-back of a main core, and use the returned cycle in your model. The built-in core does the same.
/// Send in the order of cycles, over all main cores, as far as you can: a late request queues by its own cycle, but meets the caches
/// as they are. Nothing is allocated after construction, unless a level classifies its misses.
/// </remarks>
public sealed class FollowerSystem
{
    /// <summary>The latest cycle that a request can have: about a day at 3 GHz.</summary>
    internal const long LastCycle = 1L << 48;

    private readonly CacheTree caches;
    private readonly Dram dram;
    private readonly int lastLevel;
    private readonly CorePort[] mainPorts;
    private readonly FollowerBuffer[] buffers;

    // By core number; null for a main core.
    private readonly Follower?[] followers;
    private readonly Agenda agenda;

    /// <summary>Builds empty caches and idle memory.</summary>
    /// <param name="design">The machine. Its first-level caches are left out: they are part of your core.</param>
    /// <param name="groups">The followers of each main core. Cores are numbered in this order: a main core, then its followers.</param>
    public FollowerSystem(MulticoreDesign design, IEnumerable<FollowerGroup> groups)
    {
        ArgumentNullException.ThrowIfNull(design);
        var all = Require.Items(groups);
        long cores = all.Sum(group => 1L + group.Count);
        Cores = cores <= AddressSpace.MaxCores
            ? (int)cores
            : throw new ArgumentException(
                Invariant($"There are {cores} cores; a simulation can have {AddressSpace.MaxCores}."), nameof(groups));

        lastLevel = design.Caches.Levels.Length - 1;
        dram = new(design.Dram, design.Core.Frequency, design.Caches.Levels[lastLevel].LineBytes, Cores);
        caches = new(design.Caches, Cores, dram, MulticoreDesign.FirstLevels);
        (mainPorts, buffers, followers, agenda) =
            (new CorePort[all.Length], new FollowerBuffer[all.Length], new Follower[Cores], new(Cores));
        for (int main = 0, core = 0; main < all.Length; main++)
        {
            mainPorts[main] = PortOf(core++);
            buffers[main] = new(all[main]);
            foreach (int delay in all[main].Delays) followers[core] = new(PortOf(core++), buffers[main], delay);
        }

        CorePort PortOf(int core) => new(design.Core, caches[MulticoreDesign.FirstLevels, core], core);
    }

    /// <summary>The number of cores, main and following.</summary>
    public int Cores { get; }

    /// <summary>
    /// How many requests had to wait because a follower's buffer was full. Such waits slow a main core as no real core is slowed.
    /// </summary>
    public long BufferStalls { get; private set; }

    /// <summary>Lets the followers catch up, makes a main core's request, and queues it for that core's followers.</summary>
    /// <param name="mainCore">The index of the main core's group.</param>
    /// <param name="request">The request. It waits for one of the core's miss registers or write buffers.</param>
    /// <returns>The cycle in which the data arrives; for a write, the cycle in which it gets a write buffer.</returns>
    public long Send(int mainCore, CoreRequest request)
    {
        Require.InRange(mainCore, 0, mainPorts.Length - 1);
        Require.Defined(request.Kind);
        Require.InRange(request.Thread, 0, 1);
        Require.InRange(request.Size, 1, TraceRecord.MaxSize);
        _ = new TraceRecord(AccessKind.Read, AddressSpace.Check(request.Address), request.Size);
        return Send(mainCore, request, out _);
    }

    /// <summary>Lets the followers replay all that is left in their buffers. Call it when the main cores have ended.</summary>
    public void Drain() => AdvanceFollowers(Agenda.Never - 1);

    /// <summary>What a core, main or following, has asked of the caches and of memory so far.</summary>
    /// <param name="core">The core's number.</param>
    public CoreTraffic TrafficOf(int core) =>
        dram.TrafficOf(Require.InRange(core, 0, Cores - 1)) with
        {
            L2Requests = caches[MulticoreDesign.FirstLevels, core].CountsOf(core).Accesses,
            LlcRequests = caches[lastLevel, core].CountsOf(core).Accesses,
        };

    internal CorePort PortOf(int mainCore) => mainPorts[mainCore];

    internal long Send(int mainCore, in CoreRequest request, out long issued)
    {
        if (request.Cycle is < 0 or > LastCycle)
            throw Require.OutOfRange(nameof(request), of: null, request.Cycle, "at a cycle from 0 to 2^48");
        CorePort port = mainPorts[mainCore];
        FollowerBuffer buffer = buffers[mainCore];
        issued = port.Earliest(request.Kind, request.Cycle);
        AdvanceFollowers(issued);
        if (buffer.Followers > 0)
        {
            if (buffer.IsFull) issued = WaitForRoom(buffer, issued);
            buffer.Add(request with { Cycle = issued });
            WakeFollowers(port.Core, buffer);
        }
        return port.Issue(request, issued);
    }

    private void WakeFollowers(int mainCore, FollowerBuffer buffer)
    {
        for (int core = mainCore + 1; core <= mainCore + buffer.Followers; core++)
        {
            if (followers[core] is { Backlog: 1 } woken) agenda.Set(core, woken.NextCycle());
        }
    }

    private long WaitForRoom(FollowerBuffer buffer, long cycle)
    {
        BufferStalls++;
        while (buffer.IsFull)
        {
            cycle = Math.Max(cycle, agenda.FirstCycle);
            AdvanceFollowers(cycle);
        }
        return cycle;
    }

    private void AdvanceFollowers(long cycle)
    {
        while (agenda.FirstCycle <= cycle && followers[agenda.FirstCore] is Follower follower)
        {
            follower.Replay(agenda.FirstCycle);
            agenda.Set(agenda.FirstCore, follower.NextCycle());
        }
    }
}
