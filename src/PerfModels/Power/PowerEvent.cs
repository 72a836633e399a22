namespace PerfModels.Power;

/// <summary>An input of a power model: one counter, or a weighted sum of several. Immutable and thread-safe.</summary>
/// <remarks>A difference such as 0x1B − 0x73 takes out what two counters share, which steadies their coefficients.</remarks>
public sealed class PowerEvent : IEquatable<PowerEvent>
{
    private const int MostCounters = 1000;

    /// <summary>One counter, under its own name.</summary>
    public PowerEvent(string counter)
        : this(counter, [counter], [1])
    {
    }

    /// <summary>A weighted sum of counters.</summary>
    /// <param name="name">What results call the event.</param>
    /// <param name="counters">At least one counter; their names must differ.</param>
    /// <param name="weights">One finite weight per counter.</param>
    public PowerEvent(string name, IEnumerable<string> counters, ReadOnlySpan<double> weights)
    {
        Name = Require.Name(name);
        Counters = new NameIndex(Require.Items(counters), "counter", nameof(counters)).Names;
        Require.Length(weights, Counters.Length, "one per counter");
        Weights = [.. Require.AllFinite(weights, $"event '{name}'")];
    }

    /// <summary>What results call the event.</summary>
    public string Name { get; }

    /// <summary>The counters that it reads.</summary>
    public ImmutableArray<string> Counters { get; }

    /// <summary>What each of <see cref="Counters"/> is multiplied by.</summary>
    public ImmutableArray<double> Weights { get; }

    /// <summary>A derived event, named after its text.</summary>
    /// <param name="text">An <see cref="EventExpression"/> that adds multiples of up to 1,000 counters: <c>0x1B - 0x73</c>.</param>
    /// <exception cref="ArgumentException">It is malformed, or is not linear.</exception>
    public static PowerEvent Parse(string text)
    {
        var expression = EventExpression.Parse(text);
        if (!expression.IsLinear)
        {
            throw new ArgumentException(
                $"The event '{expression}' must only add multiples of counters, so that the power of several jobs adds up. "
                + "An EventMapping can compute anything else beforehand.",
                nameof(text));
        }
        Require.InRange(expression.Names.Length, 1, MostCounters, name: "The number of counters in an event");
        double[] weights = [.. expression.Names.Select(name => expression.Evaluate(token => token.Name == name ? 1 : 0))];
        return weights is [1] ? new(expression.Names[0]) : new(expression.ToString(), expression.Names, weights);
    }

    /// <summary>Whether the name, the counters and the weights are the same.</summary>
    public bool Equals(PowerEvent? other) =>
        other is not null && Name == other.Name && Counters.SequenceEqual(other.Counters) && Weights.SequenceEqual(other.Weights);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as PowerEvent);

    /// <inheritdoc/>
    public override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    /// <summary>Takes text for a counter's name if there is such a counter, and otherwise for an expression.</summary>
    internal static PowerEvent Resolve(string text, CounterRates known)
    {
        if (known.TryGetRate(text, out _)) return new(text);
        try
        {
            var parsed = Parse(text);
            if (parsed.Counters.All(counter => known.TryGetRate(counter, out _))) return parsed;
            // With no space in it, "cache-mises" is more likely a misspelt name than a difference.
            string missing = text.Contains(' ', StringComparison.Ordinal)
                ? parsed.Counters.First(counter => !known.TryGetRate(counter, out _))
                : text;
            return new(missing);
        }
        catch (ArgumentException malformed)
        {
            throw new ArgumentException(
                $"{NameIndex.DescribeUnknown("event", text, known.Events)} As an expression: {malformed.Message}", malformed);
        }
    }

    internal double RateIn(CounterRates rates)
    {
        double rate = 0;
        for (int i = 0; i < Counters.Length; i++) rate += Weights[i] * rates[Counters[i]];
        return rate;
    }
}
