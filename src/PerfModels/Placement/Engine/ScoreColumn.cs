namespace PerfModels.Placement;

/// <summary>The verdict of every slot on one type and size of job, with the best rank in each block, so that a search skips most.</summary>
internal sealed class ScoreColumn
{
    private const int BlockSize = 32;

    private readonly Lock refreshing = new();
    private NodeTable? table;
    private Verdict[] verdicts = [];
    private double[] blockBest = [];
    private long version;

    private ReadOnlySpan<(ClusterNode Node, int Domain)> Slots => table is null ? [] : table.Slots;

    public ScoreColumn Forget()
    {
        Array.Fill(verdicts, Verdict.CannotRun(PlacementRefusal.None));
        Array.Fill(blockBest, double.PositiveInfinity);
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

    /// <summary>Writes the best nodes in order, each once, and returns how many.</summary>
    public int Top(PlacementJob job, Span<PlacementScore> best, Predicate<string>? where)
    {
        var slots = Slots;
        int count = 0;
        double toBeat = best.IsEmpty ? double.NegativeInfinity : double.PositiveInfinity;
        for (int block = 0; block < blockBest.Length; block++)
        {
            for (int slot = block * BlockSize; blockBest[block] < toBeat && slot < (block + 1) * BlockSize; slot++)
            {
                if (verdicts[slot].Rank >= toBeat) continue;
                var (node, domain) = slots[slot];
                var verdict = verdicts[slot].For(job, node.Mix, domain);
                if (verdict.Refusal != PlacementRefusal.None || where?.Invoke(node.Name) == false) continue;
                count = Insert(new(job, node, domain, verdict), best, count);
                if (count == best.Length) toBeat = best[^1].Verdict.Rank;
            }
        }
        return count;
    }

    /// <summary>Every reason for which some slot refuses the job.</summary>
    public PlacementRefusal Reasons(PlacementJob job, Predicate<string>? where)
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

    private void Set(int slot, in Verdict verdict)
    {
        ref double least = ref blockBest[slot / BlockSize];
        bool wasLeast = verdicts[slot].Rank == least;
        verdicts[slot] = verdict;
        if (verdict.Rank <= least) least = verdict.Rank;
        else if (wasLeast)
        {
            least = double.PositiveInfinity;
            foreach (ref var other in verdicts.AsSpan(slot / BlockSize * BlockSize, BlockSize)) least = double.MinNative(least, other.Rank);
        }
    }

    private void Grow(int slots)
    {
        int oldBlocks = blockBest.Length, blocks = Math.Max((slots + BlockSize - 1) / BlockSize, oldBlocks + oldBlocks / 8);
        Array.Resize(ref verdicts, blocks * BlockSize);
        Array.Resize(ref blockBest, blocks);
        verdicts.AsSpan(oldBlocks * BlockSize).Fill(Verdict.CannotRun(PlacementRefusal.None));
        blockBest.AsSpan(oldBlocks).Fill(double.PositiveInfinity);
    }
}
