using PerfModels.Mva;

namespace PerfModels.Tests.Mva;

public class SolverTests
{
    public static TheoryData<MvaMethod> Methods => [.. Enum.GetValues<MvaMethod>()];

    private static QueueingNetwork TwoClasses(double first = 5, double second = 3) => new(
        [JobClass.Closed("a", first, 1), JobClass.Closed("b", second)],
        [Station.Queue("cpu", [0.2, 0.1]), Station.Queue("disk", [0.05, 0.1], visits: [2, 3]), Station.Delay("net", [0.3, 0.2])]);

    private static QueueingNetwork Lattice(int classes, int jobs) => new(
        Enumerable.Range(0, classes).Select(r => JobClass.Closed($"c{r}", jobs, 1)),
        Enumerable.Range(1, 3).Select(k => Station.Queue($"s{k}", [.. Enumerable.Range(1, classes).Select(r => 0.01 * (1 + k * r % 7))])));

    [Fact]
    public void TheCaseThatBreaksTheTextbookRecursionIsRight()
    {
        var solution = new QueueingNetwork([JobClass.Closed("c", 100, 1)], [Station.MultiServer("s", 16, [1])]).Solve();
        Assert.Equal(MvaMethod.Convolution, solution.Method);
        Expect.Close(16, solution.Class().Throughput, 1e-13);
    }

    [Fact]
    public void ThousandsOfServersMatchTheBirthDeathChain()
    {
        const int Jobs = 9000, Servers = 3000;
        double[] logWeights = new double[Jobs + 1];
        for (int n = 1; n <= Jobs; n++) logWeights[n] = logWeights[n - 1] + Math.Log((Jobs - n + 1) / 2.0 / Math.Min(n, Servers));
        double peak = logWeights.Max();
        double queue = logWeights.Select((w, n) => n * Math.Exp(w - peak)).Sum() / logWeights.Sum(w => Math.Exp(w - peak));
        var network = new QueueingNetwork([JobClass.Closed("c", Jobs, 2)], [Station.MultiServer("s", Servers, [1])]);
        Expect.Close(queue, network.Solve(MvaMethod.Exact).Stations[0].QueueLength);
        Expect.Close(queue, network.Solve(MvaMethod.Linearizer).Stations[0].QueueLength, 1e-4);
    }

    [Fact]
    public void TwoOpenClassesOnTwoServersHoldFourThirds()
    {
        var solution =
            new QueueingNetwork([JobClass.Open("a", 0.4), JobClass.Open("b", 0.6)], [Station.MultiServer("s", 2, [1, 1])]).Solve();
        Expect.Close(4.0 / 3, solution.Station("s").QueueLength);
        Expect.Close(0.5, solution.Station("s").Utilization, what: "Utilisation is per server");
    }

    [Fact]
    public void ADelayWithLoadFourIsStable()
    {
        var solution = new QueueingNetwork([JobClass.Open("a", 2)], [Station.Delay("d", [2])]).Solve();
        Assert.Equal((4, 2, null), (solution.Stations[0].QueueLength, solution.Class().ResponseTime, solution.Bottleneck));
    }

