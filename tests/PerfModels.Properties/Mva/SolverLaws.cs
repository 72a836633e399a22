using FsCheck;
using FsCheck.Fluent;
using PerfModels.Mva;

namespace PerfModels.Properties.Mva;

public class SolverLaws
{
    private static readonly Networks Closed = new(), Mixed = new() { Open = true }, Smooth = new() { Open = true, Erratic = false };
    private static readonly Networks Plain = new() { Kinds = [StationKind.Queue, StationKind.Queue, StationKind.Delay] };
    private static readonly Gen<MvaMethod> AnyKindMethod = Gen.Elements(MvaMethod.Exact, MvaMethod.Linearizer, MvaMethod.BardSchweitzer);

    [Law]
    public Property TheExactSolutionEqualsASumOverAllStates() => (Closed with { MostJobs = 3, MostStations = 3 }).ForAll(network =>
    {
        var (states, solution) = (new StateEnumeration(network), network.Solve(MvaMethod.Exact));
        foreach (var (k, station) in network.Stations.Index())
        {
            for (int r = 0; r < network.Classes.Length; r++)
            {
                double Share(int[] jobs) => jobs[r] == 0 ? 0 : (double)jobs[r] / jobs.Sum();
                double Busy(int[] jobs) =>
                    station.Kind == StationKind.LoadDependent ? 1 : StateEnumeration.Speed(station, jobs.Sum()) / station.Servers;
                Expect.Close(states.Mean(jobs => jobs[k][r]), solution.Stations[k].Classes[r].QueueLength);
                Expect.Close(states.Mean(jobs => Share(jobs[k]) * Busy(jobs[k])), solution.Stations[k].Classes[r].Utilization);
            }
            var chances = network.Distribution(station.Name).Probabilities;
            Expect.Close(
                [.. chances.Select((_, n) => states.Mean(jobs => jobs[k].Sum() == n ? 1 : 0))], chances.AsSpan(), absolute: 1e-300);
        }
    });

    [Law]
    public Property MeanValueAnalysisEqualsConvolution() => (Plain with { MostClasses = 6, MostJobs = 4, Open = true }).ForAll(
        Gen.Choose(0, 25), (network, jobs) =>
        {
            foreach (var jobClass in network.Classes.Where(c => !c.IsOpen).Take(2))
                network = network.WithPopulation(jobClass.Name, jobClass.Load + jobs);
            AssertSame(network.Solve(MvaMethod.Convolution), network.Solve(MvaMethod.MeanValueAnalysis), 1e-11);
        });

    [Law]
    public Property AnOpenClassIsTheLimitOfALargeClosedOne() =>
        (Mixed with { MostClasses = 2, MostJobs = 3, MostStations = 3, Decades = 1 }).ForAll(network =>
    {
        // A saturated extra queue releases jobs as a Poisson stream.
        if (network.Classes.FirstOrDefault(c => c.ArrivalRate > 0) is not { } open) return;
        var closed = new QueueingNetwork(
            network.Classes.Select(c => c == open ? JobClass.Closed(c.Name, 1500) : c),
            [.. network.Stations,
                Station.Queue("source", [.. network.Classes.Select(c => c == open ? 1 / c.ArrivalRate : 0)])]).Solve(MvaMethod.Exact);
        foreach (var station in network.Solve().Stations)
            Expect.Close(Figures(closed.Station(station.Name)), Figures(station), 1e-7);
    });

    [Law(MaxTest = 300)]
    public Property JobsAreConservedAndNothingExceedsItsCapacity() =>
        (Smooth with { Fractional = true, MostJobs = 300, MostClasses = 5 }).ForAll(
        Gen.Elements(MvaMethod.Linearizer, MvaMethod.BardSchweitzer), AssertLawful);

    [Law]
    public Property TheSameHoldsForExactSolutions() => Mixed.ForAll(network => AssertLawful(network, MvaMethod.Exact));

