using PerfModels.Mva;
using PerfModels.Numa;
using PerfModels.Numerics;

namespace PerfModels.Tests.Numa;

public class ContentionModelTests
{
    // Two of these on one memory queue take 6 + 4 · (1 + 0.4) = 11.6 s.
    private static readonly JobDemands Job = new(core: 6, memory: 4);

    private static GroupPrediction Predict(MachineTopology machine, int jobs, JobLayout? layout = null, JobDemands? demands = null) =>
        new ContentionModel(machine, [new("job", demands ?? Job, jobs, layout)]).Predict().Group();

    [Theory]
    [InlineData(ContentionMethod.Layered)]
    [InlineData(ContentionMethod.AsPrinted)]
    [InlineData(ContentionMethod.NoContention)]
    public void JobsThatNeedNoCoreAllQueueAtTheDisk(ContentionMethod method) =>
        Expect.Close(5, new ContentionModel(cores: 2, new(core: 0, memory: 0, disk: 1), jobs: 5).Predict(method).Group().Time);

    [Fact]
    public void TheTimeIsSplitByCause()
    {
        var (computing, memory, forMemory, forCore, inputOutput, delay) =
            new ContentionModel(cores: 2, Job, jobs: 3).Predict().Group().Breakdown;
        Expect.Close([6, 4, 1.6, 5.8, 0, 0], [computing, memory, forMemory, forCore, inputOutput, delay]);
    }

    [Fact]
    public void EachDiskHasItsOwnQueue()
    {
        var demands = new JobDemands(core: 4, memory: 0, delay: 1).WithDisk("sda", 2).WithDisk("sdb", 3);
        var prediction = new ContentionModel(cores: 2, demands, jobs: 2).Predict();
        Expect.Close(2 * 1.2 + 3 * 1.3, prediction.Group().Breakdown.InputOutput);
        Expect.Close(2 * 3 / 11.3, prediction.Resources.Single(resource => resource.Name == "sdb").Utilization);
    }

    [Fact]
    public void JobsSpreadOverDomainsUnlessPacked()
    {
        var machine = MachineTopology.Symmetric(domains: 2, coresPerDomain: 2);
        Expect.Close(10, Predict(machine, 2).Time);
        Expect.Close(11.6, Predict(machine, 2, new() { Packed = true }).Time);
        Expect.Close(11.6, Predict(machine, 2, new() { Domains = [1] }).Time);
        Assert.Equal([(0, 500_000), (1, 499_999)], Predict(machine, 999_999).Places.Select(place => (place.Domain, place.Count)));
    }

    [Fact]
    public void JobsAddTheirThroughputsAndThreadsWaitForTheFullestDomain()
    {
        var machine = MachineTopology.Symmetric(domains: 2, coresPerDomain: 2);
        Expect.Close(2 / 11.6 + 1 / 10.0, Predict(machine, 3).Throughput);
        var program = Predict(machine, 3, new() { AreThreads = true });
        Expect.Close([11.6 / 3, 1.16, 3 / 11.6], [program.Time, program.Slowdown, program.Throughput]);
    }

    [Fact]
    public void RemotePagesCostTheirDistance()
    {
        var machine = MachineTopology.Symmetric(domains: 2, coresPerDomain: 2, remoteDistance: 30);
        Expect.Close(6 + 2 + 6, Predict(machine, 1, new() { Pages = PagePolicy.Interleaved }).Time);
        Expect.Close(6 + 12, Predict(machine, 1, new() { Domains = [0], Pages = PagePolicy.Shares((1, 1)) }).Time);
    }

    [Fact]
    public void ATopologyCanExpressThePapersTwoQueues()
    {
        // K_N = K_T = 4, so that 4 s of local accesses become 3.2 s at each queue.
        var machine = new MachineTopology([new(0, 12), new(1, 0)], new double[,] { { 10, 40 }, { 40, 10 } });
        var split = new JobDemands(core: 6, memory: 6.4).WithMemorySplit(4, 4);
        Expect.Close(
            new ContentionModel(12, split, 9).Predict().Group().Time,
            Predict(machine, 9, new() { Pages = PagePolicy.Shares((0, 0.8), (1, 0.2)) }).Time);
    }

