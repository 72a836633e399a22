using PerfModels.Caches;

namespace PerfModels.FollowerCore;

/// <summary>A core's way into its second level. Main cores and followers have the same one, and so the same limits.</summary>
internal sealed class CorePort(CoreDesign design, Cache secondLevel, int core)
{
    private readonly EntryPool missRegisters = new(design.MissRegisters);
    private readonly EntryPool writeBuffers = new(design.WriteBuffers);

    public int Core => core;

    /// <summary>The first cycle from <paramref name="cycle"/> on in which such a request can go.</summary>
    public long Earliest(RequestKind kind, long cycle) =>
        Math.Max(cycle, (kind == RequestKind.Write ? writeBuffers : missRegisters).NextFree);

    /// <summary>Makes a request in this core's address space, at a cycle that <see cref="Earliest"/> allows.</summary>
    /// <returns>When the data arrives; for a write, the cycle given.</returns>
    public long Issue(in CoreRequest request, long cycle)
    {
        ulong first = request.Address + AddressSpace.Offset(core, request.Thread), last = first + (uint)request.Size - 1;
        if (request.Kind == RequestKind.Write)
        {
            writeBuffers.Hold(secondLevel.Access(AccessKind.Write, first, last, core, cycle));
            return cycle;
        }
        long done =
            secondLevel.Access(request.Kind == RequestKind.Instruction ? AccessKind.Fetch : AccessKind.Read, first, last, core, cycle);
        missRegisters.Hold(done);
        return done;
    }
}
