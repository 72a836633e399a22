using Orleans.Runtime.Services;

namespace OrleansPlacement;

/// <summary>Finds the one scheduler that is in charge: that of the active silo whose address sorts first.</summary>
public sealed class SchedulerClient(IServiceProvider services, IClusterMembershipService membership)
    : GrainServiceClient<IScheduler>(services)
{
    public IScheduler Leader => GetGrainService(LeaderOf(membership.CurrentSnapshot) ?? throw new OrleansException("No silo is active."));

    public static SiloAddress? LeaderOf(ClusterMembershipSnapshot view) => view.Members.Values
        .Where(member => member.Status == SiloStatus.Active)
        .Select(member => member.SiloAddress)
        .MinBy(silo => silo.ToParsableString(), StringComparer.Ordinal);
}
