using PerfModels.Bfo;
using PerfModels.Numa;
using PerfModels.Placement;

namespace PerfModels.Properties.Placement;

internal sealed record Seat(PlacementJob Job, string Node, int Domain);

internal sealed record Fate(Seat Seat, double Slowdown, double Watts);

/// <summary>Predicts a whole node from scratch through the models' own public calls, with none of the placement code.</summary>
internal sealed class ReferenceNode
{
    private readonly Func<Seat[], double[]?> slowdowns;

    public ReferenceNode(NodeType type, InterferenceMatrix near, InterferenceMatrix far) => (Type, slowdowns) = (type, seats =>
    {
        var pairs = seats.SelectMany((a, i) =>
            seats.Take(i).Select(b => (a.Domain == b.Domain ? near : far).StatusOf(a.Job.Type, b.Job.Type)));
        if (pairs.Contains(PairStatus.CannotCoRun)) return null;
        var machine = new CoRunMachine(far, seats.Length).WithGroups(near, [.. seats.Select(seat => seat.Domain)]);
        return [.. machine.Predict(seats.Select((seat, core) => new CoRunJob(seat.Job.Type, core))).Slowdowns];
    }
    );

    public ReferenceNode(NodeType type, ContentionModel profiles) => (Type, slowdowns) = (type, seats =>
    {
        var groups = seats.Select(seat => (seat, Profile: profiles.Groups.Single(group => group.Name == seat.Job.Type))).Select(one =>
            new JobGroup(one.seat.Job.Name, one.Profile.Demands, one.seat.Job.Cores,
                one.Profile.Layout with { Domains = [one.seat.Domain] }));
        var model = new ContentionModel(profiles.Machine, groups);
        return [.. model.Predict().Groups.Zip(model.Groups, (predicted, group) => predicted.Time / group.Demands.SoloTime)];
    }
    );

    public NodeType Type { get; }

    public int[] DomainIds => [.. Type.Machine.Domains.Where(domain => domain.Cores > 0).Select(domain => domain.Id)];

    /// <summary>Null if the jobs do not fit or cannot run together.</summary>
    public Fate[]? Predict(Seat[] seats)
    {
        bool Fits(NumaDomain domain)
        {
            PlacementJob[] jobs = [.. seats.Where(seat => seat.Domain == domain.Id).Select(seat => seat.Job)];
            return jobs.Sum(job => job.Cores) <= domain.Cores
                && !(domain.HasMemory && jobs.Sum(job => job.MemoryBytes) > domain.MemoryBytes);
        }

        if (seats.Sum(seat => seat.Job.MemoryBytes) > Type.MemoryBytes || !Type.Machine.Domains.All(Fits)) return null;
        if (slowdowns(seats) is not { } predicted || Type.Power is not { } power) return null;
        return [.. seats.Zip(predicted, (seat, slowdown) =>
            new Fate(seat, slowdown / Type.Speed, power.DynamicPower(seat.Job.Type) / slowdown + power.StaticPower / seats.Length))];
    }
}
