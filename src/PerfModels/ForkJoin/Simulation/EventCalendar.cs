using System.Numerics;

namespace PerfModels.ForkJoin;

/// <summary>The next event time of each server, in a tournament tree: unlike a PriorityQueue, it can change a time in O(log n).</summary>
internal sealed class EventCalendar
{
    private readonly double[] times;
    private readonly int[] winners;

    public EventCalendar(int servers)
    {
        times = new double[BitOperations.RoundUpToPowerOf2((uint)servers)];
        Array.Fill(times, double.PositiveInfinity);
        winners = new int[2 * times.Length];
        for (int node = winners.Length - 1; node > 0; node--)
            winners[node] = node >= times.Length ? node - times.Length : winners[2 * node];
    }

    public int NextServer => winners[1];

    public double NextTime => times[winners[1]];

    public void Set(int server, double time)
    {
        times[server] = time;
        for (int node = (times.Length + server) / 2; node > 0; node /= 2)
        {
            int left = winners[2 * node], right = winners[2 * node + 1];
            winners[node] = times[right] < times[left] ? right : left;
        }
    }
}
