using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace OrleansPlacement;

/// <summary>Several silos in one process, which talk over TCP on free ports of 127.0.0.1 and have no gateway.</summary>
public sealed class LocalSilos : IAsyncDisposable
{
    private readonly List<IHost> hosts = [];

    private LocalSilos()
    {
    }

    /// <summary>The running silos. The first holds the membership table and must stay up; the last runs the scheduler.</summary>
    public SiloAddress[] Addresses => [.. hosts.Select(AddressOf)];

    public IScheduler Scheduler => hosts[0].Services.GetRequiredService<SchedulerClient>().Leader;

    public static async Task<LocalSilos> Start(int count)
    {
        var silos = new LocalSilos();
        try
        {
            IPEndPoint[] endpoints = FreeEndpoints(count);
            silos.hosts.AddRange(endpoints.Select(endpoint => Build(endpoint, primary: endpoints[0])));
            foreach (var host in silos.hosts) await host.StartAsync();
            foreach (var host in silos.hosts)
                await Until(host, view => silos.Addresses.All(one => view.GetSiloStatus(one) == SiloStatus.Active));
            return silos;
        }
        catch
        {
            await silos.DisposeAsync();
            throw;
        }
    }

    /// <summary>Calls made through this start at one of the silos, and so use that silo's director.</summary>
    public IGrainFactory Grains(int silo = 0) => hosts[silo % hosts.Count].Services.GetRequiredService<IGrainFactory>();

    /// <summary>Shuts a silo down, and waits until the others know.</summary>
    public async Task Stop(SiloAddress silo)
    {
        using var stopped = hosts.Single(host => AddressOf(host).Equals(silo));
        hosts.Remove(stopped);
        await stopped.StopAsync();
        foreach (var host in hosts) await Until(host, view => view.GetSiloStatus(silo) == SiloStatus.Dead);
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var host in Enumerable.Reverse(hosts))
        {
            using (host) await host.StopAsync();
        }
        hosts.Clear();
    }

    private static IHost Build(IPEndPoint endpoint, IPEndPoint primary)
    {
        var builder = Host.CreateEmptyApplicationBuilder(settings: null);
        builder.UseOrleans(silo => silo
            .UseLocalhostClustering(endpoint.Port, gatewayPort: 0, primary)
            .Configure<EndpointOptions>(options => options.SiloListeningEndpoint = endpoint)
            // After a silo stops, a cached address could send a job back to a silo that has filled up since, and its call would fail.
            .Configure<GrainDirectoryOptions>(options => options.CachingStrategy = GrainDirectoryOptions.CachingStrategyType.None)
            .AddInterferencePlacement());
        return builder.Build();
    }

    private static SiloAddress AddressOf(IHost host) => host.Services.GetRequiredService<ILocalSiloDetails>().SiloAddress;

    private static async Task Until(IHost host, Func<ClusterMembershipSnapshot, bool> holds)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(90));
        await host.Services.GetRequiredService<IClusterMembershipService>().MembershipUpdates.FirstAsync(holds, patience.Token);
    }

    // All are held at once so that they differ. In falling order, the silo that must stay up is the last to run the scheduler.
    private static IPEndPoint[] FreeEndpoints(int count)
    {
        TcpListener[] probes = [.. Enumerable.Range(0, count).Select(_ => new TcpListener(IPAddress.Loopback, port: 0))];
        foreach (var probe in probes) probe.Start();
        IPEndPoint[] endpoints = [.. probes.Select(probe => (IPEndPoint)probe.LocalEndpoint)];
        foreach (var probe in probes) probe.Dispose();
        return [.. endpoints.OrderByDescending(endpoint => endpoint.ToString(), StringComparer.Ordinal)];
    }
}
