using System.Net;
using System.Net.NetworkInformation;
using Orleans;
using Orleans.Runtime;
using OrleansPlacement;

namespace PerfModels.OrleansTests;

/// <summary>Real silos on loopback. Each test starts its own, and one test runs at a time.</summary>
public class SiloTests
{
    private static readonly string[] Keys = [.. Enumerable.Range(0, 8).Select(i => $"{(i % 2 == 0 ? "scan" : "lookup")}/{i}")];

    [Fact]
    public async Task JobsAreKeptApartAndPlacedAgainWhenSilosStop()
    {
        await using var silos = await LocalSilos.Start(count: 4);
        var places = await RunAll(silos);
        Assert.Equal(places, await silos.Scheduler.Reservations());
        Assert.Equal(4, places.Values.Distinct().Count());
        Assert.All(places.GroupBy(job => job.Value), silo => Assert.Single(silo.DistinctBy(job => Profiles.JobOf(job.Key).Type)));
        Expect.Close((1.15 + 1.05) / 2, Profiles.MeanSlowdown(places));

        // At random each other job is a neighbour one time in four, which gives 1.55 on average.
        List<double> atRandom = [];
        for (int round = 0; round < 20; round++)
        {
            var homes = await Task.WhenAll(Keys.Select(key => silos.Grains().GetGrain<IRandomJobGrain>($"{key}/{round}").Run()));
            atRandom.Add(Profiles.MeanSlowdown(Keys.Zip(homes).ToDictionary()));
        }
        Assert.InRange(atRandom.Average(), 1.2, 2);

        // The stopped silo's jobs start again beside their own kind, though nobody calls them.
        var stopped = silos.Addresses[1];
        string[] orphans = [.. Keys.Where(key => places[key].Equals(stopped))];
        await silos.Stop(stopped);
        await Eventually(async () => !orphans.Except(await ActiveJobs(silos)).Any());
        var after = await RunAll(silos);
        Assert.Equal(after, await silos.Scheduler.Reservations());
        Assert.DoesNotContain(stopped, after.Values);
        Assert.Equal(orphans, Keys.Where(key => !after[key].Equals(places[key])));
        Assert.All(after.GroupBy(job => job.Value), silo => Assert.Single(silo.DistinctBy(job => Profiles.JobOf(job.Key).Type)));

        // When the scheduler's own silo stops, the next one rebuilds the books from what is running.
        await silos.Stop(silos.Addresses[^1]);
        after = await RunAll(silos);
        Assert.Equal(after, await silos.Scheduler.Reservations());
        Assert.Equal([4, 4], silos.Addresses.Select(silo => after.Values.Count(silo.Equals)));
    }

    [Fact]
    public async Task ABurstFillsTheSilosExactlyAndAFinishedJobMakesRoom()
    {
        await using var silos = await LocalSilos.Start(count: 2);
        var homes = await Task.WhenAll(Keys.Select((key, i) => silos.Grains(i).GetGrain<IJobGrain>(key).Run()));
        Assert.Equal([4, 4], silos.Addresses.Select(silo => homes.Count(silo.Equals)));

        var late = silos.Grains().GetGrain<IJobGrain>("scan/late");
        Assert.Contains("has no place: Cores", (await Assert.ThrowsAnyAsync<Exception>(late.Run)).ToString(), StringComparison.Ordinal);
        await silos.Grains().GetGrain<IJobGrain>(Keys[0]).Finish();
        await Eventually(async () => !(await silos.Scheduler.Reservations()).ContainsKey(Keys[0]));
        Assert.Equal(homes[0], await late.Run());
    }

    [Fact]
    public async Task ASweepIsSharedOutOverLoopbackAndComesBackInOrder()
    {
        await using var silos = await LocalSilos.Start(count: 2);
        var listeners = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners();
        Assert.All(silos.Addresses,
            silo => Assert.Equal(IPAddress.Loopback, listeners.Single(one => one.Port == silo.Endpoint.Port).Address));

        var sweep = await Sweep.Run(silos.Grains(), Sweep.Designs);
        Assert.Equal(Sweep.Designs.Select(design => (design, Sweep.Predict(design))), sweep.Select(one => (one.Design, one.Slowdown)));
        Assert.Equal(silos.Addresses.Order(), sweep.Select(one => one.Silo).Distinct().Order());
    }

    // Each call starts at another silo, so that every director takes part.
    private static async Task<Dictionary<string, SiloAddress>> RunAll(LocalSilos silos)
    {
        Dictionary<string, SiloAddress> places = [];
        foreach (var (i, key) in Keys.Index()) places[key] = await silos.Grains(i).GetGrain<IJobGrain>(key).Run();
        return places;
    }

    private static async Task<IEnumerable<string>> ActiveJobs(LocalSilos silos) =>
        from one in await silos.Grains().GetGrain<IManagementGrain>(0).GetDetailedGrainStatistics()
        where one.GrainId.Type == GrainType.Create(JobGrain.TypeName)
        select $"{one.GrainId.Key}";

    private static async Task Eventually(Func<Task<bool>> holds)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(60));
        while (!await holds()) await Task.Delay(50, patience.Token);
    }
}
