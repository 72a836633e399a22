using System.Globalization;
using System.Text;

namespace PerfModels.ForkJoin;

/// <summary>
/// A network as boxes and arrows, in the manner of the paper's Figures 4 and 11. An arrow is labelled with its sub-class.
/// </summary>
internal sealed class NetworkDiagram
{
    private readonly ForkJoinNetwork network;
    private readonly List<(string Id, string Label, Shape Shape)> boxes = [];
    private readonly List<(string From, string To, string Label)> arrows = [];

    public NetworkDiagram(ForkJoinNetwork network)
    {
        this.network = network;

        // A layout starts from the first box, so the sources come first.
        for (int r = 0; r < network.Classes.Length; r++) AddClass(r);
        foreach (var resource in network.Resources.Where(resource => resource.Kind != ForkJoinResourceKind.ParallelQueues))
        {
            string label =
                Invariant($"{resource.Name}, {resource.Servers} server{(resource.Servers == 1 ? "" : "s")}, {resource.Description}");
            boxes.Add((QueueId(resource.Index), label, resource.Kind == ForkJoinResourceKind.Gpu ? Shape.QueueInRegion : Shape.Queue));
        }
        foreach (var sub in network.SubClasses.Where(sub => sub.ServiceTime > 0)) AddStep(sub);
    }

    private enum Shape { Terminal, Queue, QueueInRegion, Fork, Join }

    public string ToMermaid()
    {
        var text = new StringBuilder("flowchart LR\n");
        foreach (var (id, label, shape) in boxes)
        {
            var (open, close) =
                shape switch { Shape.Terminal => ("([", "])"), Shape.Fork => ("[/", "\\]"), Shape.Join => ("[\\", "/]"), _ => ("[", "]") };
            string box = $"{id}{open}{MermaidText(label)}{close}";
            text.Append(
                shape == Shape.QueueInRegion ? $"  subgraph region_{id}[\"finite capacity region\"]\n    {box}\n  end\n" : $"  {box}\n");
        }
        foreach (var (from, to, label) in arrows) text.Append(CultureInfo.InvariantCulture, $"  {from} -->|{MermaidText(label)}| {to}\n");
        return text.ToString();
    }

    public string ToDot()
    {
        var text = new StringBuilder("digraph network {\n  rankdir=LR;\n");
        foreach (var (id, label, shape) in boxes)
        {
            string outline =
                shape switch { Shape.Terminal => "ellipse", Shape.Fork => "trapezium", Shape.Join => "invtrapezium", _ => "box" };
            string box = $"{id} [shape={outline}, label={DotText(label)}];";
            text.Append(
                shape == Shape.QueueInRegion ? $"  subgraph cluster_{id} {{ label=\"finite capacity region\"; {box} }}\n" : $"  {box}\n");
        }
        foreach (var (from, to, label) in arrows)
            text.Append(CultureInfo.InvariantCulture, $"  {from} -> {to} [label={DotText(label)}];\n");
        return text.Append("}\n").ToString();
    }

    private void AddClass(int index)
    {
        var owner = network.Classes[index];
        string source = owner.IsOpen
            ? Invariant($"{owner.ArrivalRate:G5} arrivals/s")
            : Invariant($"N = {owner.Population}, Z = {owner.ThinkTime:G5} s");
        boxes.Add((StartId(index), $"{owner.Name}, {source}", Shape.Terminal));
        if (owner.IsOpen) boxes.Add((EndId(index), $"{owner.Name}, departure", Shape.Terminal));
        AddSwitch(StartId(index), network.Entries[index], index);
    }

    private void AddStep(SubClass sub)
    {
        string last = QueueId(sub.Resource.Index);
        if (Forks(sub))
        {
            last = Invariant($"join{sub.Index}");
            boxes.Add((EntryId(sub), Invariant($"fork {sub.Threads}"), Shape.Fork));
            boxes.Add((last, "join", Shape.Join));
            var queues = sub.Step.Kind == StepKind.Branches
                ? sub.Step.BranchDemands.Index().Where(branch => branch.Item > 0).Select(branch => sub.Resource.Index + 1 + branch.Index)
                : [sub.Resource.Index];
            foreach (string queue in queues.Select(QueueId)) arrows.AddRange((EntryId(sub), queue, sub.Name), (queue, last, sub.Name));
        }
        AddSwitch(last, sub.Exit, sub.ClassIndex, sub);
    }

    private void AddSwitch(string from, Router router, int classIndex, SubClass? leaving = null)
    {
        foreach (var (target, probability) in router.Targets.Zip(router.Probabilities))
        {
            var next = target == Router.End ? null : network.SubClasses[target];
            string choice = router.Targets.Length == 1 ? "" : router.Policy switch
            {
                RoutingPolicy.RoundRobin => " (round robin)",
                RoutingPolicy.ShortestQueue => " (shortest queue)",
                _ => Invariant($" (p = {probability:G4})"),
            };
            string label = string.Join(" to ", new[] { leaving?.Name, next?.Name }.OfType<string>());
            arrows.Add((from, next is null ? EndId(classIndex) : EntryId(next), label + choice));
        }
    }

    private static bool Forks(SubClass sub) => sub.Threads > 1 || sub.Step.Kind == StepKind.Branches;

    private static string EntryId(SubClass sub) => Forks(sub) ? Invariant($"fork{sub.Index}") : QueueId(sub.Resource.Index);

    private static string QueueId(int resource) => Invariant($"queue{resource}");

    private static string StartId(int classIndex) => Invariant($"source{classIndex}");

    private string EndId(int classIndex) => network.Classes[classIndex].IsOpen ? Invariant($"sink{classIndex}") : StartId(classIndex);

    // Mermaid reads HTML, Markdown and directives inside labels, so any ASCII character that might mean something becomes an entity.
    private static string MermaidText(string text) =>
        Quote(text, c => char.IsAsciiLetterOrDigit(c) || c > 127 || " .,/=()-".Contains(c) ? c.ToString() : Invariant($"#{(int)c};"));

    private static string DotText(string text) => Quote(text, c => c switch { '"' or '\\' => $"\\{c}", '&' => "&amp;", _ => c.ToString() });

    private static string Quote(string text, Func<char, string> escape) =>
        $"\"{string.Concat(text.Select(c => char.IsControl(c) || char.IsWhiteSpace(c) ? " " : escape(c)))}\"";
}
