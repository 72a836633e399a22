using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PerfModels.Mva;

/// <summary>Exact MVA for several classes, with independent population vectors side by side in vector lanes.</summary>
/// <remarks>
/// Take the two largest classes, "lane" and "sweep". Vectors with the same sum of those two populations do not depend on each other, so
/// they share a row of lanes. There is one row for each population of the remaining classes, and each new sum overwrites the last one in
/// place. Memory is therefore that of the lattice without its largest class.
/// </remarks>
internal readonly ref struct MvaWavefront
{
    // Classes are taken four at a time, which keeps four independent sums in flight. Spare slots hold classes without jobs.
    private const int Group = 4, LaneSlot = 0, SweepSlot = 1, FirstRowSlot = 2;

    private readonly int stations, classes, slots, width;
    private readonly Span<int> classOfSlot, populations, jobs;
    private readonly Span<nint> strides, neighbors;
    private readonly Span<double> thinkTimes, demands;

    // 1 + the queue length, by row, station and lane.
    private readonly Span<double> found;

    private MvaWavefront(scoped in ClosedNetwork network, ReadOnlySpan<double> classDemands, MvaWorkspace workspace)
    {
        (stations, classes, slots) = (network.Stations, network.Classes, (int)Lanes.RoundUp(network.Classes, Group));
        var (laneClass, sweepClass) = LargestClasses(network);
        width = (int)Width(network.Populations[laneClass]);
        classOfSlot = workspace.Take<int>(classes);
        (classOfSlot[LaneSlot], classOfSlot[SweepSlot]) = (laneClass, sweepClass);
        for (int r = 0, slot = FirstRowSlot; r < classes; r++)
        {
            if (r != laneClass && r != sweepClass) classOfSlot[slot++] = r;
        }

        populations = workspace.TakeCleared<int>(slots);
        jobs = workspace.TakeCleared<int>(slots);
        strides = workspace.TakeCleared<nint>(slots);
        neighbors = workspace.TakeCleared<nint>(slots);
        thinkTimes = workspace.Take<double>(slots);
        thinkTimes.Fill(1);
        demands = workspace.TakeCleared<double>((long)slots * stations);
        long size = (long)stations * width;
        for (int slot = 0; slot < classes; slot++)
        {
            int r = classOfSlot[slot];
            (populations[slot], thinkTimes[slot]) = (checked((int)network.Populations[r]), network.ThinkTimes[r]);
            for (int k = 0; k < stations; k++) demands[DemandIndex(slot, k)] = classDemands[r * stations + k];
            if (slot < FirstRowSlot) continue;
            strides[slot] = (nint)size;
            size = checked(size * (populations[slot] + 1L));
        }

        // The first lane reads one place to its left, though with no weight.
        found = workspace.Take<double>(Lanes.Widest + size);
        found.Fill(1);
        found = found[Lanes.Widest..];
        neighbors[LaneSlot] = -1;
    }

    public static SolverCost Cost(in ClosedNetwork network)
    {
        var (laneClass, sweepClass) = LargestClasses(network);
        double laneJobs = network.Populations[laneClass], sweepJobs = network.Populations[sweepClass];
        double rows = network.LatticeSize / (laneJobs + 1) / (sweepJobs + 1);

        // Priced the same on every CPU, so that the choice of method does not depend on the machine.
        double blocks = Math.Max(network.LatticeSize, 4 * rows * (laneJobs + sweepJobs + 1));
        return new(
            blocks * Lanes.RoundUp(network.Classes, Group) * (network.Stations + 4),
            rows * Lanes.RoundUp(laneJobs + 1, laneJobs < 3 ? 1 : Lanes.Widest) * network.Stations * sizeof(double));
    }

    /// <summary>Fills <paramref name="found"/> with 1 + the queue that each class's arrival finds, indexed like the demands.</summary>
    public static void Solve(in ClosedNetwork network, ReadOnlySpan<double> demands, Span<double> found, in SolverContext context)
    {
        var wavefront = new MvaWavefront(network, demands, context.Workspace);
        int lanes = Lanes.For(wavefront.populations[LaneSlot] + 1);
        if (lanes == 1) wavefront.Sweep<OneLane>(context);
        else if (lanes == VectorLanes.Count) wavefront.Sweep<VectorLanes>(context);
        else wavefront.Sweep<EightLanes>(context);
        wavefront.ReadLastRow(found);
    }

    private static (int Lane, int Sweep) LargestClasses(in ClosedNetwork network) =>
        (network.LargestClass(except: network.LargestClass()), network.LargestClass());

    private static double Width(double laneJobs) => Lanes.RoundUp(laneJobs + 1, Lanes.For(laneJobs + 1));

    private int DemandIndex(int slot, int station) => (slot / Group * stations + station) * Group + slot % Group;

    // Solves every population vector but the full one, whose neighbours must stay in place to be read.
    private void Sweep<T>(in SolverContext context) where T : unmanaged, ILanes<T>
    {
        Span<T> counts = context.Workspace.TakeCleared<T>(slots);
        Span<T> queues = context.Workspace.Take<T>(stations);
        int rowSize = stations * width, lastSum = checked(populations[LaneSlot] + populations[SweepSlot]);
        for (int sum = 0; sum <= lastSum; sum++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            int first = Math.Max(0, sum - populations[SweepSlot]), last = Math.Min(sum, populations[LaneSlot]) / T.Count * T.Count;
            for (int row = 0; row < found.Length - (sum == lastSum ? rowSize : 0); row += rowSize)
            {
                // From right to left, because a lane needs the old value on its left. Lanes off the lattice compute harmless values.
                for (int lane = last; lane + T.Count > first; lane -= T.Count)
                {
                    counts[LaneSlot] = T.Of(lane) + T.Indices;
                    counts[SweepSlot] = T.Max(T.Of(sum) - counts[LaneSlot], default);
                    SolveBlock(ref found[row + lane], counts, queues);
                }
                NextRow(counts);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void NextRow<T>(Span<T> counts) where T : unmanaged, ILanes<T>
    {
        for (int slot = FirstRowSlot; slot < classes; slot++)
        {
            int count = jobs[slot] = jobs[slot] == populations[slot] ? 0 : jobs[slot] + 1;
            counts[slot] = T.Of(count);
            neighbors[slot] = count == 0 ? 0 : -strides[slot];
            if (count != 0) return;
        }
    }

    private void SolveBlock<T>(ref double block, Span<T> counts, Span<T> queues) where T : unmanaged, ILanes<T>
    {
        nint step = width, end = step * stations;
        for (int slot = 0; slot < slots; slot += Group)
        {
            ref double found0 = ref Unsafe.Add(ref block, neighbors[slot]), found1 = ref Unsafe.Add(ref block, neighbors[slot + 1]);
            ref double found2 = ref Unsafe.Add(ref block, neighbors[slot + 2]), found3 = ref Unsafe.Add(ref block, neighbors[slot + 3]);
            T cycle0 = T.Of(thinkTimes[slot]), cycle1 = T.Of(thinkTimes[slot + 1]);
            T cycle2 = T.Of(thinkTimes[slot + 2]), cycle3 = T.Of(thinkTimes[slot + 3]);
            ref double demand = ref demands[slot * stations];
            for (nint at = 0; at < end; at += step, demand = ref Unsafe.Add(ref demand, Group))
            {
                cycle0 = T.MultiplyAdd(T.Of(demand), Lanes.At<T>(ref found0, at), cycle0);
                cycle1 = T.MultiplyAdd(T.Of(Unsafe.Add(ref demand, 1)), Lanes.At<T>(ref found1, at), cycle1);
                cycle2 = T.MultiplyAdd(T.Of(Unsafe.Add(ref demand, 2)), Lanes.At<T>(ref found2, at), cycle2);
                cycle3 = T.MultiplyAdd(T.Of(Unsafe.Add(ref demand, 3)), Lanes.At<T>(ref found3, at), cycle3);
            }

            T x0 = counts[slot] / cycle0, x1 = counts[slot + 1] / cycle1, x2 = counts[slot + 2] / cycle2, x3 = counts[slot + 3] / cycle3;
            bool isFirst = slot == 0, isLast = slot + Group == slots;
            ref T partial = ref MemoryMarshal.GetReference(queues);
            demand = ref demands[slot * stations];
            for (nint at = 0; at < end; at += step, demand = ref Unsafe.Add(ref demand, Group), partial = ref Unsafe.Add(ref partial, 1))
            {
                T queue = isFirst ? T.Of(1) : partial;
                queue = T.MultiplyAdd(T.Of(demand) * Lanes.At<T>(ref found0, at), x0, queue);
                queue = T.MultiplyAdd(T.Of(Unsafe.Add(ref demand, 1)) * Lanes.At<T>(ref found1, at), x1, queue);
                queue = T.MultiplyAdd(T.Of(Unsafe.Add(ref demand, 2)) * Lanes.At<T>(ref found2, at), x2, queue);
                queue = T.MultiplyAdd(T.Of(Unsafe.Add(ref demand, 3)) * Lanes.At<T>(ref found3, at), x3, queue);
                if (isLast) Lanes.At<T>(ref block, at) = queue;
                else partial = queue;
            }
        }
    }

    private void ReadLastRow(Span<double> result)
    {
        int full = found.Length - stations * width + populations[LaneSlot];
        for (int slot = 0; slot < classes; slot++)
        {
            int neighbor = full - (slot == LaneSlot ? 1 : (int)strides[slot]);
            for (int k = 0; k < stations; k++) result[classOfSlot[slot] * stations + k] = found[neighbor + k * width];
        }
    }
}
