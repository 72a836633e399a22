using PerfModels.ForkJoin;
using static PerfModels.ForkJoin.TaskFlow;
using static PerfModels.Tests.ForkJoin.Systems;

namespace PerfModels.Tests.ForkJoin;

public class LanguageTests
{
    private static readonly TaskClass OnTwoNodes = TaskClass.Closed("a", 2).Run("x", Steps.Serial(1)).Run("y", Steps.Serial(1));

    [Fact]
    public void AStepNeedsItsPartOfTheNode()
    {
        Expect.Refused<ArgumentException>(() => Closed(Cpu(2), Steps.Gpu(1, 32)), "class 'a'", "node 'n'", "no GPU");
        Expect.Refused<ArgumentException>(() => Closed(Cpu(0), Steps.Serial(1)), "no cores");
        Expect.Refused<ArgumentException>(() => Closed(new("n", 1, ioSpeed: 0), Steps.Io(1)), "no I/O device");
        Expect.Refused<ArgumentException>(() => Closed(Cpu(1), Steps.Branches([1, 1])), "no parallel queues");
        Expect.Refused<ArgumentException>(
            () => Closed(Cpu(1).WithParallelQueues(3), Steps.Branches([1, 1])), "2 branches", "3 parallel queues");
        Expect.Refused<ArgumentException>(() => Closed(new("server", 1), Steps.Serial(1)), "no node 'n'", "'server'");
    }

    [Fact]
    public void AFlowThatLeadsNowhereIsNamed()
    {
        Expect.Refused<ArgumentException>(() => Routed(Direct(Start, "x"), Direct("x", "y")), "leads nowhere after node 'y'");
        Expect.Refused<ArgumentException>(() => Routed(Direct(Start, "x"), Direct("x", "y"), Direct("y", "x")), "leads nowhere", "no path");
        Expect.Refused<ArgumentException>(() => Routed(Direct(Start, "x"), Direct("x", "z")), "'z'", "leads nowhere");
        Expect.Refused<ArgumentException>(() => Routed(Direct("x", "y"), Direct("y", End)), "no flow from '(start)'");
        Expect.Refused<ArgumentException>(
            () => Routed(Direct(Start, "x"), Direct("x", End), Direct("y", End)), "node 'y', but no flow to it");
        Expect.Refused<ArgumentException>(() => Routed(Direct(Start, "x"), Direct(Start, "y")), "two flows");
        Expect.Refused<ArgumentException>(
            () => Routed(Direct(Start, "x"), Direct("x", "y"), Probabilistic("y", ("x", 1), (End, 0))), "no path");
        Expect.Refused<ArgumentException>(() => RoundRobin("x"), "leads nowhere");
        Expect.Refused<ArgumentException>(() => Probabilistic("x", ("y", 0.5), (End, 0.4)), "is 0.9", "must be 1");
        Expect.Refused<ArgumentException>(() => ShortestQueue("x", "y", End), "has none");
        Expect.Refused<ArgumentException>(() => Direct(Start, End), "must visit a node");
    }

    [Fact]
    public void AnOverloadedOpenClassIsNamed()
    {
        Expect.Refused<ArgumentException>(() => Open(Cpu(4), Steps.Parallel(0.5, 4), 2.5), "'n.cpu' is overloaded", "class 'a'", "125%");
        Expect.Refused<ArgumentException>(() => Open(Cpu(4), Steps.Io(0.1), 10), "'n.io'", "100%");
        Expect.Refused<ArgumentException>(() => Open(Cpu(2).WithCoreSpeeds(1, 0.5), Steps.Serial(1), 1.5), "'n.cpu'", "150%");
        Expect.Refused<ArgumentException>(() => Open(Cpu(0).WithParallelQueues(2), Steps.Branches([0.1, 2]), 1), "'n.queue1'", "class 'a'");
    }

    [Fact]
    public void ShortestQueueRoutingIsOverloadedOnlyIfNoSplitCopes()
    {
        Expect.Refused<ArgumentException>(() => Pair(TaskClass.Open("a", 3.8), RoundRobin(Start, "x", "y"), speedOfY: 3), "'x.cpu'");
        Expect.Close([0.25, 0.75],
            [.. Pair(TaskClass.Open("a", 3.8), ShortestQueue(Start, "x", "y"), 3).Network.SubClasses.Select(sub => sub.Visits)], 1e-6);
        Expect.Refused<ArgumentException>(() => Pair(TaskClass.Open("a", 4.1), ShortestQueue(Start, "x", "y"), 3), "overloaded");
    }

