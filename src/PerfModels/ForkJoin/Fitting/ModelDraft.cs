namespace PerfModels.ForkJoin;

/// <summary>A model whose parts can be replaced one by one, and which is checked only once they all have been.</summary>
internal sealed class ModelDraft(ForkJoinModel model)
{
    private readonly ComputeNode[] nodes = [.. model.Nodes];
    private readonly TaskClass[] classes = [.. model.Classes];

    public ref ComputeNode Node(string node) => ref nodes[model.NodeNames.IndexOf(node)];

    public ref TaskClass Class(string jobClass) => ref classes[model.ClassNames.IndexOf(jobClass)];

    public ForkJoinModel Build() => new(nodes, classes);
}
