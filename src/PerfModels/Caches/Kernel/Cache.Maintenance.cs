namespace PerfModels.Caches;

// Copying back and invalidating, which traces do rarely.
internal sealed partial class Cache
{
    /// <summary>Applies a copy-back or an invalidation to this cache alone.</summary>
    public void Maintain(in TraceRecord record, int core)
    {
        if (record.Size > 0)
        {
            for (ulong line = record.Address >> LineBits; line <= record.LastAddress >> LineBits; line++)
                MaintainLine(record.Kind, line, core);
        }
        else if (record.Kind == AccessKind.CopyBack)
        {
            CopyAllBack(core);
        }
        else
        {
            InvalidateAll();
        }
    }

    /// <summary>Returns the contents and every policy to their first state.</summary>
    public void Clear()
    {
        InvalidateAll();
        replacer.Clear();
        foreach (StrideDetector detector in strides) detector.Clear();
    }

    private void MaintainLine(AccessKind kind, ulong line, int core)
    {
        int set = sets.SetOf(line), slot = sets.Find(set, line);
        if (kind == AccessKind.Invalidate) classifier?.Invalidate(line);
        if (slot < 0) return;
        if (kind == AccessKind.CopyBack)
        {
            CopyBack(slot, core);
            return;
        }
        (sets[slot], states[slot]) = (CacheSets.Empty, LineState.Clean);
        replacer.Emptied(set, slot - (set * sets.Ways));
        Remember(line, LineState.Clean, repeats: false);
    }

    // In Dinero IV's order, which decides what the next level evicts.
    private void CopyAllBack(int core)
    {
        for (int set = sets.Count - 1; set >= 0; set--)
        {
            for (int i = 0, way = replacer.Oldest(set); i < sets.Ways; i++, way = replacer.Younger(set, way))
                CopyBack((set * sets.Ways) + way, core);
        }
    }

    private void CopyBack(int slot, int core)
    {
        if (states[slot] != LineState.Dirty) return;
        WriteBack(slot, core, time: 0);
        states[slot] = LineState.Clean;
        Remember(sets[slot], LineState.Clean, repeats: false);
    }

    private void InvalidateAll()
    {
        sets.Clear();
        Array.Clear(states);
        classifier?.Clear();
        if (!hitsRepeat) return;
        Readable.Clear();
        Writable.Clear();
    }
}
