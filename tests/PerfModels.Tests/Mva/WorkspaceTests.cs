using PerfModels.Mva;

namespace PerfModels.Tests.Mva;

public class WorkspaceTests
{
    [Fact]
    public async Task ACollectionThatMovesTheWorkspaceChangesNoResult()
    {
        // Equal stations share the jobs equally.
        var network = new QueueingNetwork(
            [JobClass.Closed("a", 7), JobClass.Closed("b", 7)], "wxyz".Select(name => Station.MultiServer($"{name}", 3, [1, 2])));
        var collector = Task.Factory.StartNew(
            () =>
            {
                for (int i = 0; i < 150; i++)
                {
                    Thread.Sleep(1);
                    GC.Collect(0, GCCollectionMode.Forced, blocking: true, compacting: true);
                }
            },
            TestContext.Current.CancellationToken, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        do
        {
            foreach (var station in network.Solve().Stations) Expect.Close(14 / 4.0, station.QueueLength);
        }
        while (!collector.IsCompleted);
        await collector;
    }
}
