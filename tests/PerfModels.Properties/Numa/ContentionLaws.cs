using FsCheck;
using FsCheck.Fluent;
using PerfModels.Mva;
using PerfModels.Numa;

namespace PerfModels.Properties.Numa;

public class ContentionLaws
{
    private static readonly Gen<double> Seconds = Gen.Choose(-200, 200).Select(i => Math.Pow(10, i / 100.0));
    private static readonly Gen<double> SecondsOrNone = Gen.OneOf(Seconds, Gen.Constant(0.0));

    private static readonly Gen<JobDemands> Demands =
        from core in Gen.Frequency((5, Seconds), (1, Gen.Constant(0.0)))
        from memory in Gen.Frequency((5, Seconds), (1, Gen.Constant(0.0)))
        from disk in SecondsOrNone
        from delay in SecondsOrNone
        from leavesCores in Gen.Elements(0, 0, 1)
        select core + memory > 0 ? new JobDemands(core, memory, disk * leavesCores, delay * leavesCores) : new(0, 0, disk, delay + 1);

    // The first domain has both cores and memory; the others may lack either.
    private static readonly Gen<MachineTopology> Machines =
        from count in Gen.Elements(1, 1, 2, 3)
        from cores in Gen.Choose(0, 5).ArrayOf(count)
        from memories in Gen.Elements<long?>(null, null, 0).ArrayOf(count)
        from remote in Gen.Elements(11.0, 21, 40)
        select new MachineTopology(
            cores.Select((n, i) => new NumaDomain(7 * i, i == 0 ? n + 1 : n, i == 0 ? null : memories[i])), Distances(count, remote));

    private static readonly Arbitrary<ContentionModel> Models = (
        from machine in Machines
        from count in Gen.Choose(1, 3)
        from groups in Gen.CollectToArray(Enumerable.Range(0, count), g =>
            from demands in Demands
            from jobs in Gen.Choose(0, 9)
            from pages in Gen.Elements(PagePolicy.Local, PagePolicy.Local, PagePolicy.Interleaved, PagePolicy.Shares((0, 1)))
            from threads in Gen.Elements(false, false, true)
            from place in Gen.Elements<JobLayout>(
                new(), new(), new() { Packed = true }, new() { Domains = [0] }, new() { Cores = [0, machine.Cores - 1] })
            select new JobGroup($"g{g}", demands, jobs, place with { Pages = pages, AreThreads = threads }))
        select new ContentionModel(machine, groups)).ToArbitrary();

    [Law(MaxTest = 300)]
    public Property NoJobIsFasterThanAloneAndNoResourceIsOverloaded() =>
        Prop.ForAll(Models, Gen.Elements(false, false, true).ToArbitrary(), (model, quick) =>
    {
        var prediction = model.Predict(new ContentionOptions { Quick = quick });
        Assert.True(prediction.Converged);
        double memoryWork = 0, diskWork = 0, coreWork = 0;
        foreach (var (group, result) in model.Groups.Zip(prediction.Groups).Where(pair => pair.First.Count > 0))
        {
            var time = result.Breakdown;
            Assert.All(
                [time.Computing, time.Memory, time.WaitingForMemory, time.WaitingForCore, time.InputOutput, time.Delay],
                part => Assert.InRange(part, 0, 1e9));
            Expect.AtMost(1, result.Slowdown, what: "No slowdown");
            Assert.Equal(group.Count, result.Places.Sum(place => place.Count));
            memoryWork += result.Throughput * group.Demands.Memory;
            diskWork += result.Throughput * group.Demands.Disks.Values.Sum();
            coreWork += result.Throughput * group.Demands.CpuTime;
        }
        Expect.AtMost(memoryWork, model.Machine.Domains.Count(domain => domain.HasMemory), 1e-6, "Memory work");
        Expect.AtMost(diskWork, 1, 1e-6, "Disk work");
        Expect.AtMost(coreWork, model.Machine.Cores, 1e-6, "Core work");
    });

