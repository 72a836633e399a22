namespace PerfModels.Mva;

/// <summary>The largest load, or the fewest servers, that meets a response-time goal. Immutable and thread-safe.</summary>
public sealed class CapacityAnswer : TabularResult
{
    private readonly string question;

    internal CapacityAnswer(string question, bool isMet, double value, NetworkSolution solution) =>
        (this.question, IsMet, Value, Solution) = (question, isMet, isMet ? value : 0, solution);

    /// <summary>Whether any load, or any number of servers, meets the goal.</summary>
    public bool IsMet { get; }

    /// <summary>
    /// The population, arrivals a second, or servers. It is 0 if the goal cannot be met, and infinite if no load breaks it.
    /// </summary>
    public double Value { get; }

    /// <summary>The solution at <see cref="Value"/>; where that is 0 or infinite, at the least load or with ample servers.</summary>
    public NetworkSolution Solution { get; }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
    [
        new(
            "Capacity", [new("Question"), new("Answer")],
            [[question, !IsMet ? "none" : double.IsFinite(Value) ? Value : (TableCell)"any"]]),
        .. Solution.ToTables(),
    ];
}
