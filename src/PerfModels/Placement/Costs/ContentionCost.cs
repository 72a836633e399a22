using PerfModels.Mva;
using PerfModels.Numa;

namespace PerfModels.Placement;

/// <summary>The contention model as a cost model: one group for each job type in each domain, and a prediction by counts.</summary>
internal sealed class ContentionCost : IPlacementCostModel
{
    private static readonly JobGroup Unprofiled = new("unprofiled", new(core: 0, memory: 1));

    private readonly ContentionModel model;
    private readonly ContentionOptions options;
    private readonly ScratchPool<Scratch> pool;
    private readonly int[] firstGroups;

    public ContentionCost(ContentionModel profiles, ContentionOptions? options)
    {
        (JobTypes, this.options) = (profiles.GroupNames.Names, options ?? new() { Quick = true });
        List<JobGroup> groups = [];
        firstGroups = new int[profiles.Machine.Domains.Length];
        foreach (var (index, domain) in profiles.Machine.Domains.Index().Where(domain => domain.Item.Cores > 0))
        {
            firstGroups[index] = groups.Count;
            foreach (var type in profiles.Groups.Prepend(Unprofiled))
                groups.Add(new(Invariant($"{groups.Count}"), type.Demands, count: 0,
                    new() { Domains = [domain.Id], Pages = type.Layout.Pages }));
        }
        model = new(profiles.Machine, groups);
        pool = new(() => new(new int[groups.Count], new TimeBreakdown[groups.Count], new()));

        // Options that do not suit the machine should fail now, and not inside a scheduler.
        _ = model.Predict(this.options);
    }

    public ImmutableArray<string> JobTypes { get; }

    public void Predict(ReadOnlySpan<RunningJob> jobs, Span<double> slowdowns)
    {
        var scratch = pool.Rent();
        Array.Clear(scratch.Counts);
        foreach (var job in jobs) scratch.Counts[GroupOf(job)] += job.Cores;
        if (!model.Predict(scratch.Counts, scratch.Times, scratch.Workspace, options).Converged)
            throw new InvalidOperationException("The contention model did not converge. Give the node type other ContentionOptions.");
        for (int i = 0; i < jobs.Length; i++)
            slowdowns[i] = scratch.Times[GroupOf(jobs[i])].Total / model.Groups[GroupOf(jobs[i])].Demands.SoloTime;
        pool.Return(scratch);
    }

    private int GroupOf(RunningJob job) => firstGroups[job.Domain] + job.Type + 1;

    private sealed record Scratch(int[] Counts, TimeBreakdown[] Times, MvaWorkspace Workspace);
}
