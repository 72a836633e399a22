namespace PerfModels.Caches;

/// <summary>LRU and FIFO for any number of ways, and for partitions. The ways of a set form a ring in order of age.</summary>
/// <remarks>The youngest way precedes the oldest. A fill therefore only moves the mark of the oldest on by one.</remarks>
internal sealed class AgeRing : Replacer
{
    private readonly Link[] links;
    private readonly ushort[] oldest;
    private readonly bool hitsRenew;

    public AgeRing(CacheSets sets, bool hitsRenew)
        : base(sets)
    {
        (links, oldest, this.hitsRenew) = (GC.AllocateUninitializedArray<Link>(sets.Count * Ways), new ushort[sets.Count], hitsRenew);
        Clear();
    }

    public override void Hit(int set, int way)
    {
        if (hitsRenew) MakeYoungest(set, way);
    }

    public override int Fill(int set, ulong mask)
    {
        // Without partitions, empty ways are the oldest.
        int way = mask == AnyWay ? -1 : FindEmpty(set, mask);
        if (way < 0) way = oldest[set];
        while (!Allows(mask, way)) way = Younger(set, way);
        MakeYoungest(set, way);
        return way;
    }

    public override void Emptied(int set, int way)
    {
        MakeYoungest(set, way);
        oldest[set] = (ushort)way;
    }

    public override int Oldest(int set) => oldest[set];

    public override int Younger(int set, int way) => links[(set * Ways) + way].Younger;

    public override void Clear()
    {
        Array.Clear(oldest);
        for (int way = 0; way < Ways; way++)
            links[way] = new() { Older = (ushort)((way + Ways - 1) % Ways), Younger = (ushort)((way + 1) % Ways) };
        for (int done = Ways; done < links.Length; done *= 2) Array.Copy(links, 0, links, done, Math.Min(done, links.Length - done));
    }

    private void MakeYoungest(int set, int way)
    {
        Link[] ring = links;
        int start = set * Ways;
        ref ushort first = ref oldest[set];
        ref Link moved = ref ring[start + way];
        if (way == first)
        {
            first = moved.Younger;
            return;
        }
        ring[start + moved.Older].Younger = moved.Younger;
        ring[start + moved.Younger].Older = moved.Older;
        ref Link after = ref ring[start + first];
        (moved.Older, moved.Younger) = (after.Older, first);
        ring[start + after.Older].Younger = (ushort)way;
        after.Older = (ushort)way;
    }

    private struct Link
    {
        public ushort Older;
        public ushort Younger;
    }
}
