using PerfModels.Mva;
using PerfModels.Numerics;

namespace PerfModels.Tests.Mva;

public class QuestionTests
{
    private static readonly QueueingNetwork OpenQueue = new([JobClass.Open("web", 5)], [Station.Queue("cpu", [0.1])]);

    // X = N / (D·(N + K − 1)) and R = D·(N + K − 1).
    private static readonly QueueingNetwork Balanced =
        new([JobClass.Closed("c", 10)], "abcd".Select(name => Station.Queue($"{name}", [0.25])));

    private static readonly QueueingNetwork Mixed = new(
        [JobClass.Closed("a", 20), JobClass.Closed("b", 10), JobClass.Open("o", 1)],
        [Station.Queue("x", [1, 2, 0.1]), Station.Queue("y", [3, 1, 0.2])]);

    [Fact]
    public void TheCurveOfABalancedNetworkHasItsClosedForm()
    {
        var curve = Balanced.Curve();
        Expect.Close([.. Enumerable.Range(1, 10).Select(n => n / (0.25 * (n + 3)))], curve.Throughputs.AsSpan());
        Expect.Close([.. Enumerable.Range(1, 10).Select(n => 0.25 * (n + 3))], curve.ResponseTimes.AsSpan());
        Expect.Refused<InvalidOperationException>(() => Mixed.Curve(), "one closed class", "Sweep");
    }

    [Fact]
    public void BalancedJobBoundsMeetOnABalancedNetwork()
    {
        var (tight, loose) = (Balanced.Bounds().Class(), Balanced.WithDemand("a", "c", 0.5).Bounds(BoundKind.Asymptotic).Class());
        Expect.Close([3.25, 3.25], [tight.ResponseTime.Lower, tight.ResponseTime.Upper]);
        Expect.Close([10 / (1.25 + 9 * 0.5), 1 / 0.5], [loose.Throughput.Lower, loose.Throughput.Upper]);
    }

    [Fact]
    public void OpenDistributionsAreGeometricAndPoisson()
    {
        var network = new QueueingNetwork([JobClass.Open("a", 2)], [Station.Queue("q", [0.45]), Station.Delay("d", [1.5])]);
        var queue = network.Distribution("q");
        Expect.Close([.. queue.Probabilities.Select((_, n) => 0.1 * Math.Pow(0.9, n))], queue.Probabilities.AsSpan());
        Assert.InRange(Math.Pow(0.9, queue.Probabilities.Length), 1e-13, 1.1e-12);
        var delay = network.Distribution("d", maxJobs: 2);
        Expect.Close([Math.Exp(-3), 3 * Math.Exp(-3), 4.5 * Math.Exp(-3), 1 - 8.5 * Math.Exp(-3)], [.. delay.Probabilities, delay.Beyond]);
    }

    [Fact]
    public void ASweepGoesOnPastSaturation()
    {
        var points = OpenQueue.Sweep(WhatIf.ArrivalRate("web", [5, 12, 9])).Points;
        Assert.Equal(
            [0.2, null, 1], points.Select(point => point.Solution is { } s ? Math.Round(s.Class().ResponseTime, 9) : (double?)null));
        Assert.Equal("cpu", points[1].SaturatedStation);
    }

