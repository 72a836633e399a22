using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace PerfModels.Placement;

/// <summary>The nodes, a slot for each of their domains, and the cached scores of every slot for each type and size of job.</summary>
/// <remarks>Many threads may search it at once, but none while it changes.</remarks>
internal sealed class NodeTable(long maxCachedScores)
{
    private readonly List<(ClusterNode Node, int Domain)> slots = [];
    private readonly LinkedList<ClusterNode> newestFirst = [];
    private readonly ConcurrentDictionary<(string Type, int Cores), ScoreColumn> columns = [];
    private readonly HashSet<NodeType> nodeTypes = [];
    private readonly HashSet<string> profiled = [];
    private int removedSlots, columnCount;

    /// <summary>Counts the changes.</summary>
    public long Version { get; private set; }

    public ReadOnlySpan<(ClusterNode Node, int Domain)> Slots => CollectionsMarshal.AsSpan(slots);

    public LinkedListNode<ClusterNode>? LastChanged => newestFirst.First;

    public IEnumerable<ClusterNode> Nodes =>
        slots.Where((slot, index) => slot.Node.FirstSlot == index && !slot.Node.IsRemoved).Select(slot => slot.Node);

    public ClusterNode Add(string name, NodeMix mix)
    {
        if (nodeTypes.Add(mix.Type)) profiled.UnionWith(mix.Type.JobTypes.Concat(mix.Type.Power?.JobTypes ?? []));
        var node = new ClusterNode(this, name, mix);
        GiveSlots(node);
        Touch(node);
        if ((long)columnCount * slots.Count > maxCachedScores) ForgetScores();
        return node;
    }

    // A removed node keeps its slots until half of all are dead, so that one removal does not void every cached score.
    public void Remove(ClusterNode node)
    {
        node.IsRemoved = true;
        Touch(node);
        removedSlots += node.Type.Homes.Length;
        if (removedSlots <= slots.Count / 2) return;

        ClusterNode[] live = [.. Nodes];
        foreach (var dead in newestFirst.Where(one => one.IsRemoved).ToList()) newestFirst.Remove(dead.Link);
        slots.Clear();
        nodeTypes.IntersectWith(live.Select(one => one.Type));
        ForgetScores();
        removedSlots = 0;
        foreach (var one in live) GiveSlots(one);
    }

    public void Commit(ClusterNode node, NodeMix mix)
    {
        node.Mix.CopyFrom(mix).Settle();
        Touch(node);
    }

    /// <summary>Up-to-date scores of every slot for jobs like this one.</summary>
    public ScoreColumn ColumnFor(PlacementJob job, Scorer scorer)
    {
        // Types that no model knows all fare alike, so however many there are they share one column.
        var key = (profiled.Contains(job.Type) ? job.Type : "", job.Cores);
        if (!columns.TryGetValue(key, out var column)) column = AddColumn(key) ?? scorer.SpareColumn.Forget();
        column.Refresh(this, job, scorer);
        return column;
    }

    private ScoreColumn? AddColumn((string Type, int Cores) key)
    {
        lock (columns)
        {
            if (columns.TryGetValue(key, out var column)) return column;
            if ((columnCount + 1L) * Math.Max(slots.Count, 1) > maxCachedScores) return null;
            columnCount++;
            return columns[key] = new();
        }
    }

    private void ForgetScores()
    {
        columns.Clear();
        columnCount = 0;
    }

    private void GiveSlots(ClusterNode node)
    {
        node.FirstSlot = slots.Count;
        foreach (int domain in node.Type.Homes) slots.Add((node, domain));
    }

    private void Touch(ClusterNode node)
    {
        node.Version = ++Version;
        if (node.Link.List is not null) newestFirst.Remove(node.Link);
        newestFirst.AddFirst(node.Link);
    }
}