    [Fact]
    public void VisitsCountInMixedNetworks()
    {
        // The open class takes 0.3 of the server, so the one closed job, always there, runs at 0.7; an open job finds it.
        var solution =
            new QueueingNetwork([JobClass.Open("o", 1), JobClass.Closed("c", 1)], [Station.Queue("s", [0.1, 0.2], visits: [3, 5])]).Solve();
        Expect.Close(0.7, solution.Class("c").Throughput);
        Expect.Close(0.3 * 2 / 0.7, solution.Class("o").ResponseTime);
        Expect.Close(0.1 * 2 / 0.7, solution.Station("s").Class("o").ResponseTime);
        Expect.Close(3 + 3.5, solution.Station("s").Throughput);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void AnEmptyClassHoldsNoJob(MvaMethod method)
    {
        var solution = TwoClasses(second: 0).Solve(method);
        Assert.Equal(
            (0, 0, 0),
            (solution.Class("b").Throughput, solution.Class("b").ResponseTime, solution.Stations.Sum(s => s.Class("b").QueueLength)));
        var alone = new QueueingNetwork(
            [JobClass.Closed("a", 5, 1)], [Station.Queue("cpu", [0.2]), Station.Queue("disk", [0.1]), Station.Delay("net", [0.3])]);
        Expect.Close(alone.Solve(method).Class().Throughput, solution.Class("a").Throughput);
        Assert.Equal(0, TwoClasses(0, 0).Solve(method).Stations.Sum(station => station.QueueLength));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void SymmetricClassesOfOneJobFareAlike(MvaMethod method)
    {
        var network = new QueueingNetwork(
            "abc".Select(name => JobClass.Closed($"{name}", 1)), [Station.Queue("x", [1, 1, 1]), Station.Queue("y", [1, 1, 1])]);
        Assert.All(network.Solve(method).Classes, c => Expect.Close(0.25, c.Throughput));
    }

    [Fact]
    public void AFractionalPopulationIsNeverRounded()
    {
        Expect.Refused<ArgumentException>(() => TwoClasses(2.5).Solve(MvaMethod.Exact), "'a' has 2.5 jobs", "Linearizer");
        var solution = TwoClasses(2.5).Solve();
        Assert.Equal((MvaMethod.Linearizer, false), (solution.Method, solution.IsExact));
        Expect.Close(2.5, solution.Class("a").QueueLength + solution.Class("a").Throughput);
    }

    [Theory]
    [InlineData(MvaMethod.BardSchweitzer)]
    [InlineData(MvaMethod.Linearizer)]
    public void LessThanOneJobAloneNeverWaits(MvaMethod method) =>
        Expect.Close(0.6, TwoClasses(0.3, 0).Solve(method).Class("a").ResponseTime);

    [Fact]
    public void LinearizerMatchesAPlainImplementationOfThePaper()
    {
        double[] jobs = [8, 1], think = [0.5, 0];
        double[][] demands = [[1, 0.2], [0.3, 2], [0.7, 0.6]];
        var network = new QueueingNetwork(
            jobs.Select((n, r) => JobClass.Closed($"c{r}", n, think[r])), demands.Select((d, k) => Station.Queue($"s{k}", d)));

        // Fractions by station and class at population n, given the changes by absent class.
        double[][] Core(double[] n, double[][][] changes)
        {
            double[][] f = [.. demands.Select(_ => jobs.Select(_ => 0.3).ToArray())];
            double Residence(int k, int r) =>
                demands[k][r] * (1 + n.Select((count, s) => Math.Max(count - (s == r ? 1 : 0), 0) * (f[k][s] + changes[r][k][s])).Sum());
            for (int step = 0; step < 2000; step++)
                f = [.. demands.Select(
                    (_, k) =>
                        jobs.Select((_, r) => Residence(k, r) / (think[r] + Enumerable.Range(0, 3).Sum(j => Residence(j, r)))).ToArray())];
            return f;
        }

        double[][][] delta = [.. jobs.Select(_ => demands.Select(_ => new double[2]).ToArray())];
        for (int round = 0; round < 3; round++)
        {
            var full = Core(jobs, delta);
            delta = [.. jobs.Select((_, absent) => Core([.. jobs.Select((n, r) => n - (r == absent ? 1 : 0))], delta)
                .Select((row, k) => row.Zip(full[k], (a, b) => a - b).ToArray()).ToArray())];
        }
        double[] expected = [.. Core(jobs, delta).SelectMany(row => row.Zip(jobs, (f, n) => f * n))];
        Expect.Close(
            expected, [.. network.Solve(MvaMethod.Linearizer).Stations.SelectMany(s => s.Classes.Select(c => c.QueueLength))], 1e-8);
    }

    [Fact]
    public void AutomaticTakesTheBestMethodThatItCanAfford()
    {
        Assert.Equal(MvaMethod.MeanValueAnalysis, Lattice(3, 10).Solve().Method);
        Assert.Equal(MvaMethod.Linearizer, Lattice(12, 100).Solve().Method);
        Assert.Equal(MvaMethod.Linearizer, Lattice(3, 100).Solve(new MvaOptions { MaxBytes = 10_000 }).Method);
        Assert.Equal(MvaMethod.BardSchweitzer, Lattice(12, 100).Solve(new MvaOptions { MaxSteps = 20_000 }).Method);
        Assert.Contains("Linearizer (approximate)", Lattice(12, 100).Solve().ToString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(MvaMethod.Exact, 12)]
    [InlineData(MvaMethod.Convolution, 12)]
    [InlineData(MvaMethod.Exact, 400)]
    public void ALatticePastTheLimitIsRefusedBeforeAnyWork(MvaMethod method, int classes)
    {
        var workspace = new MvaWorkspace();
        Expect.Refused<LimitExceededException>(
            () => Lattice(classes, 100).Solve([], new double[classes], new double[3 * classes], workspace, new() { Method = method }),
            "Linearizer", "MaxSteps");
        Assert.InRange(workspace.Bytes, 0, 200_000);
    }

    [Fact]
    public void ATrillionJobsRunAtTheBottlenecksPace() =>
        Expect.Close(1 / 0.2, TwoClasses(JobClass.MaxPopulation, 0).Solve().Class("a").Throughput);

    [Fact]
    public void SaturationNamesTheStationAndTheHighestRate()
    {
        var network = new QueueingNetwork(
            [JobClass.Open("a", 6), JobClass.Open("b", 2)], [Station.Queue("cpu", [0.15, 0.1]), Station.MultiServer("db", 2, [0.5, 0.5])]);
        var error = Expect.Refused<SaturatedNetworkException>(() => network.Solve(), "'db'", "below 4 jobs/s");
        Assert.Equal(("db", 4), (error.Station, error.MaxArrivalRate));
        Expect.Refused<SaturatedNetworkException>(() =>
            new QueueingNetwork([JobClass.Open("a", 49)], [Station.Queue("s", [1.0 / 49])]).Solve(), "100%");
    }

    [Fact]
    public void AnApproximationThatStopsEarlySaysSo()
    {
        var solution = Lattice(4, 50).Solve(new MvaOptions { Method = MvaMethod.BardSchweitzer, MaxIterations = 1 });
        Assert.False(solution.Converged);
        Assert.Contains("did not converge", solution.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void TheBottleneckIsPerServerAndPerClass()
    {
        var solution = new QueueingNetwork(
            [JobClass.Closed("a", 10), JobClass.Closed("b", 1, 100)],
            [Station.MultiServer("pool", 4, [2, 1]), Station.Queue("cpu", [0.6, 0.1]), Station.Delay("net", [9, 9])]).Solve();
        Assert.Equal(("cpu", "cpu", "pool"), (solution.Bottleneck?.Name, solution.Class("a").Bottleneck, solution.Class("b").Bottleneck));
    }

    [Fact]
    public void BadModelsAreNamed()
    {
        Expect.Refused<ArgumentException>(() => Station.Queue("cpu", [1, -2]), "serviceTimes[1] of station 'cpu' is -2");
        Expect.Refused<ArgumentException>(() => Station.Queue("cpu", [1, 2], [1]), "visits", "station 'cpu'");
        Expect.Refused<ArgumentException>(() => Station.MultiServer("cpu", 0, [1]), "servers of station 'cpu' is 0");
        Expect.Refused<ArgumentException>(() => Station.LoadDependent("cpu", [1, 0], [1]), "rates[1]");
        Expect.Refused<ArgumentException>(() => JobClass.Closed("a", double.NaN), "population of class 'a' is NaN");
        Expect.Refused<ArgumentException>(() =>
            new QueueingNetwork([JobClass.Closed("a", 1)], [Station.Queue("cpu", [1, 2])]), "'cpu' has 2", "must have 1");
        Expect.Refused<ArgumentException>(() =>
            new QueueingNetwork([JobClass.Closed("a", 1)], [Station.Queue("cpu", [0])]), "'a' takes no time");
        Expect.Refused<ArgumentException>(() =>
            new QueueingNetwork([JobClass.Closed("a", 1)], [Station.Queue("s", [1]), Station.Delay("s", [1])]), "'s' is used twice");
        Expect.Refused<ArgumentException>(() => TwoClasses().Solve().Station("CPU"), "no station 'CPU'", "'cpu'");
        Expect.Refused<ArgumentException>(() =>
            TwoClasses().WithServers("cpu", 2).Solve(MvaMethod.MeanValueAnalysis), "unstable", "cpu (2 servers)");
        Expect.Refused<ArgumentException>(() => TwoClasses().WithArrivalRate("a", 2), "'a' is closed", "WithPopulation");
        Expect.Refused<ArgumentException>(() => TwoClasses().WithServers("net", 2), "net (delay)");
        Expect.Refused<OverflowException>(() =>
            new QueueingNetwork([JobClass.Closed("a", 9)], [Station.Queue("s", [1e308])]).Solve(), "another unit");
        Assert.Throws<OperationCanceledException>(() => Lattice(3, 10).Solve(MvaMethod.Exact, new CancellationToken(canceled: true)));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void TheSpanCallAllocatesNothing(MvaMethod method)
    {
        var network = new QueueingNetwork(
            [JobClass.Closed("a", 9, 1), JobClass.Closed("b", 8), JobClass.Open("c", 0.5)],
            [
                Station.Queue("cpu", [0.2, 0.1, 0.1]),
                Station.MultiServer("pool", method == MvaMethod.MeanValueAnalysis ? 1 : 3, [0.5, 0.4, 0.3]),
                method is MvaMethod.MeanValueAnalysis or MvaMethod.Seidmann or MvaMethod.SeidmannMva
                    ? Station.Delay("d", [1, 1, 1])
                    : Station.LoadDependent("d", [1, 1.5], [0.1, 0.2, 0.3]),
            ]);
        var (throughputs, residenceTimes, workspace, options) =
            (new double[3], new double[9], new MvaWorkspace(), new MvaOptions { Method = method });
        Assert.Equal(0, Allocation.BytesPerCall(() => network.Solve([7, 9, 0.4], throughputs, residenceTimes, workspace, options)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void TheSpanCurveAllocatesNothing(int servers)
    {
        var network =
            new QueueingNetwork([JobClass.Closed("a", 1, 1)], [Station.MultiServer("cpu", servers, [0.2]), Station.Queue("disk", [0.1])]);
        var (throughputs, responseTimes, workspace) = (new double[50], new double[50], new MvaWorkspace());
        Assert.Equal(0, Allocation.BytesPerCall(() => network.Curve(throughputs, responseTimes, workspace)));
    }

    [Fact]
    public void ABatchAllocatesNothingAndNamesABadVariant()
    {
        var batch = new MvaBatch(TwoClasses(), 21);
        Assert.Equal(0, Allocation.BytesPerCall(() => batch.Solve()));
        batch.Demands("disk", "b")[19] = double.NaN;
        Expect.Refused<ArgumentException>(() => batch.Solve(), "station 'disk'", "class 'b' in variant 19", "NaN");
        batch.Populations("a")[3] = -1;
        Expect.Refused<ArgumentException>(() => batch.Solve(), "population of class 'a' in variant 3 is -1");
        Expect.Refused<ArgumentException>(() => batch.Solve(new() { Method = MvaMethod.Exact }), "BardSchweitzer");
    }
}
