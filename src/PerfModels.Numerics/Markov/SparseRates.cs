namespace PerfModels.Numerics;

/// <summary>The off-diagonal rates of a chain, grouped by the state that they enter.</summary>
internal sealed class SparseRates
{
    private readonly int[] starts;
    private readonly int[] sources;
    private readonly double[] rates;

    public SparseRates(int states, ReadOnlySpan<MarkovTransition> transitions)
    {
        starts = new int[states + 1];
        foreach (var move in transitions)
        {
            if (Moves(move)) starts[move.To + 1]++;
        }
        for (int state = 0; state < states; state++) starts[state + 1] += starts[state];
        sources = new int[starts[states]];
        rates = new double[starts[states]];
        Outflow = new double[states];
        int[] next = [.. starts];
        foreach (var move in transitions)
        {
            if (!Moves(move)) continue;
            sources[next[move.To]] = move.From;
            rates[next[move.To]++] = move.Rate;
            Outflow[move.From] += move.Rate;
            Bandwidth = Math.Max(Bandwidth, Math.Abs(move.From - move.To));
        }
    }

    public int States => Outflow.Length;

    public int Count => rates.Length;

    /// <summary>The largest difference between the numbers of two states that a move joins.</summary>
    public int Bandwidth { get; }

    /// <summary>The total rate at which each state is left.</summary>
    public double[] Outflow { get; }

    public ReadOnlySpan<int> SourcesOf(int state) => sources.AsSpan(starts[state]..starts[state + 1]);

    public ReadOnlySpan<double> RatesInto(int state) => rates.AsSpan(starts[state]..starts[state + 1]);

    /// <summary>The chain on <paramref name="kept"/> alone, whose states are numbered by their place in that list.</summary>
    public SparseRates Restrict(int[] kept)
    {
        int[] place = new int[States];
        Array.Fill(place, -1);
        for (int i = 0; i < kept.Length; i++) place[kept[i]] = i;
        var moves = new List<MarkovTransition>();
        foreach (int state in kept)
        {
            for (int i = starts[state]; i < starts[state + 1]; i++)
            {
                if (place[sources[i]] >= 0) moves.Add(new(place[sources[i]], place[state], rates[i]));
            }
        }
        return new(kept.Length, System.Runtime.InteropServices.CollectionsMarshal.AsSpan(moves));
    }

    private static bool Moves(MarkovTransition move) => move.Rate > 0 && move.From != move.To;
}
