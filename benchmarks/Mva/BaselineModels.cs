using PerfModels.Mva;

namespace PerfModels.Benchmarks.Mva;

/// <summary>The models of baselines/mva.c.</summary>
internal static class BaselineModels
{
    public const int BatchSize = 10_000;

    /// <summary>How much longer the first class thinks in each further variant.</summary>
    public const double ThinkTimeStep = 1e-4;

    /// <summary>Four classes of 20 jobs at ten queues.</summary>
    public static QueueingNetwork Large(int variant = 0) => new(
        Enumerable.Range(0, 4).Select(r => JobClass.Closed($"class {r}", 20, 1 + (r == 0 ? variant * ThinkTimeStep : 0))),
        Enumerable.Range(0, 10).Select(k =>
            Station.Queue($"queue {k}", [.. Enumerable.Range(0, 4).Select(r => 0.01 * (1 + (k + 1) * (r + 2) % 11))])));

    /// <summary>Bardhan and Menascé's Table 5, workload 1, with jobs (4, 4, 12) shared out over 12 cores.</summary>
    public static MvaBatch Batch()
    {
        double[] memory = [0.1, 3.2, 13];
        var network = new QueueingNetwork(
            [JobClass.Closed("UBench", 2.4, 7.08), JobClass.Closed("MBench", 2.4, 14.7), JobClass.Closed("HBench", 7.2, 26.55)],
            [Station.Queue("local", memory), Station.Queue("remote", memory)]);
        var batch = new MvaBatch(network, BatchSize);
        var thinkTimes = batch.ThinkTimes("UBench");
        for (int i = 0; i < thinkTimes.Length; i++) thinkTimes[i] += i * ThinkTimeStep;
        return batch;
    }
}
