using PerfModels.Numa;

namespace PerfModels.Tests.Manual;

public class ReadmePage
{
    [Fact]
    public void PrintsWhatTheReadmeShows()
    {
        using var Console = new StringWriter();

        // One copy took 28 s, and twelve at once took 99.7 s. What about other numbers, and beside a lighter job?
        var machine = MachineTopology.SingleDomain(cores: 12);
        var fit = ContentionFit.Fit(machine, [new(Jobs: 1, Time: 28.0), new(Jobs: 12, Time: 99.7)]);
        var model = new ContentionModel(machine,
        [
            new JobGroup("solver", fit.Demands, count: 6),
            new JobGroup("encoder", new JobDemands(core: 9.5, memory: 0.5), count: 4),
        ]);
        Console.WriteLine(model.Predict().ToTables()[0]);

        string readme = File.ReadAllText(Repository.PathOf("README.md"));
        Assert.True(readme.Contains($"```text\n{Console.ToString().TrimEnd()}\n```", StringComparison.Ordinal), Console.ToString());
    }
}