    [Law]
    public Property ThroughputRisesWithTheClasssOwnPopulation() => Smooth.ForAll(network =>
    {
        foreach (var jobClass in network.Classes.Where(c => !c.IsOpen))
            Expect.AtMost(
                network.Solve().Class(jobClass.Name).Throughput,
                network.WithPopulation(jobClass.Name, jobClass.Load + 1).Solve().Class(jobClass.Name).Throughput);
    });

    [Law]
    public Property TheTimeUnitChangesNothing() =>
        Smooth.ForAll(Gen.Zip(AnyKindMethod, Gen.Elements(1e-9, 1e-3, 3600, 1e40)), (network, choice) =>
    {
        var (method, unit) = choice;
        var scaled = new QueueingNetwork(
            network.Classes.Select(c =>
                c.IsOpen ? JobClass.Open(c.Name, c.Load / unit) : JobClass.Closed(c.Name, c.Load, c.ThinkTime * unit)),
            network.Stations.Select(station => Networks.Copy(station, [.. station.Demands.Select(demand => demand * unit)])));
        AssertSame(network.Solve(method), scaled.Solve(method), 1e-6);
    });

    [Law]
    public Property TheOrderOfClassesAndStationsChangesNothing() => Smooth.ForAll(AnyKindMethod, (network, method) =>
    {
        var reversed = new QueueingNetwork(
            network.Classes.Reverse(),
            network.Stations.Reverse().Select(station => Networks.Copy(station, [.. station.Demands.Reverse()])));
        AssertSame(network.Solve(method), reversed.Solve(method), 1e-6);
    });

    [Law]
    public Property SplittingAClassChangesNothingExact() => Mixed.ForAll(network =>
    {
        var first = network.Classes[0];
        double part = first.IsOpen ? first.Load / 3 : Math.Floor(first.Load / 2);
        var split = new QueueingNetwork(
            [.. WithLoad(network, first, first.Load - part).Classes,
                first.IsOpen ? JobClass.Open("twin", part) : JobClass.Closed("twin", part, first.ThinkTime)],
            network.Stations.Select(station => Networks.Copy(station, [.. station.Demands, station.Demands[0]]))).Solve();
        var whole = network.Solve();
        Expect.Close([.. whole.Classes.Select(c => c.ResponseTime)], [.. split.Classes.SkipLast(1).Select(c => c.ResponseTime)]);
        Expect.Close([.. whole.Stations.Select(s => s.QueueLength)], [.. split.Stations.Select(s => s.QueueLength)]);
    });

    [Law]
    public Property BardSchweitzerSatisfiesItsOwnEquation() =>
        (Plain with { Fractional = true, MostJobs = 100_000, MostClasses = 7 }).ForAll(network =>
    {
        var solution = network.Solve(MvaMethod.BardSchweitzer);
        foreach (var (station, result) in network.Stations.Zip(solution.Stations).Where(pair => pair.First.Kind == StationKind.Queue))
        {
            foreach (var (r, jobClass) in network.Classes.Index().Where(c => c.Item.Load > 0))
            {
                double found = result.QueueLength - result.Classes[r].QueueLength / Math.Max(jobClass.Load, 1);
                Expect.Close(station.Demands[r] * (1 + found), result.Classes[r].ResidenceTime, 1e-8);
            }
        }
    });

    [Law]
    public Property TheSpanCallAgreesWithTheFriendlyOne()
    {
        var workspace = new MvaWorkspace();
        return Smooth.ForAll(AnyKindMethod, (network, method) =>
        {
            double[] throughputs = new double[network.Classes.Length];
            double[] residenceTimes = new double[throughputs.Length * network.Stations.Length];
            var status = WithLoad(network, network.Classes[0], 0)
                .Solve([.. network.Classes.Select(c => c.Load)], throughputs, residenceTimes, workspace, new() { Method = method });
            var solution = network.Solve(method);
            Assert.Equal(solution.Method, status.Method);
            Assert.Equal(solution.Classes.Select(c => c.Throughput), throughputs);
            Assert.Equal(solution.Stations.SelectMany(station => station.Classes.Select(part => part.ResidenceTime)), residenceTimes);
        });
    }

