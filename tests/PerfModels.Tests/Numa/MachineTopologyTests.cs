using PerfModels.Numa;

namespace PerfModels.Tests.Numa;

public class MachineTopologyTests
{
    [Fact]
    public void KeepsSparseIdsAndItsOwnCopyOfTheDistances()
    {
        double[,] distances = { { 10, 17 }, { 28, 10 } };
        var machine = new MachineTopology([new(8, 2, memoryBytes: 0, cpus: [3, 1]), new(250, 0)], distances);
        distances[0, 1] = 99;
        Assert.Equal((17, 28, 2), (machine.Distance(8, 250), machine.Distance(250, 8), machine.Cores));
        Assert.Equal([1, 3], machine.Domains[0].Cpus);
        Assert.Equal([false, true], machine.Domains.Select(domain => domain.HasMemory));
        Expect.Refused<ArgumentException>(() => machine.Distance(0, 8), "no domain 0", "8, 250");
    }

    [Fact]
    public void BuildsASymmetricMachine()
    {
        var machine = MachineTopology.Symmetric(domains: 4, coresPerDomain: 6, remoteDistance: 32);
        Assert.Equal((24, 10, 32), (machine.Cores, machine.Distance(3, 3), machine.Distance(3, 0)));
    }

    [Fact]
    public void RefusesImpossibleMachines()
    {
        Expect.Refused<ArgumentException>(() => new MachineTopology([new(0, 1), new(0, 1)]), "id 0 is used twice");
        Expect.Refused<ArgumentException>(() => new MachineTopology([new(0, 1, cpus: [4]), new(1, 1, cpus: [4])]), "CPU 4");
        Expect.Refused<ArgumentException>(() => new MachineTopology([new(0, 0)]), "cores");
        Expect.Refused<ArgumentException>(() => new MachineTopology([new(0, 1, memoryBytes: 0)]), "memory");
        Expect.Refused<ArgumentException>(() => new MachineTopology([new(0, 1)], new double[2, 2]), "2 by 2");
        Expect.Refused<ArgumentException>(() => new MachineTopology([new(0, 1)], new double[1, 1]), "domain 0 to domain 0");
        Expect.Refused<ArgumentException>(() => new NumaDomain(0, 2, cpus: [0]), "only 1 CPUs");
    }
}
