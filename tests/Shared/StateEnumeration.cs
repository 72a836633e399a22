using PerfModels.Mva;

namespace PerfModels.Testing;

/// <summary>The product-form solution of a small closed network, by summing over every state. It shares no code with the solvers.</summary>
internal sealed class StateEnumeration
{
    private readonly List<(int[][] Jobs, double Weight)> states = [];

    public StateEnumeration(QueueingNetwork network)
    {
        void Place(int[][] placed, int[] left, double weight)
        {
            if (placed.Length == network.Stations.Length)
            {
                states.Add((placed, network.Classes.Select((c, r) => Power(c.ThinkTime, left[r])).Aggregate(weight, (a, b) => a * b)));
                return;
            }
            var station = network.Stations[placed.Length];
            foreach (int[] here in Vectors(left))
            {
                double factor = here.Select((n, r) => Power(station.Demands[r], n)).Aggregate(1.0, (a, b) => a * b);
                for (int n = 1; n <= here.Sum(); n++) factor *= n / Speed(station, n);
                if (factor > 0) Place([.. placed, here], [.. left.Zip(here, (a, b) => a - b)], weight * factor);
            }
        }
        Place([], [.. network.Classes.Select(c => (int)c.Population)], 1);
    }

    /// <summary>The mean of a function of the jobs, by station and class.</summary>
    public double Mean(Func<int[][], double> value) =>
        states.Sum(state => state.Weight * value(state.Jobs)) / states.Sum(state => state.Weight);

    public static double Speed(Station station, int jobs) => station.Kind switch
    {
        StationKind.Delay => jobs,
        StationKind.LoadDependent => station.Rates[Math.Min(jobs, station.Rates.Length) - 1],
        _ => Math.Min(jobs, station.Servers),
    };

    // x^n / n!
    private static double Power(double x, int n) => n == 0 ? 1 : Power(x, n - 1) * x / n;

    private static IEnumerable<int[]> Vectors(int[] most) =>
        most.Length == 0
            ? [[]]
            : from first in Enumerable.Range(0, most[0] + 1) from rest in Vectors(most[1..]) select (int[])[first, .. rest];
}