    [Law]
    public Property EachVariantOfABatchAgreesWithItsOwnSolution() =>
        (Closed with { Fractional = true, MostJobs = 200, Kinds = [StationKind.Queue, StationKind.Delay, StationKind.MultiServer] }).ForAll(
            Gen.Choose(1, 19), (network, count) =>
            {
                var batch = new MvaBatch(network, count);
                QueueingNetwork[] variants =
                    [.. Enumerable.Range(0, count).Select(i =>
                        network.WithPopulation("c0", i * i / 2.0).WithDemand("s0", "c0", network.Stations[0].Demands[0] * (1 + i % 3)))];
                foreach (var (i, variant) in variants.Index())
                    (batch.Populations("c0")[i], batch.Demands("s0", "c0")[i]) = (variant.Classes[0].Load, variant.Stations[0].Demands[0]);
                Assert.True(batch.Solve().Converged);
                foreach (var (i, solution) in variants.Select(variant => variant.Solve(MvaMethod.Seidmann)).Index())
                {
                    foreach (var c in solution.Classes)
                    {
                        Expect.Close(
                            [c.Throughput, c.ResponseTime, solution.Stations[^1].Class(c.Name).ResidenceTime],
                            [batch.Throughputs(c.Name)[i], batch.ResponseTimes(c.Name)[i],
                                batch.ResidenceTimes(solution.Stations[^1].Name, c.Name)[i]], 1e-7);
                    }
                }
            });

    private static QueueingNetwork WithLoad(QueueingNetwork network, JobClass c, double load) =>
        c.IsOpen ? network.WithArrivalRate(c.Name, load) : network.WithPopulation(c.Name, load);

    private static double[] Figures(StationSolution station) =>
        [.. station.Classes.SelectMany(part => new[] { part.QueueLength, part.Utilization })];

    private static void AssertSame(NetworkSolution expected, NetworkSolution actual, double relative)
    {
        foreach (var station in expected.Stations)
        {
            foreach (var part in station.Classes)
            {
                var other = actual.Station(station.Name).Class(part.Name);
                Expect.Close([part.QueueLength, part.Utilization], [other.QueueLength, other.Utilization], relative);
            }
        }
    }

    private static void AssertLawful(QueueingNetwork network, MvaMethod method)
    {
        var solution = network.Solve(method);
        Assert.True(solution.Converged);
        foreach (var (r, jobClass) in network.Classes.Index())
        {
            var result = solution.Classes[r];
            double present = solution.Stations.Sum(station => station.Classes[r].QueueLength);
            Expect.Close(result.Throughput * result.ResponseTime, present, what: "Little's law");
            Expect.Close(
                jobClass.Load, jobClass.IsOpen ? result.Throughput : present + result.Throughput * jobClass.ThinkTime,
                what: "The population");
        }
        foreach (var (station, result) in network.Stations.Zip(solution.Stations))
        {
            double work = station.Demands.Zip(solution.Classes, (demand, c) => demand * c.Throughput).Sum();
            if (station.Kind == StationKind.Delay) continue;
            if (station.Kind != StationKind.LoadDependent)
                Expect.Close(work / station.Servers, result.Utilization, what: "The utilisation law");
            Expect.AtMost(work, station.Rates.IsEmpty ? station.Servers : station.Rates.Max(), what: "Work");
            Assert.InRange(result.Utilization, 0, 1);
            if (station.Rates.Zip(station.Rates.Skip(1)).Any(pair => pair.Second - pair.First > station.Rates[0])) continue;
            foreach (var (r, part) in result.Classes.Index().Where(part => part.Item.Throughput > 0))
                Expect.AtMost(station.Demands[r] / StateEnumeration.Speed(station, 1), part.ResidenceTime, what: "The time alone");
        }
    }
}
