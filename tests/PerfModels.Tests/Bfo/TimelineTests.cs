using PerfModels.Bfo;

namespace PerfModels.Tests.Bfo;

public class TimelineTests
{
    private static readonly CoRunMachine Machine = new(Matrices.Three, 2);

    [Fact]
    public void ATaskSlowsOnlyWhileItsNeighborRuns()
    {
        // 'b' takes 5 · 1.4 = 7 s, in which 'a' does 7 / 1.2 s of its work.
        var timeline = Machine.Simulate([new("a", 20, 0), new("b", 5, 1, start: 2), new("c", 1, 0, start: 100)]);

        Expect.Close([20 + 7 - 7 / 1.2, 9, 101], Finishes(timeline));
        Assert.Equal([1, 2, 1, 1], timeline.Phases.Select(phase => phase.Running));
        Expect.Close(1.4, timeline.Tasks[1].Stretch);
    }

    [Fact]
    public void TasksShareACoreOrQueueForIt()
    {
        CoRunTask[] tasks = [new("a", 4, 0), new("b", 1, 0), new("a", 1, 0, start: 2)];
        var queued = Machine.Simulate(tasks, new() { Scheduling = CoreScheduling.FirstComeFirstServed });

        Expect.Close([6, 2, 4], Finishes(Machine.Simulate(tasks)));
        Expect.Close([4, 5, 6], Finishes(queued));
        Expect.Close([0, 4, 5], [.. queued.Tasks.Select(task => task.Began)]);
    }

    [Fact]
    public void APartialLoadWorksAndInterferesInProportion() =>
        Expect.Close([11, 11 + 100 - 11 / 1.4], Finishes(Machine.Simulate([new("a", 10, 0), new("b", 50, 1, load: 0.5)])));

    [Fact]
    public void ExtremeSizesAndLoadsStillEnd()
    {
        var timeline = Machine.Simulate([new("a", 1, 0), new("a", 1e-18, 0, load: 1e-20), new("b", 1e-30, 1, start: 1e12)]);
        Expect.Close([1, 100, 1e12], Finishes(timeline));
        Assert.Equal(0, Machine.Simulate([]).Makespan);
    }

    [Fact]
    public void TwentyThousandTasksAtOnceShareOneCore()
    {
        var timeline = Machine.Simulate(Enumerable.Range(1, 20_000).Select(size => new CoRunTask("a", size, 0)));
        Expect.Close([20_000, 20_000 * 20_001 / 2.0], [timeline.Tasks[0].Finished, timeline.Makespan]);
    }

    [Fact]
    public void ConflictsMatterOnlyWhereTasksOverlap()
    {
        var machine = new CoRunMachine(Matrices.Three.WithPairs([PairSlowdown.CannotCoRun("a", "a")]), 2);

        Assert.Equal(2, machine.Simulate([new("a", 1, 0), new("a", 1, 1, start: 1)]).Makespan);
        Expect.Refused<ArgumentException>(
            () => machine.Simulate([new("a", 1, 0), new("a", 1, 1, start: 0.5)]), "At 0.5 s", "cannot run together");
        Expect.Refused<ArgumentException>(() => machine.Simulate([new("a", 1, 0), new("a", 1, 0)]), "cannot run together");
    }

    [Fact]
    public void RefusesBadTasks()
    {
        Expect.Refused<ArgumentException>(() => new CoRunTask("a", 1, 0, load: 0), "load", "task 'a'");
        Expect.Refused<ArgumentException>(() => Machine.Simulate([new("a", 1, 2)]), "core", "from 0 to 1");
        Expect.Refused<ArgumentException>(
            () => Machine.Simulate([new("a", 1, 0)], new() { SoloRates = BfoExamples.XeonMips }), "solo rate for 'a'");
        Expect.Refused<LimitExceededException>(() => Machine.Simulate([new("a", 1, 0)], new() { MaxUpdates = 5 }), "MaxUpdates");
        Expect.Refused<OperationCanceledException>(() => Machine.Simulate([new("a", 1, 0)], cancellationToken: new(true)));
    }

    private static double[] Finishes(CoRunTimeline timeline) => [.. timeline.Tasks.Select(task => task.Finished)];
}
