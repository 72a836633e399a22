using PerfModels.Formats;
using PerfModels.Numa;

namespace PerfModels.Tests.Formats;

public class TopologyFileTests
{
    // One machine throughout: nodes 0 and 2 have one core of two threads each, and node 5 has only memory.
    private const string Numactl = """
        available: 3 nodes (0,2,5)
        node 0 cpus: 0
        2
        node 0 size: 1024 MB
        node 0 free: 512 MB
        node 2 cpus: 1, 3-3 (2)
        node 2 size: 0 MB
        node 2 free: 0 MB
        node 5 cpus:
        node 5 size: 2048 MB
        node 5 free: 2048 MB
        node distances:
        node   0   2   5
          0:  10  21  14
          2:  22  10  24
          5:  15  25  10
        """;

    private const string Parsable =
        "# starting usually from zero.\n# CPU,Core,Socket,Node,,L1d,L2\n0,0,0,0,,0,0\n1,1,1,2,,1,1\n2,0,0,0,,0,0\n3,1,1,2,,1,1\n4,,,,,,\n";

    private const string Extended = """
        $ lscpu -e --all
        CPU NODE SOCKET CORE L1d:L2 ONLINE    MAXMHZ
          0    0      0    0 0:0        ja 3000,0000
          1    2      1    1 1:1        ja 3000,0000
          2    0      0    0 0:0        ja 3000,0000
          3    2      1    1 1:1        ja 3000,0000
          4    -      -    - :        nein         -
        """;

    private const string ExtendedJson = """
        {"cpus": [
          {"cpu": 0, "node": 0, "core": 0, "online": true}, {"cpu": "1", "node": "2", "core": "1", "online": "yes"},
          {"cpu": 2, "node": 0, "core": 0, "online": true}, {"cpu": 3, "node": 2, "core": 1, "online": true},
          {"cpu": 4, "node": -, "core": null, "online": false}
        ]}
        """;

    private const string Summary = """
        CPU(s):                 5
          On-line CPU(s) list:  0-3
            Thread(s) per core: 2
            Core(s) per socket: 1
            Socket(s):          2
        NUMA:
          NUMA node(s):         2
          NUMA node0 CPU(s):    0,2,4
          NUMA node2 CPU(s):    1,
                                3
        """;

    private const string SummaryJson = """
        {"lscpu": [
          {"field": "CPU(s):", "data": "4", "children": [{"field": "Thread(s) per core:", "data": "2"}]},
          {"field": "NUMA:", "data": null, "children": [
            {"field": "NUMA node0 CPU(s):", "data": "0,2"}, {"field": "NUMA node2 CPU(s):", "data": "1,3"}]}
        ]}
        """;

    public static TheoryData<string> LscpuForms => [Parsable, Extended, ExtendedJson, Summary, SummaryJson];

