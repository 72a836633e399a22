using Microsoft.Extensions.Logging;
using Orleans.Services;
using PerfModels.Placement;

namespace OrleansPlacement;

public interface IScheduler : IGrainService
{
    /// <summary>Reserves one of the given silos for a job. Asking again gives the same answer.</summary>
    Task<SiloAddress> Place(string key, SiloAddress[] compatible);

    Task Release(string key);

    Task<Dictionary<string, SiloAddress>> Reservations();
}

/// <summary>Keeps a <see cref="PlacementCluster"/> with a node for each silo. Orleans runs its code one turn at a time.</summary>
public sealed partial class Scheduler(
    GrainId id, Silo silo, ILoggerFactory loggers, IClusterMembershipService membership, IGrainFactory grains, ILocalSiloDetails local)
    : GrainService(id, silo, loggers), IScheduler
{
    private const int WakeAttempts = 5;

    private readonly ILogger log = loggers.CreateLogger<Scheduler>();
    private Task<Books>? books;

    public async Task<SiloAddress> Place(string key, SiloAddress[] compatible)
    {
        var cluster = await Current();
        var allowed = compatible.Select(one => one.ToParsableString()).ToHashSet();
        if (cluster.Find(key) is { } held && allowed.Contains(held.Node)) return SiloAddress.FromParsableString(held.Node);

        cluster.Release(key);
        PlacementScore score = cluster.Reserve(Profiles.JobOf(key), where: allowed.Contains);
        return SiloAddress.FromParsableString(score.Node ?? throw new InvalidOperationException($"'{key}' has no place: {score.Refusal}."));
    }

    public async Task Release(string key) => (await Current()).Release(key);

    public async Task<Dictionary<string, SiloAddress>> Reservations() =>
        (await Current()).Snapshot().Assignments.ToDictionary(one => one.Job.Name, one => SiloAddress.FromParsableString(one.Node));

    public override Task Start()
    {
        WatchMembership().Ignore();
        return base.Start();
    }

    // A dead silo's jobs should run again without waiting for a caller. Books kept while another silo leads would go stale.
    private async Task WatchMembership()
    {
        await foreach (var view in membership.MembershipUpdates.WithCancellation(StoppedCancellationTokenSource.Token))
        {
            if (!local.SiloAddress.Equals(SchedulerClient.LeaderOf(view))) books = null;
            else if (books is not null) Current().Ignore();
        }
    }

    private async Task<PlacementCluster> Current()
    {
        if (books is null or { IsFaulted: true } or { IsCanceled: true }) books = TakeOver();
        var current = await books;
        Follow(current);
        return current.Cluster;
    }

    // Nothing is stored: a scheduler that takes charge asks the silos what they are running.
    private async Task<Books> TakeOver()
    {
        var activations = await grains.GetGrain<IManagementGrain>(0).GetDetailedGrainStatistics();
        var fresh = new Books(new(), []);
        Follow(fresh);
        foreach (var one in activations.Where(one => one.GrainId.Type == GrainType.Create(JobGrain.TypeName)))
        {
            var (job, node) = (Profiles.JobOf($"{one.GrainId.Key}"), one.SiloAddress.ToParsableString());
            if (!fresh.Silos.Contains(one.SiloAddress) || fresh.Cluster.Find(job.Name) is not null) continue;
            var score = fresh.Cluster.Score(job, node);
            if (double.IsFinite(score.Slowdown)) fresh.Cluster.AddResident(job, node);
            else LogUnplaced(log, job.Name, score.Refusal);
        }
        return fresh;
    }

    // Adds the silos that joined, removes those that died, and plans their jobs as one batch.
    private void Follow(Books current)
    {
        var (cluster, silos) = current;
        var view = membership.CurrentSnapshot;
        foreach (var member in view.Members.Values.Where(one => one.Status == SiloStatus.Active).OrderBy(one => one.SiloAddress))
        {
            if (silos.Add(member.SiloAddress)) cluster.AddNode(member.SiloAddress.ToParsableString(), Profiles.Silo);
        }

        SiloAddress[] dead = [.. silos.Where(one => view.GetSiloStatus(one) is SiloStatus.Dead or SiloStatus.None)];
        if (dead.Length == 0) return;
        silos.ExceptWith(dead);
        PlacementPlan plan = cluster.Plan([.. dead.SelectMany(one => cluster.RemoveNode(one.ToParsableString()))]);
        if (!cluster.TryApply(plan)) throw new InvalidOperationException("The cluster changed within one turn.");
        foreach (var placed in plan.Assignments) Wake(placed.Job.Name).Ignore();
        foreach (var left in plan.Unplaced) LogUnplaced(log, left.Job.Name, left.Refusal);
    }

    // Calls can fail for a moment, until every silo has heard of the death.
    private async Task Wake(string key)
    {
        for (int attempt = 1; attempt <= WakeAttempts; attempt++)
        {
            try
            {
                await grains.GetGrain<IJobGrain>(key).Run();
                return;
            }
            catch (Exception error) when (error is OrleansException or TimeoutException)
            {
                LogNotWoken(log, key, attempt, error);
                await Task.Delay(TimeSpan.FromSeconds(0.2 * attempt));
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "'{Key}' has no reservation: {Refusal}.")]
    private static partial void LogUnplaced(ILogger log, string key, PlacementRefusal refusal);

    [LoggerMessage(LogLevel.Warning, "'{Key}' did not start again at attempt {Attempt}.")]
    private static partial void LogNotWoken(ILogger log, string key, int attempt, Exception error);

    private sealed record Books(PlacementCluster Cluster, HashSet<SiloAddress> Silos);
}
