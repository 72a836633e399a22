namespace PerfModels.Mva;

/// <summary>
/// The speeds that closed jobs find at a station once open classes have taken their share. With these in place of the true speeds,
/// the closed classes of a mixed network form a closed network of their own (Bruell, Balbo and Afshari, 1984).
/// </summary>
/// <remarks>
/// A station's weight for m jobs is g(m) = 1 / (rate(1) ⋯ rate(m)). Summing out the open jobs, of load ρ, leaves j closed jobs the weight
/// φ(j) = Σ C(i + j, j) ρ^i g(i + j), and the effective speed φ(j − 1) / φ(j). That sum is a Taylor shift, all of positive terms.
/// </remarks>
internal static class EffectiveRates
{
    private const double StepsPerTerm = 16;

    /// <summary>How many speeds describe the station for <paramref name="closedJobs"/> and one more; the last holds beyond them.</summary>
    public static int Count(in NetworkSpans network, ServiceRule rule, double openLoad, double closedJobs) =>
        (int)Math.Min(Levels(network, rule, openLoad, closedJobs), Math.Ceiling(closedJobs) + 1);

    /// <summary>Fills the speeds with 1, 2, … closed jobs, and returns φ(0).</summary>
    /// <param name="network">The network.</param>
    /// <param name="rule">The station.</param>
    /// <param name="openLoad">ρ, below the station's final rate.</param>
    /// <param name="closedJobs">The closed population.</param>
    /// <param name="rates">Receives <see cref="Count"/> speeds.</param>
    /// <param name="slowness">Unless empty, receives the mean of 1 / true speed for an arrival that finds 0, 1, … closed jobs.</param>
    /// <param name="context">Limits and memory.</param>
    public static Scaled Fill(
        in NetworkSpans network, ServiceRule rule, double openLoad, double closedJobs, Span<double> rates, Span<double> slowness,
        in SolverContext context)
    {
        int levels = Levels(network, rule, openLoad, closedJobs);
        if (openLoad == 0 || levels == 1)
        {
            for (int j = 0; j < rates.Length; j++) rates[j] = network.Rate(rule, j + 1) - openLoad;
            for (int j = 0; j < slowness.Length; j++) slowness[j] = 1 / network.Rate(rule, j + 1);
            return openLoad == 0 ? Scaled.One : network.Rate(rule, 1) / rates[0];
        }

        context.Require(
            new(StepsPerTerm * levels * (rates.Length + 2.0), 2.0 * ScaledSpan.BytesPerItem * levels),
            "Model a station with so many servers as a delay, or use MvaMethod.Seidmann");
        using var scope = context.Workspace.Open();
        var weights = Shift(network, rule, levels, openLoad, skip: 0, orders: rates.Length + 1, context);
        for (int j = 0; j < rates.Length; j++)
            rates[j] = j + 1 < levels ? (weights[j] / weights[j + 1]).ToDouble() : network.Rate(rule, levels) - openLoad;
        if (!slowness.IsEmpty)
        {
            var next = Shift(network, rule, levels, openLoad, skip: 1, orders: slowness.Length, context);
            for (int j = 0; j < slowness.Length; j++) slowness[j] = (next[j] / weights[j]).ToDouble();
        }
        return weights[0];
    }

    // The jobs from which the speed no longer changes. Servers so far past the load that a double cannot tell they exist are left out.
    private static int Levels(in NetworkSpans network, ServiceRule rule, double openLoad, double closedJobs)
    {
        int levels = rule.Kind == StationKind.Delay ? int.MaxValue : rule.Levels;
        if (rule.Kind != StationKind.LoadDependent) return (int)Math.Min(levels, closedJobs + openLoad + 40 * Math.Sqrt(openLoad) + 200);
        while (levels > 1 && network.Rate(rule, levels - 1) == network.Rate(rule, levels)) levels--;
        return levels;
    }

    // Repeated synthetic division of the series g(skip), g(skip + 1), …, whose geometric tail is carried by its last term.
    private static ScaledSpan Shift(
        in NetworkSpans network, ServiceRule rule, int levels, double load, int skip, int orders, in SolverContext context)
    {
        var terms = new ScaledSpan(context.Workspace, levels);
        terms[0] = skip == 0 ? Scaled.One : Scaled.One / network.Rate(rule, 1);
        for (int m = 1; m < levels; m++) terms[m] = terms[m - 1] / network.Rate(rule, m + skip);

        double finalRate = network.Rate(rule, levels);
        Scaled tail = finalRate / (finalRate - load), scaledLoad = load;
        for (int order = 0; order < Math.Min(orders, levels); order++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            terms[levels - 1] *= tail;
            for (int m = levels - 2; m >= order; m--) terms[m] = terms[m].PlusProduct(scaledLoad, terms[m + 1]).Normalized();
        }
        return terms;
    }
}