    [Fact]
    public void DomainsMayLackCoresOrMemory()
    {
        var machine = new MachineTopology(
            [new(8, cores: 1, memoryBytes: 0), new(33, cores: 1), new(250, cores: 0)],
            new double[,] { { 10, 40, 20 }, { 40, 10, 40 }, { 20, 40, 10 } });
        Assert.Equal(33, Assert.Single(Predict(machine, 1).Places).Domain);
        Assert.Equal([(33, 10), (8, 6 + 8)], Predict(machine, 2).Places.Select(place => (place.Domain, place.Breakdown.Total)));
        Expect.Refused<ArgumentException>(() => Predict(machine, 1, new() { Domains = [250] }), "domain 250", "no cores");
        Expect.Refused<ArgumentException>(() => Predict(machine, 1, new() { Pages = PagePolicy.Shares((8, 1)) }), "domain 8", "no memory");
        Expect.Refused<ArgumentException>(() => Predict(machine, 1, new() { Domains = [1] }), "no domain 1", "8, 33, 250");
    }

    [Fact]
    public void BoundJobsQueueForTheirOwnCore()
    {
        var machine = MachineTopology.SingleDomain(4);
        Expect.Close(20, Predict(machine, 2, new() { Cores = [3] }).Time);
        Expect.Close([2 * 11.6, 11.6], [.. Predict(machine, 3, new() { Cores = [0, 1] }).Places.Select(place => place.Breakdown.Total)]);
        var beside = new ContentionModel(machine, [new("free", Job, 3), new("bound", Job, 2, new() { Cores = [0] })]).Predict();
        Assert.Equal([1, 2, 3], beside.Group("free").Places.Select(place => place.Core));
    }

    [Fact]
    public void BoundJobsWithIoFormAStandardNetwork()
    {
        var expected = new QueueingNetwork(
            [JobClass.Closed("0", 2), JobClass.Closed("1", 1)],
            [Station.Queue("0", [5, 0]), Station.Queue("1", [0, 5]), Station.Queue("disk", [2, 2])]).Solve();
        var actual = Predict(MachineTopology.SingleDomain(2), 3, new() { Cores = [0, 1] }, new(core: 5, memory: 0, disk: 2));
        Expect.Close([.. expected.Classes.Select(c => c.ResponseTime)], [.. actual.Places.Select(place => place.Breakdown.Total)]);
    }

    [Fact]
    public void JobsThatTakeTurnsOnOneCoreDoNotContendForMemory()
    {
        var prediction = new ContentionModel(MachineTopology.SingleDomain(1), [new("a", Job), new("b", new(core: 1, memory: 9))]).Predict();
        Assert.All(prediction.Groups, group => Expect.Close(20, group.Time));
        Assert.True(prediction.IsExact);
    }

    [Theory]
    [InlineData(4, 4, 12)]
    [InlineData(1, 1, 20)]
    [InlineData(10, 4, 2)]
    public void CrowdedGroupsAreCloseToTheMeanOverEveryRunningSet(int ubench, int mbench, int hbench)
    {
        // In round robin, the 12 running jobs are a random sample of all; each sample is a product-form network.
        var model = ContentionExamples.Workload1(ubench, mbench, hbench);
        double Ways(int n, int k) => MathNet.Numerics.SpecialFunctions.Binomial(n, k);
        double[] throughputs = new double[3];
        foreach (int[] running in from u in Enumerable.Range(0, ubench + 1)
                                  from m in Enumerable.Range(0,
            mbench + 1)
                                  where u + m <= 12
                                  select new[] { u, m, 12 - u - m })
        {
            double chance =
                Ways(ubench, running[0]) * Ways(mbench, running[1]) * Ways(hbench, running[2]) / Ways(ubench + mbench + hbench, 12);
            double[] memory = [.. model.Groups.Select(group => group.Demands.Memory)];
            var sample = new QueueingNetwork(
                model.Groups.Select((group, r) => JobClass.Closed(group.Name, running[r], group.Demands.Core)),
                [Station.Queue("l", memory), Station.Queue("r", memory)]);
            foreach (var (r, c) in sample.Solve(MvaMethod.Exact).Classes.Index()) throughputs[r] += chance * c.Throughput;
        }
        Expect.Close(throughputs, [.. model.Predict().Groups.Select(group => group.Throughput)], 0.015);
    }

