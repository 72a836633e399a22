using PerfModels.Mva;

namespace PerfModels.Tests.Mva;

public class QueueFormulasTests
{
    [Fact]
    public void MM1HasExponentialResponseTimes()
    {
        var queue = QueueFormulas.MM1(arrivalRate: 8, serviceTime: 0.1);
        Expect.Close(
            [0.5, 0.4, 4, 3.2, 0.8], [queue.ResponseTime, queue.WaitingTime, queue.QueueLength, queue.WaitingJobs, queue.WaitProbability]);
        Expect.Close(0.5 * Math.Log(20), queue.ResponseTimePercentile(0.95));
        Expect.Close(0.5 * Math.Log(0.8 / 0.05), queue.WaitingTimePercentile(0.95));
        Assert.Equal(0, queue.WaitingTimePercentile(0.1));
    }

    [Fact]
    public void ResponsePercentilesHoldWhereWaitAndServiceHaveOneRate()
    {
        // M/M/2 at load 1 waits with chance 1/3, at rate 1: P(T > t) = (1 + t/3)·exp(−t).
        var queue = QueueFormulas.MMc(1, 1, 2);
        Expect.Close(4.0 / 3, queue.QueueLength);
        Expect.Close(3, queue.ResponseTimePercentile(1 - 2 * Math.Exp(-3)));
    }

    [Theory]
    [InlineData(2, 3)]
    [InlineData(90, 100)]
    [InlineData(4900, 5000)]
    [InlineData(99_000, 100_000)]
    public void ErlangsFormulasMatchTheirDefiningSums(double load, int servers)
    {
        // 1/B = Σ (a^n / n!) / (a^c / c!), summed downwards from n = c.
        double term = 1, sum = 1;
        for (int n = servers; n > 0; n--) sum += term *= n / load;
        double tail = servers / (servers - load);
        Expect.Close(1 / sum, QueueFormulas.ErlangB(load, servers), 1e-11);
        Expect.Close(tail / (sum - 1 + tail), QueueFormulas.ErlangC(load, servers), 1e-11);
        Expect.Close(1 / sum, QueueFormulas.MMcK(load, 1, servers, servers).LossProbability, 1e-11);
        var network = new QueueingNetwork([JobClass.Open("a", load)], [Station.MultiServer("s", servers, [1])]);
        Expect.Close(QueueFormulas.MMc(load, 1, servers).ResponseTime, network.Solve().Class().ResponseTime, 1e-11);
    }

    [Fact]
    public void AFiniteQueueIsStableAtAnyLoad()
    {
        // Weights 1, 2, 4: an admitted job finds one ahead with chance 2/3.
        var queue = QueueFormulas.MMcK(2, 1, servers: 1, capacity: 2);
        Expect.Close(
            [4.0 / 7, 6.0 / 7, 10.0 / 7, 2.0 / 3], [queue.LossProbability, queue.Throughput, queue.QueueLength, queue.WaitProbability]);
        Expect.Close(Math.Log(2.0 / 3 / 0.1), queue.WaitingTimePercentile(0.9));
        Expect.Close(2000, QueueFormulas.MMcK(1e9, 1, 2000, 50_000).Throughput);
        Assert.Equal((0, 1), (QueueFormulas.MMcK(0, 1, 2, 5).QueueLength, QueueFormulas.MMcK(0, 1, 2, 5).ResponseTime));
    }

    [Fact]
    public void AnAmpleFiniteQueueIsAnInfiniteOne()
    {
        var (finite, infinite) = (QueueFormulas.MMcK(2970, 1, 3000, 10_000), QueueFormulas.MMc(2970, 1, 3000));
        Expect.Close(infinite.WaitingTime, finite.WaitingTime);
        Expect.Close(infinite.WaitingTimePercentile(0.999), finite.WaitingTimePercentile(0.999), 1e-8);
    }

    [Fact]
    public void ConstantServiceHalvesTheWait()
    {
        Expect.Close(0.2, QueueFormulas.MG1(8, 0.1, serviceTimeDeviation: 0).WaitingTime);
        Expect.Close(0.4, QueueFormulas.MG1(8, 0.1, serviceTimeDeviation: 0.1).WaitingTime);
    }

    [Fact]
    public void BadInputIsNamed()
    {
        Expect.Refused<SaturatedNetworkException>(() => QueueFormulas.MMc(50, 0.1, 4), "M/M/4", "below 40 jobs/s");
        Expect.Refused<ArgumentException>(() => QueueFormulas.MMcK(1, 1, 4, 3), "capacity is 3");
        Expect.Refused<ArgumentException>(() => QueueFormulas.MM1(1, 0.5).WaitingTimePercentile(95), "fraction");
        Expect.Refused<NotSupportedException>(() => QueueFormulas.MG1(1, 0.5, 1).WaitingTimePercentile(0.9), "M/G/1");
    }
}
