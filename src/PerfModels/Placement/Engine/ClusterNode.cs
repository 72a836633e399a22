namespace PerfModels.Placement;

/// <summary>A node in a <see cref="NodeTable"/>, which alone changes it.</summary>
internal sealed class ClusterNode
{
    public ClusterNode(NodeTable owner, string name, NodeMix mix) =>
        (Owner, Name, Type, Mix, Link) = (owner, name, mix.Type, mix, new(this));

    public NodeTable Owner { get; }

    public string Name { get; }

    public NodeType Type { get; }

    public NodeMix Mix { get; }

    /// <summary>Its entry in the table's list of nodes by their last change.</summary>
    public LinkedListNode<ClusterNode> Link { get; }

    /// <summary>The table's version when the node last changed.</summary>
    public long Version { get; set; }

    /// <summary>The slot of its first domain with cores; the others follow.</summary>
    public int FirstSlot { get; set; }

    public bool IsRemoved { get; set; }
}