    [Fact]
    public void BadValuesAreNamed()
    {
        Expect.Refused<ArgumentException>(() => Cpu(-1), "cores of node 'n' is -1");
        Expect.Refused<ArgumentException>(() => Cpu(2).WithCoreSpeeds(1, 0), "speeds[1] of node 'n'");
        Expect.Refused<ArgumentException>(() => Steps.Serial(double.NaN), "demand", "NaN");
        Expect.Refused<ArgumentException>(() => Steps.Parallel(1, 0), "threads", "is 0");
        Expect.Refused<ArgumentException>(() => Closed(Cpu(1), Steps.Serial(1e300)), "service time of a/n/0");
        Expect.Refused<ArgumentException>(() => Closed(Cpu(1), Steps.Serial(0)), "class 'a'", "demand above 0");
        Expect.Refused<ArgumentException>(() => new ForkJoinModel([Cpu(1)], [TaskClass.Closed("a", 1)]), "no workload");
        Expect.Refused<ArgumentException>(
            () => new ForkJoinModel([new("x", 1), new("y", 1)], [OnTwoNodes.Run("x", Steps.Io(1))]), "two workloads on node 'x'");
        Expect.Refused<ArgumentException>(() => Open(Cpu(1), Steps.Serial(1), 0.5).WithPopulation("a", 2), "is open");
        Expect.Refused<ArgumentException>(() => Closed(Cpu(1), Steps.Serial(1)).WithThreads("a", "n", 0, 2), "is Serial");
        var arrays = Enumerable.Range(0, 65).Select(i => new ComputeNode($"n{i}", 1).WithParallelQueues(1024));
        Expect.Refused<ArgumentException>(() => new ForkJoinModel(arrays, [OnTwoNodes]), "parallel queues of all nodes is 66560");
        Expect.Refused<ArgumentException>(() => TimeDistribution.Hyperexponential(0.5), "from 1 to 100");
        Expect.Refused<ArgumentException>(() => TimeDistribution.Empirical(), "mean of the samples");
    }

    [Fact]
    public void EachStepBecomesASubClassWhoseTimeIsDemandOverSpeed()
    {
        var node = new ComputeNode("n", 4, coreSpeed: 2, ioSpeed: 4).WithGpu(16, coreSpeed: 0.5);
        var network = Closed(node, Steps.Io(1).Serial(1).Parallel(3, 5).Gpu(1, 64)).Network;
        Assert.Equal([("n.cpu", 4), ("n.io", 1), ("n.gpu", 16)], network.Resources.Select(resource => (resource.Name, resource.Servers)));
        Assert.Equal(
            [("a/n/0", "n.io", 0.25), ("a/n/1", "n.cpu", 0.5), ("a/n/2", "n.cpu", 1.5), ("a/n/3", "n.gpu", 2)],
            network.SubClasses.Select(sub => (sub.Name, sub.Resource.Name, sub.ServiceTime)));
    }

    [Fact]
    public void ALoopMultipliesVisits() =>
        Expect.Close(
            [4, 3], [.. Routed(Direct(Start, "x"), Probabilistic("x", ("y", 0.75), (End, 0.25)), Direct("y", "x"))
                .Network.SubClasses.Select(sub => sub.Visits)]);

    [Fact]
    public void ChangesLeaveTheOriginalAlone()
    {
        var model = Closed(Cpu(2), Steps.Parallel(1, 4));
        var changed = model.WithPopulation("a", 5).WithThreads("a", "n", 0, 8).WithNode(model.Nodes[0].WithCores(16));
        Assert.Equal([(1, 2, 4, 1.0), (5, 16, 8, 0.5)], new[] { model, changed }.Select(each =>
            (each.Classes[0].Population, each.Nodes[0].Cores, each.Network.SubClasses[0].Step.Threads,
                each.Network.SubClasses[0].Step.Demand)));
    }

    [Fact]
    public void TheDiagramsShowForksJoinsSwitchesAndTheRegion()
    {
        var network = Closed(Cpu(2).WithGpu(4), Steps.Serial(1).Gpu(1, 8), thinkTime: 0.5).Network;
        Assert.Equal(
            """
            flowchart LR
              source0(["a, N = 1, Z = 0.5 s"])
              queue0["n.cpu, 2 servers, processor sharing"]
              queue1["n.io, 1 server, first come first served"]
              subgraph region_queue2["finite capacity region"]
                queue2["n.gpu, 4 servers, region admits one thread per core"]
              end
              fork1[/"fork 8"\]
              join1[\"join"/]
              source0 -->|"a/n/0"| queue0
              queue0 -->|"a/n/0 to a/n/1"| fork1
              fork1 -->|"a/n/1"| queue2
              queue2 -->|"a/n/1"| join1
              join1 -->|"a/n/1"| source0

            """,
            network.ToMermaid());
        Assert.Contains("subgraph cluster_queue2", network.ToDot(), StringComparison.Ordinal);
        Assert.Contains("queue0 -> fork1 [label=\"a/n/0 to a/n/1\"];", network.ToDot(), StringComparison.Ordinal);
    }

    [Fact]
    public void NamesStayTextInDiagrams()
    {
        var network = new ForkJoinModel([Cpu(1)], [TaskClass.Open("\"]\n<b>`%%{&\\", 0.5).Run("n", Steps.Serial(1))]).Network;
        Assert.Contains("\"#34;#93; #60;b#62;#96;#37;#37;#123;#38;#92;/n/0\"", network.ToMermaid(), StringComparison.Ordinal);
        Assert.Contains("label=\"\\\"] <b>`%%{&amp;\\\\/n/0\"", network.ToDot(), StringComparison.Ordinal);
    }

    private static ForkJoinModel Routed(params TaskFlow[] flows) =>
        new([new("x", 1), new("y", 1), new("z", 1)], [OnTwoNodes.WithFlows(flows)]);
}
