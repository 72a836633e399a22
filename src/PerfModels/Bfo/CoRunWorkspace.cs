namespace PerfModels.Bfo;

/// <summary>Scratch memory for predictions. It grows to the largest mix that it meets. Reuse it, on one thread at a time.</summary>
public sealed class CoRunWorkspace
{
    private int[] order = [];
    private int[] counts = [];
    private double[] typeLoads = [];

    internal Span<int> Order(int jobs) => Take(ref order, jobs);

    internal Span<int> ZeroCounts(int cores)
    {
        var span = Take(ref counts, cores);
        span.Clear();
        return span;
    }

    internal Span<double> ZeroTypeLoads(int length)
    {
        var span = Take(ref typeLoads, length);
        span.Clear();
        return span;
    }

    private static Span<T> Take<T>(ref T[] buffer, int length)
    {
        if (buffer.Length < length) buffer = new T[Math.Max(length, 2 * buffer.Length)];
        return buffer.AsSpan(0, length);
    }
}
