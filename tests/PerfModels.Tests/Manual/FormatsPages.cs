using PerfModels.Formats;
using PerfModels.Numa;
using PerfModels.Tests.Formats;

namespace PerfModels.Tests.Manual;

public sealed class FormatsPages : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void Perf()
    {
        string path = Save("job.txt", PerfSamples.Text);

        PerfReport report = PerfStat.Read(path)[0];
        double cycles = report.Total("cycles");
        SoloRun run = report.ToSoloRun();

        Assert.Equal((2e10, 0.25), (cycles, run.StalledShare));
        Expect.Refused<InputFormatException>(() => report.Total("branches"), $"{path}, line 4");
    }

    [Fact]
    public void Disks()
    {
        string disksPath = Save("disks.txt", "Device tps %util\nsda 1.00 1.00\n\nDevice tps %util\nsda 50.00 10.00\n");
        var report = PerfStat.Parse(PerfSamples.Text)[0];

        IostatLog log = Iostat.Read(disksPath);
        SoloRun run = report.ToSoloRun(log.Disks);

        Expect.Close(1, run.Demands.Disks["sda"]);
    }

    [Fact]
    public void Topology()
    {
        string path = Save("machine.txt", "# CPU,Core,Node\n0,0,0\n1,0,0\nnode 0 cpus: 0 1\nnode 0 size: 1 MB\n");

        MachineTopology machine = TopologyFile.Read(path);

        Assert.Equal((1, 1 << 20), (machine.Cores, machine.Domains[0].MemoryBytes));
    }

    private string Save(string name, string text)
    {
        string path = Path.Combine(folder.FullName, name);
        File.WriteAllText(path, text);
        return path;
    }
}
