namespace PerfModels.Mva;

/// <summary>The exact distribution of the number of jobs at one station.</summary>
internal static class StationMarginal
{
    private const string Advice = "A distribution has no approximate method: merge classes or use fewer jobs";

    /// <summary>Fills the chances of 0, 1, … closed jobs at the station, up to the whole closed population.</summary>
    public static void ClosedJobs(in NetworkSpans network, int station, Span<double> probabilities, in SolverContext context)
    {
        using var scope = context.Workspace.Open();
        var others = new ClosedNetwork(network, context, without: station);
        if (others.Classes == 0)
        {
            probabilities[0] = 1;
            return;
        }

        context.Require(Convolution.Cost(others, context.Workspace), Advice);
        var lattice = new ConstantLattice(others, context);
        var demands = context.Workspace.Take<double>(others.Classes);
        for (int r = 0; r < demands.Length; r++) demands[r] = network.Demand(station, others.ClassIndices[r]);
        var rates = RatesOf(network, station, others.Jobs, context, out _);
        lattice.Distribution(
            Convolution.Constants(others, lattice, context.Workspace), demands, rates, absent: others.Classes, probabilities);
    }

    /// <summary>
    /// Fills the chances of 0, 1, … jobs of any class at the station, as far as <paramref name="probabilities"/> reaches.
    /// </summary>
    public static void AllJobs(
        in NetworkSpans network, int station, double closedJobs, Span<double> probabilities, in SolverContext context)
    {
        double load = network.OpenLoad(station);
        context.Require(new((closedJobs + 1) * (load > 0 ? 20.0 * probabilities.Length : 1), sizeof(double) * closedJobs), Advice);
        using var scope = context.Workspace.Open();
        var closed = context.Workspace.Take<double>((long)closedJobs + 1);
        ClosedJobs(network, station, closed, context);
        probabilities.Clear();
        if (load == 0)
        {
            closed[..Math.Min(closed.Length, probabilities.Length)].CopyTo(probabilities);
            return;
        }

        // Given j closed jobs, m in all have the chance C(m, j) ρ^(m − j) g(m) / φ(j); see EffectiveRates.
        var rule = network.Rules[station];
        var rates = RatesOf(network, station, closedJobs, context, out var emptyWeight);
        var noOpenJob = Scaled.One / emptyWeight;
        for (int j = 0; j < Math.Min(closed.Length, probabilities.Length); j++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var chance = noOpenJob;
            for (int m = j; m < probabilities.Length; m++)
            {
                probabilities[m] += closed[j] * chance.ToDouble();
                chance *= load / network.Rate(rule, m + 1) * (m + 1) / (m + 1 - j);
            }
            noOpenJob *= rates.With(j + 1) / network.Rate(rule, j + 1);
        }
    }

    private static StationRates RatesOf(
        scoped in NetworkSpans network, int station, double closedJobs, scoped in SolverContext context, out Scaled emptyWeight)
    {
        var (rule, load) = (network.Rules[station], network.OpenLoad(station));
        var rates = context.Workspace.Take<double>(EffectiveRates.Count(network, rule, load, closedJobs));
        emptyWeight = EffectiveRates.Fill(network, rule, load, closedJobs, rates, [], context);
        return new(rates, []);
    }
}
