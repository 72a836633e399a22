using System.Runtime.InteropServices;

namespace PerfModels.Caches;

/// <summary>Counts accesses by stack distance: how many other lines were used since the last access to the same line.</summary>
/// <remarks>
/// After Bennett and Kruskal (1975): each line marks the time of its latest access, and a Fenwick tree counts the marks after a time.
/// When the times run out they are renumbered, so memory follows the distinct lines and not the length of the trace.
/// </remarks>
internal sealed class LruStack(int maxLines)
{
    private const int FewestTimes = 1024;

    private readonly Dictionary<ulong, int> latest = [];
    private readonly List<long> byDistance = [];
    private int[] marks = new int[FewestTimes];
    private int now;
    private ulong top = CacheSets.Empty;

    public void Access(ulong line)
    {
        if (line == top)
        {
            byDistance[0]++;
            return;
        }
        top = line;
        if (now == marks.Length - 1) Renumber();
        ref int time = ref CollectionsMarshal.GetValueRefOrAddDefault(latest, line, out bool known);
        if (known)
        {
            byDistance[latest.Count - MarksUpTo(time)]++;
            Mark(time, -1);
        }
        else if (latest.Count <= maxLines)
        {
            byDistance.Add(0);
        }
        else
        {
            throw new LimitExceededException(
                "or more distinct lines", latest.Count, maxLines, "Simulate the sizes that matter, or raise maxLines.");
        }
        Mark(time = ++now, +1);
    }

    /// <summary>The misses of caches of 0, 1, 2... lines, ending with the first size at which only first accesses miss.</summary>
    public long[] MissesByLines()
    {
        var misses = new long[byDistance.FindLastIndex(count => count > 0) + 2];
        misses[^1] = latest.Count;
        for (int lines = misses.Length - 2; lines >= 0; lines--) misses[lines] = misses[lines + 1] + byDistance[lines];
        return misses;
    }

    private int MarksUpTo(int time)
    {
        int count = 0;
        for (; time > 0; time &= time - 1) count += marks[time];
        return count;
    }

    private void Mark(int time, int change)
    {
        for (; time < marks.Length; time += time & -time) marks[time] += change;
    }

    private void Renumber()
    {
        foreach (var (line, time) in latest) CollectionsMarshal.GetValueRefOrNullRef(latest, line) = MarksUpTo(time);
        now = latest.Count;
        if (marks.Length < 2 * now) marks = new int[3 * now];

        // Node t of the tree covers the times above t with its lowest bit cleared, up to t. Times 1 to now are marked.
        for (int time = 1; time < marks.Length; time++) marks[time] = Math.Max(Math.Min(time, now) - (time & (time - 1)), 0);
    }
}
