namespace PerfModels.FollowerCore;

/// <summary>A fixed number of entries that are each held for a while: miss registers, write buffers, or a write queue.</summary>
internal sealed class EntryPool(int entries)
{
    // When each entry comes free, as a ring in rising order. Releases come nearly in order, so an insertion moves few of them.
    private readonly long[] releases = new long[entries];
    private int first;

    /// <summary>The earliest time at which an entry is free.</summary>
    public long NextFree => releases[first];

    /// <summary>Takes that entry, and holds it until <paramref name="release"/>.</summary>
    public void Hold(long release)
    {
        long[] ring = releases;
        int place = first;
        first = place + 1 == ring.Length ? 0 : place + 1;
        while (place != first)
        {
            int before = (place == 0 ? ring.Length : place) - 1;
            if (ring[before] <= release) break;
            ring[place] = ring[before];
            place = before;
        }
        ring[place] = release;
    }
}
