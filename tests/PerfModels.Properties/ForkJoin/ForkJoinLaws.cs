using FsCheck;
using FsCheck.Fluent;
using PerfModels.ForkJoin;
using PerfModels.Formats;
using PerfModels.Mva;
using static PerfModels.Properties.ForkJoin.ForkJoinModels;

namespace PerfModels.Properties.ForkJoin;

public class ForkJoinLaws
{
    [Law]
    public Property TheAnalyticSolverObeysLittlesLawAndTheUtilisationLaw() =>
        Prop.ForAll(Any.ToArbitrary(), model => ExpectLaws(model, model.Solve(), 1e-8));

    [Law]
    public Property TheMarkovChainObeysLittlesLawAndTheUtilisationLaw() =>
        Prop.ForAll(Small.ToArbitrary(), model => ExpectLaws(model, model.SolveMarkovChain(), 1e-8));

    [Law(MaxTest = 20)]
    public Property TheSimulatorObeysLittlesLawAndTheUtilisationLaw() =>
        Prop.ForAll(Small.Where(model => model.Classes.Length == 1).ToArbitrary(), model =>
            ExpectLaws(model, model.Simulate(new() { Jobs = 2000, Precision = null }), 0.04));

    [Law]
    public Property NoJobIsFasterThanAloneAtConstantSpeed() =>
        Prop.ForAll(Any.Where(model => model.Nodes[0].CoreSpeeds.Length == 1).ToArbitrary(), model =>
        {
            foreach (var (owner, found) in model.Classes.Zip(model.Solve().Classes).Where(pair => pair.Second.Throughput > 0))
            {
                var alone = new ForkJoinModel(model.Nodes, [TaskClass.Closed("a", 1).Run("n", owner.Workloads[0].Workload)]).Solve();
                Expect.AtMost(alone.Classes[0].ResponseTime, found.ResponseTime, 1e-4);
            }
        });

    [Law]
    public Property MoreCoresNeverHurtASingleClassAtConstantSpeed() =>
        Prop.ForAll(Gen.Choose(1, 12).Three().Zip(Time.Three()).Zip(ThinkTime).ToArbitrary(), drawn =>
        {
            var (((cores, threads, jobs), (io, serial, parallel)), think) = drawn;
            ForkJoinModel With(int cores, int jobs, int threads) =>
                new([new("n", cores)],
                    [TaskClass.Closed("a", jobs, think).Run("n", new Workload().Io(io).Serial(serial).Parallel(parallel, threads))]);
            double Analytic(int cores) => With(cores, jobs, threads).Solve().Classes[0].ResponseTime;
            double Exact(int cores) => With(cores, 1 + jobs % 3, 1 + threads % 4).SolveMarkovChain().Classes[0].ResponseTime;
            Expect.AtMost(Analytic(cores + 1), Analytic(cores), 1e-5);
            Expect.AtMost(Exact(cores + 1), Exact(cores));
        });

    [Law]
    public Property AModelWithProductFormEqualsPlainMva() =>
        Prop.ForAll(Gen.Choose(1, 9).Three().Zip(Time.Four()).Zip(ThinkTime.Zip(Gen.Elements(0, 0.3, 0.9))).ToArbitrary(), drawn =>
        {
            var (((cores, first, second), (io, a, b, c)), (think, load)) = drawn;
            double rate = load / Math.Max(io, c / cores);
            Workload Steps(double cpu) =>
                new Workload().Serial(cpu / 4, TimeDistribution.Deterministic).Io(io).Parallel(cpu * 3 / 4, threads: 1);
            var ours = new ForkJoinModel(
                [new("n", cores)],
                [TaskClass.Closed("a", first, think).Run("n", Steps(a)), TaskClass.Closed("b", second).Run("n", Steps(b)),
                    TaskClass.Open("c", rate).Run("n", Steps(c))]).Solve();
            var plain = new QueueingNetwork(
                [JobClass.Closed("a", first, think), JobClass.Closed("b", second), JobClass.Open("c", rate)],
                [Station.MultiServer("cpu", cores, [a, b, c]), Station.Queue("io", [io, io, io])]).Solve();
            Assert.True(ours.IsExact);
            for (int r = 0; r < (load > 0 ? 3 : 2); r++) Expect.Close(plain.Classes[r].ResponseTime, ours.Classes[r].ResponseTime, 1e-8);
            for (int k = 0; k < 2; k++) Expect.Close(plain.Stations[k].QueueLength, ours.Resources[k].QueueLength, 1e-8);
        });

    [Law]
    public Property WhatTheAnalyticSolverCallsExactEqualsTheChain() =>
        Prop.ForAll(Small.Where(model => model.Solve().IsExact).ToArbitrary(), model =>
            Expect.Close(Figures(model.SolveMarkovChain()), Figures(model.Solve()), 1e-8, 1e-12));

    [Law]
    public Property ASavedModelGivesTheSameAnswer() =>
        Prop.ForAll(Any.ToArbitrary(), model =>
            Assert.Equal(Figures(model.Solve()), Figures(ForkJoinFile.Parse(ForkJoinFile.Format(model)).Solve())));

    private static double[] Figures(ForkJoinResult result) =>
    [
        .. result.Classes.SelectMany(found => found.Steps.Select(step => step.Time)),
        .. result.Resources.SelectMany(found => new[] { found.Utilization, found.QueueLength, found.Threads }),
    ];

    private static void ExpectLaws(ForkJoinModel model, ForkJoinResult result, double tolerance)
    {
        Assert.True(result.Converged || !result.Warnings.IsEmpty);
        Assert.All(Figures(result), figure => Assert.InRange(figure, 0, double.MaxValue));
        Assert.All(result.Resources, found => Assert.InRange(found.Utilization, 0, 1));
        foreach (var (owner, found) in model.Classes.Zip(result.Classes))
        {
            var uses = result.Resources.Select(all => result.Resource(all.Resource.Name, owner.Name)).ToArray();
            double present = uses.Where(use => use.Resource.Kind != ForkJoinResourceKind.Branch).Sum(use => use.QueueLength);
            Expect.Close(found.Throughput * found.ResponseTime, present, tolerance, what: "Little's law");
            Expect.Close(found.ResponseTime, found.Steps.Sum(step => step.Time), tolerance, what: "Steps");
            if (!owner.IsOpen) Expect.Close(owner.Population, present + found.Throughput * owner.ThinkTime, tolerance, what: "Population");
            foreach (var use in uses.Where(use =>
                use.Resource.Kind != ForkJoinResourceKind.Branch && (use.Resource.Kind != ForkJoinResourceKind.Cpu || model.Nodes[0].CoreSpeeds is [1])))
            {
                double work = found.Steps.Select(step => step.SubClass).Where(sub => sub.Resource == use.Resource)
                    .Sum(sub => sub.ServiceTime * sub.Step.Threads);
                Expect.Close(found.Throughput * work / use.Resource.Servers, use.Utilization, tolerance, what: "Utilisation law");
            }
        }
    }
}
