using FsCheck;
using FsCheck.Fluent;
using PerfModels.Bfo;

namespace PerfModels.Properties.Bfo;

public class TimelineLaws
{
    [Law]
    public Property TheTimelineConservesWork() => Prop.ForAll(MixCase.Any, mix =>
    {
        var (tasks, timeline) = Simulate(mix, mix.Matrix);
        Expect.Close(tasks.Sum(task => task.Size), timeline.Phases.Sum(phase => phase.Throughput * (phase.To - phase.From)), 1e-7);
    });

    [Law]
    public Property EachTaskDoesExactlyItsOwnWork() => Prop.ForAll(MixCase.Any, mix =>
    {
        var (tasks, timeline) = Simulate(mix, mix.Matrix);
        double[] work = new double[tasks.Length];
        foreach (var phase in timeline.Phases)
        {
            int[] running =
                [.. from t in timeline.Tasks.Index() where t.Item.Began <= phase.From && t.Item.Finished >= phase.To select t.Index];
            var prediction = mix.Machine.Predict(
                running.Select(i => new CoRunJob(tasks[i].Type, tasks[i].Core, tasks[i].Load / Math.Max(Demand(i), 1))));
            foreach (var (k, i) in running.Index()) work[i] += prediction.Jobs[k].Load / prediction.Slowdowns[k] * (phase.To - phase.From);

            double Demand(int task) => running.Where(other => tasks[other].Core == tasks[task].Core).Sum(other => tasks[other].Load);
        }
        Expect.Close([.. tasks.Select(task => task.Size)], work, 1e-7, 1e-7);
    });

    [Law]
    public Property WithoutGainsNoTaskBeatsItsSoloTime() => Prop.ForAll(MixCase.Any, mix =>
        Assert.All(
            Simulate(mix, mix.MatrixWith(pair => Math.Max(pair.Slowdown, 1))).Timeline.Tasks,
            task => Expect.AtMost(1, task.Stretch, 1e-7)));

    // Few sizes and starts, so that events often coincide.
    private static (CoRunTask[] Tasks, CoRunTimeline Timeline) Simulate(MixCase mix, InterferenceMatrix matrix)
    {
        var random = new Random(mix.Seed);
        double[] sizes = [1, 1, 2, 0.1, 30], starts = [0, 0, 1, 2, 0.3, 500], loads = [1, 1, 0.5, 0.01];
        CoRunTask[] tasks = [.. mix.Jobs.Select(job => new CoRunTask(job.Type, Pick(sizes), job.Core, Pick(starts), Pick(loads)))];
        return (tasks, new CoRunMachine(matrix, mix.Cores).Simulate(tasks, new() { Scheduling = (CoreScheduling)(mix.Seed % 2) }));

        double Pick(double[] values) => values[random.Next(values.Length)];
    }
}
