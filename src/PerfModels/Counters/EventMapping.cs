namespace PerfModels;

/// <summary>Says how to get some events from the counts of another source, such as gem5 or perf. Immutable and thread-safe.</summary>
/// <remarks>Expressions are evaluated on counts, and then divided by the time, so they may use ratios such as a miss rate.</remarks>
public sealed class EventMapping : TabularResult
{
    private readonly CounterRates names;

    /// <summary>Parses the expressions.</summary>
    /// <param name="events">At least one event, each with the text of an <see cref="EventExpression"/> over the source's names.</param>
    public EventMapping(params IEnumerable<(string Event, string Expression)> events)
        : this(Require.Items(events).Select(pair => (pair.Event, EventExpression.Parse(pair.Expression))))
    {
    }

    /// <summary>Takes expressions that are already parsed.</summary>
    /// <param name="events">At least one event, each with an expression over the source's names.</param>
    public EventMapping(IEnumerable<(string Event, EventExpression Expression)> events)
    {
        var pairs = Require.Items(events);
        Expressions = Require.Items(pairs.Select(pair => pair.Expression), name: nameof(events));
        names = new(pairs.Select((pair, index) => (pair.Event, (double)index)));
    }

    /// <summary>The events that the mapping gives.</summary>
    public ImmutableArray<string> Events => names.Events;

    /// <summary>The expression for each of <see cref="Events"/>.</summary>
    public ImmutableArray<EventExpression> Expressions { get; }

    /// <summary>One event's expression.</summary>
    /// <exception cref="ArgumentException">The event is not mapped. The message lists the nearest names.</exception>
    public EventExpression this[string name] => Expressions[(int)names[name]];

    /// <summary>The rates of the mapped events.</summary>
    /// <param name="counts">The source's totals, by name.</param>
    /// <param name="seconds">The time in which they were counted.</param>
    /// <exception cref="ArgumentException">A name is absent (the message lists the nearest), or a value is not finite.</exception>
    public CounterRates Apply(IReadOnlyDictionary<string, double> counts, double seconds)
    {
        Require.Positive(seconds);
        return names.WithValues([.. Expressions.Select(expression => expression.Evaluate(counts) / seconds)]);
    }

    /// <summary>A copy of a run with the mapped events in place of its own. A run with no time counts as one second.</summary>
    /// <inheritdoc cref="Apply(IReadOnlyDictionary{string, double}, double)" path="/exception"/>
    public WorkloadRun Apply(WorkloadRun run)
    {
        ArgumentNullException.ThrowIfNull(run);
        double seconds = run.Time ?? 1;
        return run with { Rates = run.Explained(source => Apply(source.Rates.CountsOver(seconds), seconds)) };
    }

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
        [new("Event mapping", [new("Event"), new("Expression")],
            Events.Zip(Expressions, (name, value) => new TableCell[] { name, value.ToString() }))];
}