    [Fact]
    public void EachWhatIfChangesItsOwnQuantity()
    {
        double[] Loads(WhatIf whatIf) => [.. whatIf.Apply(Mixed, 0).Classes.Select(c => c.Load)];
        Assert.Equal([7, 10, 1], Loads(WhatIf.Population("a", [7])));
        Assert.Equal([6, 3, 1], Loads(WhatIf.ScalePopulations([0.1 + 0.2])));
        Assert.Equal([5, 2.5, 1], Loads(WhatIf.ScalePopulations([0.25])));
        Assert.Equal([20, 10, 2], Loads(WhatIf.ScaleArrivalRates([2])));
        Assert.Equal([3, 27, 1], Loads(WhatIf.Mix("a", [0.1])));
        Assert.Equal([1, 5, 0.1], WhatIf.Demand("x", "b", [5]).Apply(Mixed, 0).Stations[0].Demands);
        Assert.Equal([0.5, 1, 0.05], WhatIf.ScaleDemands("x", [0.5]).Apply(Mixed, 0).Stations[0].Demands);
        Assert.Equal(3, WhatIf.Servers("y", [3]).Apply(Mixed, 0).Stations[1].Servers);
        Expect.Refused<ArgumentException>(() => Mixed.Sweep(WhatIf.Population("o", [1])), "a closed class");
        Expect.Refused<ArgumentException>(() => Balanced.Sweep(WhatIf.Mix("c", [0.5])), "two closed classes");
    }

    [Fact]
    public void TheLargestLoadInvertsTheClosedForms()
    {
        Expect.Close(10 - 1 / 0.5, OpenQueue.LargestLoad("web", 0.5).Value);
        Assert.Equal(37, Balanced.LargestLoad("c", 10).Value);
        Assert.Equal(36, Balanced.LargestLoad("c", 9.99).Value);
        Assert.False(OpenQueue.LargestLoad("web", 0.09).IsMet);
        Assert.False(Balanced.LargestLoad("c", 0.9).IsMet);
        Assert.Equal(
            double.PositiveInfinity, new QueueingNetwork([JobClass.Open("a", 1)], [Station.Delay("d", [1])]).LargestLoad("a", 2).Value);
    }

    [Theory]
    [InlineData(25, 0.11)]
    [InlineData(30, 50)]
    [InlineData(20_000, 0.1001)]
    public void TheFewestServersAgreeWithErlangsFormula(double arrivalRate, double goal)
    {
        int expected =
            Enumerable.Range((int)(arrivalRate / 10) + 1, 200).First(c => QueueFormulas.MMc(arrivalRate, 0.1, c).ResponseTime <= goal);
        Assert.Equal(expected, OpenQueue.WithArrivalRate("web", arrivalRate).FewestServers("cpu", "web", goal).Value);
        Assert.False(OpenQueue.WithArrivalRate("web", arrivalRate).FewestServers("cpu", "web", 0.099).IsMet);
    }

    [Fact]
    public void FewerServersCanServeOneClassBetter()
    {
        // The gate holds the flood back from the disk, which is where the victim works.
        var network = new QueueingNetwork(
            [JobClass.Closed("flood", 20), JobClass.Closed("victim", 1)], [Station.Queue("gate", [4, 0]), Station.Queue("disk", [1, 1])]);
        var answer = network.FewestServers("gate", "victim", 2);
        Assert.Equal((true, 1), (answer.IsMet, answer.Value));
        Assert.True(network.WithServers("gate", 20).Solve().Class("victim").ResponseTime > 2);
    }

    [Fact]
    public void DerivativesMatchClosedForms()
    {
        Expect.Close(1 / Math.Pow(1 - 0.5, 2), OpenQueue.Sensitivity().ResponseTime("web", "cpu"));

        // Scaling all four demands scales R, so each accounts for a quarter of R / D.
        Expect.Close(3.25 / 0.25 / 4, Balanced.Sensitivity().ResponseTime("c", "b"));
    }

    [Fact]
    public void ApproximateDerivativesSaySoAndAreClose()
    {
        var (exact, approximate) = (Mixed.Sensitivity(), Mixed.Sensitivity(new() { Method = MvaMethod.Linearizer }));
        Assert.Equal((true, false), (exact.IsExact, approximate.IsExact));
        Expect.Close(exact.Throughput("a", "y"), approximate.Throughput("a", "y"), 0.05);
    }

