namespace PerfModels.ForkJoin;

/// <summary>The steady state of a <see cref="ForkJoinModel"/>, from any of its three solvers. Immutable and thread-safe.</summary>
public sealed class ForkJoinResult : TabularResult
{
    private readonly ForkJoinModel model;
    private readonly Measures means;
    private readonly Measures? margins;

    internal ForkJoinResult(
        ForkJoinModel model, ForkJoinMethod method, Measures means, Measures? margins = null, TimeHistogram[]? responseTimes = null)
    {
        (this.model, Method, this.means, this.margins) = (model, method, means, margins);
        var steps = model.Network.SubClasses.ToLookup(sub => sub.ClassIndex);
        Classes = [.. model.Classes.Select((owner, r) => new ClassPerformance(owner.Name, r, steps[r], means, margins, responseTimes?[r]))];
        Resources = [.. model.Network.Resources.Select(resource => new ResourcePerformance(resource, means.AllClasses, means, margins))];
    }

    /// <summary>The solver that gave the result.</summary>
    public ForkJoinMethod Method { get; }

    /// <summary>True if the figures are the model's own, but for rounding. Never true of a simulation.</summary>
    public bool IsExact { get; internal init; }

    /// <summary>False if an iteration did not settle, or a simulation stopped short of its warm-up, length or precision.</summary>
    public bool Converged { get; internal init; }

    /// <summary>What was approximated or left unfinished, as sentences.</summary>
    public ImmutableArray<string> Warnings { get; internal init; } = [];

    /// <summary>The states of the Markov chain; 0 from the other solvers.</summary>
    public int States { get; internal init; }

    /// <summary>The events simulated, over all replications and with the warm-up; 0 from the other solvers.</summary>
    public long Events { get; internal init; }

    /// <summary>Each class's response time, throughput and steps, in the model's order.</summary>
    public ImmutableArray<ClassPerformance> Classes { get; }

    /// <summary>Each resource's utilisation and queue length, in the network's order.</summary>
    public ImmutableArray<ResourcePerformance> Resources { get; }

    /// <summary>One class's figures.</summary>
    /// <param name="name">The class's name. Null will do if there is only one.</param>
    public ClassPerformance Class(string? name = null) => Classes[model.ClassNames.IndexOfOrOnly(name)];

    /// <summary>One resource's figures.</summary>
    /// <param name="name">The resource's name, such as <c>server.cpu</c>: see <see cref="ForkJoinResource.Name"/>.</param>
    /// <param name="jobClass">A class whose part alone is wanted, or null for all classes.</param>
    public ResourcePerformance Resource(string name, string? jobClass = null)
    {
        var all = Resources[model.ResourceNames.IndexOf(name)];
        return jobClass is null ? all : new(all.Resource, model.ClassNames.IndexOf(jobClass), means, margins);
    }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            $"Classes ({Source})",
            [
                new("Class"), new("Response time", "s"), new("Throughput", "1/s"),
                .. IfSimulated<TableColumn>(
                    () => [new("Response margin", "s"), new("Median", "s"), new("95th percentile", "s"), new("99th percentile", "s")]),
            ],
            Classes.Select(TableCell[] (row) =>
            [
                row.Name, row.ResponseTime, row.Throughput,
                .. IfSimulated<TableCell>(() =>
                    [row.ResponseTimeMargin, row.ResponseTimePercentile(0.5), row.ResponseTimePercentile(0.95),
                        row.ResponseTimePercentile(0.99)]),
            ]),
            Warnings),
        new(
            "Steps",
            [new("Sub-class"), new("Step"), new("Visits"), new("Time", "s")],
            Classes.SelectMany(row => row.Steps)
                .Select(TableCell[] (row) => [row.SubClass.Name, row.SubClass.Step.Kind.ToString(), row.Visits, row.Time])),
        new(
            "Resources",
            [new("Resource"), new("Utilisation"), new("Queue length"), new("Threads")],
            Resources.Select(TableCell[] (row) => [row.Resource.Name, row.Utilization, row.QueueLength, row.Threads])),
    ];

    private string Source => Method switch
    {
        ForkJoinMethod.Analytic => IsExact ? "analytic, exact" : "analytic, approximate",
        ForkJoinMethod.MarkovChain => Invariant($"Markov chain of {States:N0} states"),
        _ => Invariant($"simulation of {Events:N0} events"),
    };

    private T[] IfSimulated<T>(Func<T[]> items) => Method == ForkJoinMethod.Simulation ? items() : [];
}
