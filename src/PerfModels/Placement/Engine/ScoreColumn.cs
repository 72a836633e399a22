using System.Runtime.CompilerServices;

namespace PerfModels.Placement;

/// <summary>The verdict of every slot on one type and size of job, with the best rank in each block, so that a search skips most.</summary>
internal sealed class ScoreColumn
{
    private const int BlockSize = 32;

    private readonly Lock refreshing = new();
    private NodeTable? table;
    private Verdict[] verdicts = [];
    private (double Rank, int Slot)[] blockBest = [];
    private long version;

    private ReadOnlySpan<(ClusterNode Node, int Domain)> Slots => table is null ? [] : table.Slots;

    public ScoreColumn Forget()
    {
        Array.Fill(verdicts, Verdict.CannotRun(PlacementRefusal.None));
        Array.Fill(blockBest, (double.PositiveInfinity, 0));
        version = 0;
        return this;
    }

    /// <summary>Judges again the nodes that changed since the last call. Of the threads that ask at once, one does the work.</summary>
    public void Refresh(NodeTable nodes, PlacementJob job, Scorer scorer)
    {
        if (Volatile.Read(ref version) == nodes.Version) return;
        lock (refreshing)
        {
            table = nodes;
            if (nodes.Slots.Length > verdicts.Length) Grow(nodes.Slots.Length);
            for (var link = nodes.LastChanged; link is not null && link.Value.Version > version; link = link.Next)
            {
                var node = link.Value;
                int slot = node.FirstSlot;
                foreach (int domain in node.Type.Homes)
                    Set(slot++, node.IsRemoved ? Verdict.CannotRun(PlacementRefusal.None) : scorer.Judge(node.Mix, job, domain));
            }
            Volatile.Write(ref version, nodes.Version);
        }
    }

    /// <summary>The first slot of the lowest rank that takes the job, or the reasons of them all.</summary>
    public PlacementScore Best(PlacementJob job, Predicate<string>? where)
    {
        // As a rule the best slot for the job's type also passes the job's own filters, and no other need be read.
        var (rank, slot) = (double.PositiveInfinity, 0);
        foreach (var block in blockBest)
        {
            if (block.Rank < rank) (rank, slot) = block;
        }
        var best = double.IsFinite(rank) ? ScoreOf(slot, job, where) : default;
        return best.Fits || Top(job, new(ref best), where) > 0 ? best : new(job, node: null, 0, Verdict.CannotRun(Reasons(job, where)));
    }

    /// <summary>Writes the best nodes in order, each once, and returns how many.</summary>
    public int Top(PlacementJob job, Span<PlacementScore> best, Predicate<string>? where)
    {
        int count = 0;
        double toBeat = best.IsEmpty ? double.NegativeInfinity : double.PositiveInfinity;
        for (int block = 0; block < blockBest.Length; block++)
        {
            for (int slot = block * BlockSize; blockBest[block].Rank < toBeat && slot < (block + 1) * BlockSize; slot++)
            {
                if (verdicts[slot].Rank >= toBeat || ScoreOf(slot, job, where) is not { Fits: true } score) continue;
                count = Insert(score, best, count);
                if (count == best.Length) toBeat = best[^1].Verdict.Rank;
            }
        }
        return count;
    }

    private PlacementScore ScoreOf(int slot, PlacementJob job, Predicate<string>? where)
    {
        var (node, domain) = Slots[slot];
        return where?.Invoke(node.Name) == false ? default : new(job, node, domain, verdicts[slot].For(job, node.Mix, domain));
    }

    private PlacementRefusal Reasons(PlacementJob job, Predicate<string>? where)
    {
        var slots = Slots;
        var reasons = PlacementRefusal.None;
        for (int slot = 0; slot < slots.Length; slot++)
        {
            var (node, domain) = slots[slot];
            if (!node.IsRemoved && where?.Invoke(node.Name) != false) reasons |= verdicts[slot].For(job, node.Mix, domain).Refusal;
        }
        return reasons == PlacementRefusal.None ? PlacementRefusal.NoNodes : reasons;
    }

    // The new score takes the place of its node's other domain, or else a free place, or else that of the last.
    private static int Insert(in PlacementScore score, Span<PlacementScore> best, int count)
    {
        int at = score.DomainIndex == 0 ? count : 0;
        while (at < count && best[at].Target != score.Target) at++;
        if (at < count && best[at].Verdict.Rank <= score.Verdict.Rank) return count;
        if (at == count) (at, count) = count < best.Length ? (count, count + 1) : (count - 1, count);
        for (; at > 0 && best[at - 1].Verdict.Rank > score.Verdict.Rank; at--) best[at] = best[at - 1];
        best[at] = score;
        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Set(int slot, Verdict verdict)
    {
        ref var best = ref blockBest[slot / BlockSize];
        verdicts[slot] = verdict;
        if (verdict.Rank < best.Rank || (verdict.Rank == best.Rank && slot <= best.Slot)) best = (verdict.Rank, slot);
        else if (best.Slot == slot)
        {
            best.Rank = double.PositiveInfinity;
            for (int other = slot / BlockSize * BlockSize, end = other + BlockSize; other < end; other++)
            {
                if (verdicts[other].Rank < best.Rank) best = (verdicts[other].Rank, other);
            }
        }
    }

    private void Grow(int slots)
    {
        int oldBlocks = blockBest.Length, blocks = Math.Max((slots + BlockSize - 1) / BlockSize, oldBlocks + oldBlocks / 8);
        Array.Resize(ref verdicts, blocks * BlockSize);
        Array.Resize(ref blockBest, blocks);
        verdicts.AsSpan(oldBlocks * BlockSize).Fill(Verdict.CannotRun(PlacementRefusal.None));
        blockBest.AsSpan(oldBlocks).Fill((double.PositiveInfinity, 0));
    }
}