    [Fact]
    public void AggregationIsRefusedWhereItWouldNotBeExact()
    {
        Expect.Refused<ArgumentException>(() => Mixed.Aggregate("both", ["x", "y"]), "'a' and 'b'", "exactly");
        Expect.Refused<ArgumentException>(() => OpenQueue.Aggregate("one", ["cpu"]), "Open class 'web'");
    }

    [Fact]
    public void AFlowEquivalentStationIsExactUpToItsJobsAndRefusesMore()
    {
        var reduced = Balanced.Aggregate("ab", ["a", "b"], maxJobs: 30);
        Expect.Close(0.25 * 33, reduced.WithPopulation("c", 30).Solve().Class().ResponseTime);
        Assert.Equal(27, reduced.LargestLoad("c", responseTime: 0.25 * 30).Value);

        var crowded = reduced.WithPopulation("c", 31);
        Func<object>[] questions =
        [
            () => crowded.Solve(), () => crowded.WithDemand("ab", "c", 1).Solve(MvaMethod.Linearizer), () => crowded.Curve(),
            () => crowded.Bounds(), () => crowded.Distribution("c"), () => reduced.LargestLoad("c", responseTime: 100),
        ];
        Assert.All(questions, ask => Expect.Refused<ArgumentException>(ask, "'ab'", "up to 30 jobs", "31 can", "maxJobs"));
        var open = new QueueingNetwork([JobClass.Open("o", 1)], [Station.LoadDependent("s", [2], [1], lastRateHolds: false)]);
        Expect.Refused<ArgumentException>(() => open.Solve(), "an open class");
    }

    [Fact]
    public void AnExactQuestionPastTheLimitDoesNotAdviseAnApproximationThatItRefuses()
    {
        var few = new MvaOptions { MaxSteps = 20 };
        Func<object>[] questions = [() => Balanced.Curve(few), () => Balanced.Aggregate("ab", ["a", "b"], options: few)];
        Assert.All(questions, ask => Expect.Refused<LimitExceededException>(ask, "fewer jobs", "MaxSteps"));
    }

    [Fact]
    public void DemandsAreRecoveredFromUtilizations()
    {
        DataSeries reads = new("read", [10, 40, 25, 5, 30]), writes = new("write", [5, 2, 20, 15, 8]);
        var busy = new DataSeries("disk", [.. reads.Values.Zip(writes.Values, (r, w) => (0.02 * r + 0.05 * w) / 2 + 0.1)]);
        var fit = DemandFit.Fit(busy, [reads, writes], servers: 2, background: true);
        Expect.Close([0.02, 0.05, 0.1], [.. fit.ToStation().Demands, fit.Background], 1e-6);
        Assert.InRange(fit.CrossValidatedError ?? 1, 0, 1e-4);
        Expect.Close(0.6 / 30, DemandFit.Fit(new("cpu", [0.6]), [new("all", [30])]).Demands[0].Value);
    }

    [Fact]
    public void ADemandIsNeverNegativeAndDoubtsAreNamed()
    {
        // Free least squares gives 'b' a negative demand; with it at 0, 'a' gets Σxu / Σx².
        var fit = DemandFit.Fit(new("cpu", [0.1, 0.15, 0.32]), [new("a", [1, 2, 3]), new("b", [1, 5, 1])]);
        Expect.Close([1.36 / 14, 0], [.. fit.Demands.Select(demand => demand.Value)], 1e-6);
        Assert.Contains(
            "cannot tell 'a' from 'b'", DemandFit.Fit(new("cpu", [0.1, 0.2, 0.3]), [new("a", [1, 2, 3]), new("b", [2, 4, 6])]).ToString(),
            StringComparison.Ordinal);
        Expect.Refused<ArgumentException>(() => DemandFit.Fit(new("cpu", [60]), [new("a", [1])]), "60", "fraction");
        Expect.Refused<ArgumentException>(() => DemandFit.Fit(new("cpu", [0.6]), [new("a", [1]), new("b", [1])]), "2 unknowns");
    }
}
