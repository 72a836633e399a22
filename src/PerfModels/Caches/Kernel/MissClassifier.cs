using System.Runtime.InteropServices;

namespace PerfModels.Caches;

/// <summary>Why an access would miss, by the three Cs of Hill and Smith (1989).</summary>
internal enum MissCause
{
    Compulsory,
    Capacity,
    Conflict,
}

/// <summary>Shadows a cache with a fully associative LRU one of the same size, and remembers every line that it has seen.</summary>
/// <remarks>It hashes, where <see cref="CacheSets"/> would search all its lines on each access.</remarks>
internal sealed class MissClassifier(int capacity)
{
    private readonly Dictionary<ulong, LinkedListNode<ulong>?> seen = [];
    private readonly LinkedList<ulong> byRecency = [];

    /// <summary>Notes an access, and returns its cause should the real cache miss.</summary>
    public MissCause Access(ulong line, bool allocate)
    {
        ref LinkedListNode<ulong>? node = ref CollectionsMarshal.GetValueRefOrAddDefault(seen, line, out bool known);
        if (node is not null)
        {
            byRecency.Remove(node);
            byRecency.AddFirst(node);
            return MissCause.Conflict;
        }
        if (allocate)
        {
            node = byRecency.Count == capacity && byRecency.Last is { } last ? Evict(last) : new(line);
            node.Value = line;
            byRecency.AddFirst(node);
        }
        return known ? MissCause.Capacity : MissCause.Compulsory;
    }

    /// <summary>Forgets a line, so that its next miss is compulsory.</summary>
    public void Invalidate(ulong line)
    {
        if (seen.Remove(line, out var node) && node is not null) byRecency.Remove(node);
    }

    public void Clear()
    {
        seen.Clear();
        byRecency.Clear();
    }

    private LinkedListNode<ulong> Evict(LinkedListNode<ulong> node)
    {
        CollectionsMarshal.GetValueRefOrNullRef(seen, node.Value) = null;
        byRecency.Remove(node);
        return node;
    }
}
