using PerfModels.Formats;
using PerfModels.Mva;

namespace PerfModels.Tests.Manual;

public sealed class QueueingPage : IDisposable
{
    private readonly string path = Path.GetTempFileName();

    public void Dispose() => File.Delete(path);

    [Fact]
    public void Networks()
    {
        var network = new QueueingNetwork(
            [JobClass.Closed("users", population: 200, thinkTime: 4), JobClass.Open("api", arrivalRate: 20)],
            [Station.MultiServer("cpu", servers: 8, [0.12, 0.05]), Station.Queue("disk", [0.004, 0.002], visits: [3, 2])]);

        NetworkSolution solution = network.Solve();
        double response = solution.Class("users").ResponseTime; // 0.197 s
        double busy = solution.Station("cpu").Utilization;      // 0.84 of each server
        Expect.Close([0.197, 0.84], [response, busy], absolute: 0.0005);

        NetworkSweep sweep = network.Sweep(WhatIf.Population("users", [100, 200, 300]));
        double users = network.LargestLoad("users", responseTime: 0.5).Value;           // 258
        double cores = network.FewestServers("cpu", "api", responseTime: 0.07).Value;   // 9
        double slope = network.Sensitivity().ResponseTime("users", station: "disk");    // 6.7 s per second of demand
        Assert.Equal(response, sweep.Points[1].Solution?.Class("users").ResponseTime);
        Expect.Close([258, 9, 6.7], [users, cores, slope], absolute: 0.05);

        Jmva.Write(path, new JmvaModel(network, WhatIf.ArrivalRate("api", [10, 20, 30])));
        JmvaModel model = Jmva.Read(path);
        TabularResult result = model.WhatIf is null ? model.Network.Solve() : model.Network.Sweep(model.WhatIf);
        Assert.Equal(3, Assert.IsType<NetworkSweep>(result).Points.Length);
    }

    [Fact]
    public void DemandsRoutesAndFormulas()
    {
        var fit = DemandFit.Fit(new("cpu", [0.30, 0.50, 0.55]), [new("read", [10, 20, 5]), new("write", [2, 2, 9])]);
        Station cpu = fit.ToStation(); // demands of 0.02 s and 0.05 s
        Expect.Close([0.02, 0.05], cpu.Demands.AsSpan(), 1e-6);

        var routed = new RoutedNetwork(
            [JobClass.Open("first try", arrivalRate: 2), JobClass.Open("retry", arrivalRate: 0)],
            [Station.Queue("cpu", [0.1, 0.2])],
            [
                Route.Enter("cpu", jobClass: "first try"),
                Route.Between("cpu", "cpu", 0.25, jobClass: "first try", nextClass: "retry"),
                Route.Leave("cpu", 0.75, jobClass: "first try"),
                Route.Leave("cpu", jobClass: "retry"),
            ]);
        double retries = routed.Solve().Station("cpu").Class("retry").Throughput; // 0.5 a second
        Expect.Close(0.5, retries);

        QueueSolution pool = QueueFormulas.MMc(arrivalRate: 4900, serviceTime: 1, servers: 5000);
        double wait = pool.WaitingTimePercentile(0.99); // 0.023 s
        Assert.Equal(0.023, wait, 0.0005);

        var batch = new MvaBatch(new([JobClass.Closed("jobs", 8, thinkTime: 1)], [Station.Queue("cpu", [0.1])]), count: 1000);
        Span<double> demands = batch.Demands("cpu", "jobs");
        for (int i = 0; i < demands.Length; i++) demands[i] = 0.001 * (i + 1);
        batch.Solve();
        ReadOnlySpan<double> throughputs = batch.Throughputs("jobs");
        Assert.InRange(throughputs[^1], 0.95, 1);
    }
}