    [Theory]
    [InlineData(4, 10.94, 8.67, 8.93)]
    [InlineData(12, 20.16, 8.88, 0.8)]
    [InlineData(8, 20, 2, 2.5)]
    [InlineData(2, 5, 5, 1)]
    public void CrowdedGroupsWithIoAreCloseToTheExactSolutionOfTheirUnion(int cores, double core, double memory, double disk)
    {
        var demands = new JobDemands(core, memory, disk);
        foreach (int jobs in new[] { cores + 1, 2 * cores, 5 * cores })
        {
            var split =
                new ContentionModel(MachineTopology.SingleDomain(cores), [new("a", demands, 1), new("b", demands, jobs - 1)]).Predict();
            Assert.True(split.Converged);
            Assert.All(
                split.Groups, group => Expect.Close(new ContentionModel(cores, demands, jobs).Predict().Group().Time, group.Time, 0.05));
        }
    }

    [Fact]
    public void OneCrowdedGroupWithIoMatchesItsBirthDeathChain()
    {
        // With k jobs ready, two cores finish 1/10 or 2/11.6 jobs a second, and the disk 1/3.
        double[] finishing = [0, 0.1, 2 / 11.6, 2 / 11.6];
        var chain = new MarkovChain(
            4, [.. Enumerable.Range(1, 3).SelectMany(k => new MarkovTransition[] { new(k, k - 1, finishing[k]), new(k - 1, k, 1 / 3.0) })]);
        var chances = chain.Solve().Probabilities;
        double throughput = (1 - chances[3]) / 3;
        var time = new ContentionModel(2, new(6, 4, disk: 3), 3).Predict().Group().Breakdown;
        Expect.Close([3 / throughput, chances[3] / throughput], [time.Total, time.WaitingForCore]);
    }

    [Theory]
    [InlineData(ContentionMethod.Layered, false)]
    [InlineData(ContentionMethod.Layered, true)]
    [InlineData(ContentionMethod.AsPrinted, false)]
    [InlineData(ContentionMethod.NoContention, false)]
    [InlineData(ContentionMethod.NoContentionSeidmann, false)]
    public void TheSpanCallAllocatesNothing(ContentionMethod method, bool quick)
    {
        var (times, workspace, options) =
            (new TimeBreakdown[3], new MvaWorkspace(), new ContentionOptions { Method = method, Quick = quick });
        foreach (var model in new[] { ContentionExamples.Workload1(), ContentionExamples.WorkloadWithDisk() })
        {
            foreach (int[] counts in new int[][] { [1, 1, 1], [4, 4, 12], [0, 20, 0] })
                Assert.Equal(0, Allocation.BytesPerCall(() => model.Predict(counts, times, workspace, options), calls: 2));
        }
    }

    [Fact]
    public void ShortJobsGetMoreDecimals()
    {
        Assert.Contains("11.60", new ContentionModel(2, Job, 2).Curve().ToString(), StringComparison.Ordinal);
        Assert.Contains("0.0012", new ContentionModel(2, new(6e-4, 4e-4), 2).Predict().ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void BadModelsAreNamed()
    {
        var machine = MachineTopology.Symmetric(2, 2);
        Expect.Refused<ArgumentException>(() => Predict(machine, -1), "group 'job' is -1");
        Expect.Refused<ArgumentException>(() => Predict(machine, 1, new() { Cores = [4] }), "group 'job' is 4", "from 0 to 3");
        Expect.Refused<ArgumentException>(() => Predict(machine, 1, new() { Cores = [0], Domains = [0] }), "bound to cores");
        Expect.Refused<ArgumentException>(() => PagePolicy.Shares((0, 0.5), (1, 0.4)), "0.9");
        Expect.Refused<ArgumentException>(() => PagePolicy.Shares((0, 0.5), (0, 0.5)), "two shares");
        Expect.Refused<ArgumentException>(() => new JobDemands(0, 0), "sum of the demands");
        Expect.Refused<ArgumentException>(() =>
            new ContentionModel(machine, [new("a", Job)]).Predict(ContentionMethod.AsPrinted), "one run queue");
        Expect.Refused<ArgumentException>(() => ContentionExamples.Workload1().Curve(), "Name the group");
    }
}
