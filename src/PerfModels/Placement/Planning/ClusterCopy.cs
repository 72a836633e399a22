namespace PerfModels.Placement;

/// <summary>The nodes as they stood when planning began. Nothing changes these mixes.</summary>
internal sealed class ClusterCopy
{
    public ClusterCopy(NodeTable table)
    {
        (Owner, Nodes) = (table, [.. table.Nodes]);
        Versions = [.. Nodes.Select(node => node.Version)];
        Mixes = [.. Nodes.Select(node => node.Mix.Clone())];
    }

    public NodeTable Owner { get; }

    public ClusterNode[] Nodes { get; }

    public long[] Versions { get; }

    public NodeMix[] Mixes { get; }

    public ClusterSnapshot Describe(NodeMix[] mixes) => new([.. Nodes.Zip(mixes, (node, mix) => (node.Name, mix))]);
}