    [Law]
    public Property TheOrderOfGroupsAndTheTimeUnitChangeNothing() => Prop.ForAll(Models, model =>
    {
        JobDemands Milliseconds(JobDemands d) => new(1000 * d.Core, 1000 * d.Memory, 1000 * d.Disks.Values.Sum(), 1000 * d.Delay);
        var other = new ContentionModel(
            model.Machine, model.Groups.Reverse().Select(g => new JobGroup(g.Name, Milliseconds(g.Demands), g.Count, g.Layout))).Predict();
        foreach (var group in model.Predict().Groups) Expect.Close(1000 * group.Time, other.Group(group.Name).Time, 1e-5);
    });

    [Law]
    public Property TheSpanCallAgreesWithTheFriendlyOne()
    {
        var workspace = new MvaWorkspace();
        return Prop.ForAll(Models, model =>
        {
            var times = new TimeBreakdown[model.Groups.Length];
            model.Predict([.. model.Groups.Select(group => group.Count)], times, workspace);
            Assert.Equal(model.Predict().Groups.Select(group => group.Breakdown), times);
        });
    }

    [Law]
    public Property AnotherCopyNeverSpeedsAJobUpNorLowersTheThroughput() =>
        Prop.ForAll(Demands.ToArbitrary(), Gen.Choose(1, 16).ToArbitrary(), (demands, cores) =>
    {
        var model = new ContentionModel(cores, demands, 3 * cores);
        var (points, ideal) = (model.Curve().Points, model.Curve(options: new() { Method = ContentionMethod.NoContention }).Points);
        Expect.Close(demands.SoloTime, points[0].Time);
        for (int i = 1; i < points.Length; i++)
        {
            Expect.AtMost(points[i - 1].Time, points[i].Time);
            Expect.AtMost(points[i - 1].Throughput, points[i].Throughput);
            Expect.AtMost(ideal[i].Time, points[i].Time);
        }
    });

    [Law]
    public Property ThePrintedAlgorithmAgreesWhileCoresSufficeOrThereIsNoIo() =>
        Prop.ForAll(Demands.ToArbitrary(), Gen.Choose(1, 16).ToArbitrary(), Gen.Choose(1, 40).ToArbitrary(), (demands, cores, jobs) =>
        {
            var model = new ContentionModel(cores, demands, demands.SoloTime > demands.CpuTime ? Math.Min(jobs, cores) : jobs);
            Expect.Close(model.Predict(ContentionMethod.AsPrinted).Group().Time, model.Predict().Group().Time);
        });

    [Law]
    public Property SplittingAGroupChangesNothingWithoutIo() =>
        Prop.ForAll(
            Seconds.Two().ToArbitrary(), Gen.Choose(1, 8).ToArbitrary(), Gen.Choose(1, 9).Two().ToArbitrary(), (seconds, cores, jobs) =>
        {
            // With more jobs than cores the split is solved approximately.
            var demands = new JobDemands(seconds.Item1, seconds.Item2);
            var split = new ContentionModel(
                MachineTopology.SingleDomain(cores), [new("a", demands, jobs.Item1), new("b", demands, jobs.Item2)]).Predict();
            double whole = new ContentionModel(cores, demands, jobs.Item1 + jobs.Item2).Predict().Group().Time;
            Assert.All(split.Groups, group => Expect.Close(whole, group.Time, jobs.Item1 + jobs.Item2 <= cores ? 1e-9 : 0.05));
        });

    [Law(MaxTest = 40)]
    public Property AFitReturnsTheRunsThatItWasGiven() =>
        Prop.ForAll(Seconds.ToArbitrary(), Gen.Choose(2, 64).ToArbitrary(), Gen.Choose(1, 99).ToArbitrary(), (alone, cores, percent) =>
        {
            double loaded = alone * (1 + (cores - 1) * percent / 100.0);
            var fit = ContentionFit.Fit(MachineTopology.SingleDomain(cores), [new(1, alone), new(cores, loaded)]);
            Expect.Close([alone, loaded], [fit.Predict(1).Group().Time, fit.Predict(cores).Group().Time], 1e-6);
        });

    private static double[,] Distances(int count, double remote)
    {
        var distances = new double[count, count];
        for (int i = 0; i < count * count; i++) distances[i / count, i % count] = i / count == i % count ? 10 : remote + i;
        return distances;
    }
}
