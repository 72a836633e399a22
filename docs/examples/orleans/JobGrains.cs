using Orleans.Placement;

namespace OrleansPlacement;

/// <summary>A long-lived job, whose key starts with its type.</summary>
public interface IJobGrain : IGrainWithStringKey
{
    /// <summary>Starts the job unless it is running, and says where it is.</summary>
    Task<SiloAddress> Run();

    Task Finish();
}

/// <summary>Your work goes here. The attribute and the two overrides are all that placement asks of a grain.</summary>
[InterferencePlacement, GrainType(TypeName)]
public sealed class JobGrain(ILocalSiloDetails silo, SchedulerClient scheduler) : Grain, IJobGrain
{
    public const string TypeName = "job";

    public Task<SiloAddress> Run() => Task.FromResult(silo.SiloAddress);

    public Task Finish()
    {
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    // A call that follows a stale directory entry activates a grain without asking any director, so every activation checks in.
    public override Task OnActivateAsync(CancellationToken cancellationToken) =>
        scheduler.Leader.Place(this.GetPrimaryKeyString(), [silo.SiloAddress]);

    // A job that Orleans stops for its own reasons, such as a shutdown, is still wanted, so it keeps its reservation.
    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        reason.ReasonCode is DeactivationReasonCode.ApplicationRequested or DeactivationReasonCode.ActivationIdle
            ? scheduler.Leader.Release(this.GetPrimaryKeyString())
            : Task.CompletedTask;
}

/// <summary>For comparison: a job that Orleans places at random.</summary>
public interface IRandomJobGrain : IGrainWithStringKey
{
    Task<SiloAddress> Run();
}

[RandomPlacement]
public sealed class RandomJobGrain(ILocalSiloDetails silo) : Grain, IRandomJobGrain
{
    public Task<SiloAddress> Run() => Task.FromResult(silo.SiloAddress);
}
