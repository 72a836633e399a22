using Orleans.Placement;
using PerfModels;
using PerfModels.Numa;

namespace OrleansPlacement;

/// <summary>One point of a design space: a machine with a job on every core.</summary>
[GenerateSerializer]
public readonly record struct Design(int Domains, int CoresPerDomain, double StalledShare);

/// <summary>A design's predicted slowdown, and the silo that worked it out.</summary>
[GenerateSerializer]
public sealed record Evaluation(Design Design, double Slowdown, SiloAddress Silo);

public interface ISweepGrain : IGrainWithGuidKey
{
    Task<Evaluation[]> Evaluate(Design[] designs);
}

/// <summary>The models are pure, so any silo can evaluate any part of a sweep, and a part that is lost can simply be asked again.</summary>
[RandomPlacement]
public sealed class SweepGrain(ILocalSiloDetails silo) : Grain, ISweepGrain
{
    public Task<Evaluation[]> Evaluate(Design[] designs)
    {
        DeactivateOnIdle();
        return Task.FromResult(Array.ConvertAll(designs, design => new Evaluation(design, Sweep.Predict(design), silo.SiloAddress)));
    }
}

public static class Sweep
{
    private const int CallsInFlight = 16;

    public static IEnumerable<Design> Designs =>
        from domains in Enumerable.Range(1, 4)
        from cores in Enumerable.Range(1, 32)
        from twentieths in Enumerable.Range(1, 10)
        select new Design(domains, cores, twentieths / 20.0);

    public static double Predict(Design design)
    {
        var machine = MachineTopology.Symmetric(design.Domains, design.CoresPerDomain);
        var demands = new JobDemands(core: 1 - design.StalledShare, memory: design.StalledShare);
        return new ContentionModel(machine, [new JobGroup("job", demands, machine.Cores)]).Predict().Group().Slowdown;
    }

    /// <summary>Spreads the designs over the silos, and returns their evaluations in the order given.</summary>
    /// <remarks>A model takes microseconds and a call takes far longer, so each call carries many designs.</remarks>
    public static async Task<Evaluation[]> Run(IGrainFactory grains, IEnumerable<Design> designs, int designsPerCall = 16)
    {
        Design[][] parts = [.. designs.Chunk(designsPerCall)];
        var results = new Evaluation[parts.Length][];
        await Parallel.ForAsync(0, parts.Length, new ParallelOptions { MaxDegreeOfParallelism = CallsInFlight }, async (part, _) =>
            results[part] = await grains.GetGrain<ISweepGrain>(Guid.NewGuid()).Evaluate(parts[part]));
        return [.. results.SelectMany(part => part)];
    }
}