    [Fact]
    public void ReadsNumactl()
    {
        var machine = TopologyFile.Parse(Numactl);
        Assert.Equal("0:2 of 0,2 2:2 of 1,3 5:0 of ", Describe(machine));
        Assert.Equal([1L << 30, 0, 1L << 31], machine.Domains.Select(domain => domain.MemoryBytes));
        Assert.Equal((21, 22, 25), (machine.Distance(0, 2), machine.Distance(2, 0), machine.Distance(5, 2)));
        Assert.Contains("lscpu", Assert.Single(machine.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(LscpuForms))]
    public void ReadsLscpu(string text)
    {
        var machine = TopologyFile.Parse(text);
        Assert.Equal("0:1 of 0,2 2:1 of 1,3", Describe(machine));
        Assert.Contains("numactl", Assert.Single(machine.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(LscpuForms))]
    public void CombinesBothTools(string lscpu)
    {
        MachineTopology[] machines =
        [
            TopologyFile.Combine(TopologyFile.Parse(lscpu), TopologyFile.Parse(Numactl)),
            TopologyFile.Parse($"{lscpu}\n{Numactl}"),
            TopologyFile.Parse($"{Numactl}\n{lscpu}"),
        ];
        foreach (var machine in machines)
        {
            Assert.Equal("0:1 of 0,2 2:1 of 1,3 5:0 of ", Describe(machine));
            Assert.Equal((24, false), (machine.Distance(2, 5), machine.Domains[1].HasMemory));
            Assert.Empty(machine.Warnings);
        }
    }

    [Fact]
    public void RefusesToCombineTwoMachines()
    {
        var (lscpu, numactl) = (TopologyFile.Parse("# CPU,Core\n0,0"), TopologyFile.Parse(Numactl));
        Expect.Refused<ArgumentException>(() => TopologyFile.Combine(lscpu, numactl), "different CPUs in domain 0");
        Expect.Refused<ArgumentException>(() => TopologyFile.Combine(numactl, lscpu), "comes first");
    }

    [Theory]
    [InlineData("# CPU,Core,Socket,Node,,L2\n0,0,0,,,0\n1,0,0,,,1", "0:2 of 0,1")]
    [InlineData("# CPU,Core,Node\n0,0,\n1,1,1", "0:1 of 0 1:1 of 1")]
    [InlineData("NODE CPU\n0 0\n0 1", "0:2 of 0,1")]
    [InlineData("CPU(s): 3\nThread(s) per core: 2\nCore(s) per socket: 2\nSocket(s): 1", "0:2 of 0,1,2")]
    [InlineData("CPU(s): 4\nVendor ID: GenuineIntel\nThread(s) per core: 1\nCore(s) per socket: 3\nSocket(s): 1", "0:3 of 0,1,2,3")]
    [InlineData("CPU(s): 4\nThread(s) per core: 2\nCore(s) per socket: 8\nSocket(s) per book: 2\nBook(s): 2", "0:2 of 0,1,2,3")]
    [InlineData("CPU(s): 2\nThread(s) per core: 1\nCore(s) per cluster: 2\nSocket(s): -\nCluster(s): 1", "0:2 of 0,1")]
    public void CountsPhysicalCores(string text, string expected) => Assert.Equal(expected, Describe(TopologyFile.Parse(text)));

    [Theory]
    [InlineData("available: 2 nodes (0-1)\nnode 0 cpus: 0", "line 1: There are 2 nodes")]
    [InlineData("node 0 cpus: 0\nnode 1 cpus: 0", "line 2, node 1: CPU 0 is listed twice")]
    [InlineData("node 0 cpus: 0-4000000000", "'4000000000' is not a whole number")]
    [InlineData("node 0 cpus: 0\nnode 0 size: 0 MB", "No domain has memory")]
    [InlineData("node 0 cpus: 0\nnode 1 cpus: 1\nnode 0 1\n0: 10 20", "line 3: The distances need a row")]
    [InlineData("# CPU,Core,Node\n0,0,0\nx,1,0\n2,2,0", "line 3: 'x,1,0' is no row")]
    [InlineData("{\"cpus\": [\n{\"cpu\": 0, \"core\": 0},", "line 2: The JSON is cut short")]
    [InlineData("CPU(s): 4\nThread(s) pro Kern: 2", "LC_ALL=C")]
    public void NamesWhatIsWrong(string text, string message) =>
        Expect.Refused<InputFormatException>(() => TopologyFile.Parse(text), message);

    [Theory]
    [MemberData(nameof(LscpuForms))]
    [InlineData(Numactl)]
    public void ReadsTheSameHoweverSaved(string text) => SavedVariants.Check(text, stream => TopologyFile.Read(stream));

    [Theory]
    [MemberData(nameof(LscpuForms))]
    [InlineData(Parsable + Numactl)]
    public void SurvivesDamage(string text) => Mutation.Check(text, stream => TopologyFile.Read(stream));

    private static string Describe(MachineTopology machine) =>
        string.Join(
            ' ',
            machine.Domains.Select(
                domain => FormattableString.Invariant($"{domain.Id}:{domain.Cores} of {string.Join(',', domain.Cpus)}")));
}
