using PerfModels.Numerics;

namespace PerfModels.Validation;

/// <summary>An event that both sides count: section IV-E and Figure 6 of Walker et al. (2018).</summary>
/// <param name="Event">The hardware's name for it.</param>
/// <param name="Runs">The runs compared: those in which both sides have the event, and the hardware counted some.</param>
/// <param name="Ratio">The mean of the simulator's total over the hardware's. Above 1, the simulator counts too many.</param>
/// <param name="Total">The errors in the totals.</param>
/// <param name="Rate">The errors in the rates, which are what a power model sees.</param>
/// <param name="RatioByCluster">The ratio in cluster 1, 2 and so on; null for a cluster with no run to compare.</param>
public sealed record MatchedEvent(
    string Event, int Runs, double Ratio, PercentageErrors Total, PercentageErrors Rate, ImmutableArray<double?> RatioByCluster)
{
    /// <summary>The name and the ratio, whatever the culture.</summary>
    public override string ToString() => Invariant($"{Event}: {Ratio:G3} times the hardware's count");

    internal static ImmutableArray<MatchedEvent> Of(ImmutableArray<RunPair> pairs, int clusters, List<string> warnings)
    {
        List<MatchedEvent> matched = [];
        List<string> uncounted = [];
        foreach (string name in pairs.SelectMany(pair => pair.Hardware.Rates.Events).Distinct())
        {
            RunPair[] both =
                [.. pairs.Where(pair => pair.Hardware.Rates.TryGetRate(name, out _) && pair.Mapped.Rates.TryGetRate(name, out _))];
            RunPair[] counted = Array.FindAll(both, pair => pair.Hardware.Rates[name] != 0);
            if (counted.Length < both.Length) uncounted.Add(name);
            if (counted.Length > 0) matched.Add(Compare(name, counted, clusters));
        }
        if (uncounted.Count > 0)
            warnings.Add(
                $"The hardware counted none of {Wording.Names(uncounted)} in some runs, which have no ratio and were left out of it.");
        return [.. matched];
    }

    private static MatchedEvent Compare(string name, RunPair[] pairs, int clusters)
    {
        var byCluster = pairs.ToLookup(pair => pair.Cluster, pair => (double?)TotalRatio(pair));
        return new(
            name, pairs.Length, pairs.Average(TotalRatio), Errors(TotalRatio), Errors(RateRatio),
            [.. Enumerable.Range(1, clusters).Select(cluster => byCluster[cluster].Average())]);

        double RateRatio(RunPair pair) => pair.Mapped.Rates[name] / pair.Hardware.Rates[name];

        double TotalRatio(RunPair pair) => RateRatio(pair) * pair.SimulatorSeconds / pair.HardwareSeconds;

        PercentageErrors Errors(Func<RunPair, double> ratio) =>
            PercentageErrors.Of([.. pairs.Select(pair => ErrorMeasures.PercentageError(1, ratio(pair)))]);
    }
}
