using Microsoft.Extensions.DependencyInjection;
using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace OrleansPlacement;

/// <summary>The strategy that sends a grain class to <see cref="InterferenceDirector"/>.</summary>
[GenerateSerializer, Immutable]
public sealed class InterferencePlacement : PlacementStrategy;

[AttributeUsage(AttributeTargets.Class)]
public sealed class InterferencePlacementAttribute() : PlacementAttribute(new InterferencePlacement());

/// <summary>Every silo has a director. They all ask one scheduler, so each sees the others' reservations.</summary>
public sealed class InterferenceDirector(SchedulerClient scheduler) : IPlacementDirector
{
    public Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context) =>
        scheduler.Leader.Place($"{target.GrainIdentity.Key}", context.GetCompatibleSilos(target));
}

public static class InterferencePlacementExtensions
{
    public static ISiloBuilder AddInterferencePlacement(this ISiloBuilder silo) => silo
        .AddPlacementDirector<InterferencePlacement, InterferenceDirector>()
        .AddGrainService<Scheduler>()
        .ConfigureServices(services => services.AddSingleton<SchedulerClient>());
}
