namespace PerfModels.Power;

/// <summary>One event of a model: where its counters lie in a row of rates, and its terms.</summary>
internal sealed class EventInput(PowerEvent source, int[] positions, PowerTerm[] terms)
{
    private readonly double[] weights = [.. source.Weights];

    public static double Sum(PowerTerm[] terms, in OperatingPoint point)
    {
        double sum = 0;
        foreach (var term in terms) sum += term.Coefficient * term.Factor(point);
        return sum;
    }

    public double Rate(ReadOnlySpan<double> rates)
    {
        double rate = 0;
        for (int i = 0; i < positions.Length; i++) rate += weights[i] * rates[positions[i]];
        return rate;
    }

    public double JoulesPerEvent(in OperatingPoint point) => Sum(terms, point);

    public void AddJoulesPerCount(in OperatingPoint point, Span<double> joules)
    {
        for (int i = 0; i < positions.Length; i++) joules[positions[i]] += weights[i] * JoulesPerEvent(point);
    }
}
