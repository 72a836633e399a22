using FsCheck;
using FsCheck.Fluent;
using PerfModels.Formats;
using PerfModels.Mva;

namespace PerfModels.Properties.Mva;

public class QuestionLaws
{
    private static readonly Networks Mixed = new() { Open = true }, OneClass = new() { MostClasses = 1, MostJobs = 40 };

    [Law(MaxTest = 300)]
    public Property BoundsEncloseTheExactAnswer() => Mixed.ForAll(AssertEnclosed);

    [Law(MaxTest = 300)]
    public Property BalancedJobBoundsEncloseOneClass() =>
        (OneClass with { Kinds = [StationKind.Queue, StationKind.Queue, StationKind.Delay] }).ForAll(AssertEnclosed);

    [Law]
    public Property ACurveHoldsTheSolutionAtEachPopulation() => OneClass.ForAll(network =>
    {
        var curve = network.Curve();
        var solutions =
            Enumerable.Range(1, (int)network.Classes[0].Load).Select(jobs => network.WithPopulation("c0", jobs).Solve().Class()).ToArray();
        Expect.Close([.. solutions.Select(c => c.Throughput)], curve.Throughputs.AsSpan());
        Expect.Close(
            [.. solutions.Select(c => c.ResponseTime)], curve.ResponseTimes.AsSpan(), absolute: 1e-14 * network.Classes[0].ThinkTime);
    });

    [Law]
    public Property ADistributionHasTheSolutionsMean() => (Mixed with { MostJobs = 6 }).ForAll(network =>
    {
        var distribution = network.Distribution("s0");
        Expect.Close(1, distribution.Probabilities.Sum() + distribution.Beyond);
        Expect.Close(
            network.Solve().Stations[0].QueueLength, distribution.Probabilities.Select((chance, n) => n * chance).Sum(), 1e-8, 1e-9);
    });

    [Law]
    public Property AggregationChangesNothing() => OneClass.ForAll(Gen.Zip(Gen.Choose(1, 5), Gen.Choose(0, 4)), (network, choice) =>
    {
        // A second class has twice the first's demands inside the subnetwork, and others outside it.
        var (inside, jobs) = choice;
        network = new(
            [network.Classes[0], JobClass.Closed("other", jobs, 1)],
            network.Stations.Select(
                (station, k) => Networks.Copy(station, [station.Demands[0], k < inside ? 2 * station.Demands[0] : 0.3])));
        var (whole, reduced) =
            (network.Solve(), network.Aggregate("fes", network.Stations.Take(inside).Select(station => station.Name)).Solve());
        Expect.Close([.. whole.Classes.Select(c => c.Throughput)], [.. reduced.Classes.Select(c => c.Throughput)]);
        Expect.Close(
            [whole.Stations.Take(inside).Sum(station => station.QueueLength),
                .. whole.Stations.Skip(inside).Select(station => station.QueueLength)],
            [.. reduced.Stations.Select(station => station.QueueLength)]);
    });

    [Law]
    public Property DerivativesMatchFiniteDifferences() => (Mixed with { MostJobs = 6, MostStations = 3, Decades = 1 }).ForAll(network =>
    {
        const double Step = 1e-6;
        var sensitivity = network.Sensitivity();
        foreach (var (station, r) in network.Stations.SelectMany(station => network.Classes.Select((_, r) => (station, r))))
        {
            // One-sided and of second order, so that it also works where the demand is 0.
            string varied = network.Classes[r].Name;
            NetworkSolution[] at =
                [.. Enumerable.Range(0, 3).Select(i => network.WithDemand(station.Name, varied, station.Demands[r] + i * Step).Solve())];
            foreach (string name in network.Classes.Select(c => c.Name))
            {
                void Check(Func<ClassSolution, double> value, double derivative) => Expect.Close(
                    (4 * value(at[1].Class(name)) - 3 * value(at[0].Class(name)) - value(at[2].Class(name))) / (2 * Step),
                    derivative, 1e-4, 1e-6 * value(at[0].Class(name)));
                Check(c => c.Throughput, sensitivity.Throughput(name, station.Name, varied));
                Check(c => c.ResponseTime, sensitivity.ResponseTime(name, station.Name, varied));
            }
        }
    });

    [Law]
    public Property TheLargestPopulationMeetsTheGoalAndTheNextDoesNot() => (OneClass with { Erratic = false, Decades = 1 }).ForAll(
        Gen.Choose(1, 300), (network, tenths) =>
        {
            double goal = tenths / 10.0 + 0.0123;
            var answer = network.LargestLoad("c0", goal);
            double Response(double jobs) => network.WithPopulation("c0", jobs).Solve().Class().ResponseTime;
            Expect.AtMost(Response(Math.Min(answer.Value, 1e5)), goal);
            if (double.IsFinite(answer.Value)) Assert.True(Response(answer.Value + 1) > goal);
        });

    [Law]
    public Property JsonKeepsEveryBit() => (Mixed with { Fractional = true }).ForAll(network =>
    {
        var copy = NetworkFile.Parse(NetworkFile.Format(network));
        Assert.Equal<JobClass>(network.Classes, copy.Classes);
        double[] Numbers(Station s) => [(int)s.Kind, s.Servers, .. s.Rates, .. s.ServiceTimes, .. s.Visits];
        Assert.Equal(network.Stations.Select(Numbers), copy.Stations.Select(Numbers));
    });

    [Law]
    public Property JmvaKeepsTheSolution() => Mixed.ForAll(network =>
    {
        var copy = Jmva.Parse(Jmva.Format(new(network))).Network;
        Assert.Equal<JobClass>(network.Classes, copy.Classes);
        double[] Figures(QueueingNetwork n) =>
            [.. n.Solve().Stations.SelectMany(s => s.Classes)
                .SelectMany(part => new[] { part.Throughput, part.ResidenceTime, part.Utilization })];
        Expect.Close(Figures(network), Figures(copy));
    });

    private static void AssertEnclosed(QueueingNetwork network)
    {
        var (loose, tight) = (network.Bounds(BoundKind.Asymptotic), network.Bounds(BoundKind.BalancedJob));
        foreach (var (r, exact) in network.Solve(MvaMethod.Exact).Classes.Index())
        {
            AssertRising(loose.Classes[r].Throughput, tight.Classes[r].Throughput, exact.Throughput, 0);
            AssertRising(
                loose.Classes[r].ResponseTime, tight.Classes[r].ResponseTime, exact.ResponseTime, 1e-14 * network.Classes[r].ThinkTime);
        }

        static void AssertRising(ValueRange outer, ValueRange inner, double value, double rounding)
        {
            double[] chain = [outer.Lower, inner.Lower, value, inner.Upper, outer.Upper];
            for (int i = 1; i < chain.Length; i++) Expect.AtMost(chain[i - 1], chain[i] + rounding, 1e-7, $"Link {i}");
        }
    }
}
