namespace PerfModels;

/// <summary>How often each of some named events happens, in events per second. Immutable and thread-safe.</summary>
/// <remarks>
/// Failing an exact match, a name is found whatever its letter case: 0x1B finds 0x1b. An absent event is never taken for 0.
/// </remarks>
public sealed class CounterRates : TabularResult
{
    private readonly NamedValues rates;

    /// <summary>Copies and checks the rates.</summary>
    /// <param name="events">Distinct names.</param>
    /// <param name="rates">Events per second, one finite value per name.</param>
    public CounterRates(IEnumerable<string> events, ReadOnlySpan<double> rates)
    {
        var names = new NameIndex(Require.Items(events, least: 0), "event", nameof(events));
        this.rates = new(names, Checked(names.Names, rates));
    }

    /// <summary>Copies and checks the rates.</summary>
    /// <param name="rates">Each event's name and its finite rate, in events per second.</param>
    public CounterRates(params IEnumerable<(string Event, double Rate)> rates)
        : this(Require.Items(rates, least: 0))
    {
    }

    private CounterRates(ImmutableArray<(string Event, double Rate)> rates)
        : this(rates.Select(pair => pair.Event), [.. rates.Select(pair => pair.Rate)])
    {
    }

    private CounterRates(NamedValues rates) => this.rates = rates;

    /// <summary>The events' names, in order.</summary>
    public ImmutableArray<string> Events => rates.Names;

    /// <summary>Events per second, in the order of <see cref="Events"/>.</summary>
    public ImmutableArray<double> Values => rates.Numbers;

    /// <summary>One event's rate, in events per second. O(1), with no allocation.</summary>
    /// <exception cref="ArgumentException">There is no such event. The message lists the nearest names.</exception>
    public double this[string name] =>
        TryGetRate(name, out double rate)
            ? rate
            : throw new ArgumentException(NameIndex.DescribeUnknown("event", name, Events), nameof(name));

    /// <summary>Finds one event's rate, in events per second.</summary>
    public bool TryGetRate(string name, out double rate)
    {
        ArgumentNullException.ThrowIfNull(name);
        return rates.TryGetValue(name, out rate);
    }

    /// <summary>Writes some events' rates in a given order, such as that of a power model's counters. It allocates nothing.</summary>
    /// <param name="events">The names to look up.</param>
    /// <param name="destination">Receives one rate per name.</param>
    /// <exception cref="ArgumentException">An event is absent. The message lists the nearest names.</exception>
    public void CopyTo(ImmutableArray<string> events, Span<double> destination)
    {
        Require.Length<double>(destination, events.AsSpan().Length, "one per event");
        for (int i = 0; i < destination.Length; i++) destination[i] = this[events[i]];
    }

    /// <summary>The same events at other rates. The names are shared, which makes this the cheap way to build many rows.</summary>
    /// <param name="rates">Events per second, in the order of <see cref="Events"/>.</param>
    public CounterRates WithValues(ReadOnlySpan<double> rates) => new(this.rates.With(Checked(Events, rates)));

    /// <inheritdoc/>
    public override ImmutableArray<ResultTable> ToTables() =>
        [new("Counter rates", [new("Event"), new("Rate", "1/s")], rates.Select(pair => new TableCell[] { pair.Key, pair.Value }))];

    internal NamedValues CountsOver(double seconds) => rates.With([.. Values.Select(rate => rate * seconds)]);

    private static ImmutableArray<double> Checked(ImmutableArray<string> events, ReadOnlySpan<double> rates)
    {
        Require.Length(rates, events.Length, "one per event");
        for (int i = 0; i < rates.Length; i++)
        {
            if (!double.IsFinite(rates[i])) throw Require.OutOfRange("The rate", $"event '{events[i]}'", rates[i], "a finite number");
        }
        return [.. rates];
    }
}
