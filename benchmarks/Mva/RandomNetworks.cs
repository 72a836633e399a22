using MathNet.Numerics.Random;
using PerfModels.Mva;

namespace PerfModels.Benchmarks.Mva;

/// <summary>The seeded networks on which the approximations are scored. None is rejected for being hard or large.</summary>
internal static class RandomNetworks
{
    /// <summary>1–4 classes and 2–10 stations, with a total population from 0.2 to 2 times that at the knee.</summary>
    /// <param name="seed">Picks the network.</param>
    /// <param name="multiServer">Whether one to three stations have 2–64 servers, each as busy as a single server would be.</param>
    public static QueueingNetwork Draw(int seed, bool multiServer)
    {
        var random = new Xoshiro256StarStar(seed, threadSafe: false);
        double LogUniform(double low, double high) => low * Math.Pow(high / low, random.NextDouble());

        int classes = random.Next(1, 5), stations = random.Next(2, 11), pools = multiServer ? random.Next(1, 4) : 0;
        int[] servers = [.. Enumerable.Range(0, stations).Select(k => k < pools ? (int)Math.Round(LogUniform(2, 64)) : 1)];
        double[][] demands = [.. servers.Select(count => Enumerable.Range(0, classes).Select(_ => count * LogUniform(0.05, 1)).ToArray())];
        double[] thinkTimes = [.. Enumerable.Range(0, classes).Select(_ => random.NextBoolean() ? 0 : LogUniform(0.5, 10))];
        double[] mix = [.. Enumerable.Range(0, classes).Select(_ => LogUniform(0.1, 1))];

        // Without waiting, class r completes mix[r] / cycle[r] jobs a second; the knee is where that fills the busiest station.
        double[] rates = [.. mix.Select((share, r) => share / (thinkTimes[r] + demands.Sum(station => station[r])))];
        double knee = 1 / demands.Select((station, k) => station.Zip(rates, (demand, rate) => demand * rate).Sum() / servers[k]).Max();
        double load = knee * (0.2 + 1.8 * random.NextDouble());
        return new(
            mix.Select((share, r) => JobClass.Closed($"class {r}", Math.Max(1, Math.Round(load * share)), thinkTimes[r])),
            demands.Select(
                (station, k) => k < pools ? Station.MultiServer($"pool {k}", servers[k], station) : Station.Queue($"queue {k}", station)));
    }

    /// <summary>50 classes at many queues, with half a job per queue in all, so that the load on each stays the same.</summary>
    public static QueueingNetwork Wide(int stations)
    {
        const int Classes = 50;
        var random = new Xoshiro256StarStar(1, threadSafe: false);
        return new(
            Enumerable.Range(0, Classes).Select(r => JobClass.Closed($"class {r}", stations / 2 / Classes, thinkTime: 1)),
            Enumerable.Range(0, stations).Select(k => Station.Queue($"queue {k}", [.. random.NextDoubles(Classes).Select(x => 0.05 + x)])));
    }
}
