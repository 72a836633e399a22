namespace PerfModels.Caches;

/// <summary>Finds constant strides among one core's misses, by following several streams of nearby lines.</summary>
internal sealed class StrideDetector
{
    private const int Streams = 16;
    private const long LongestStride = 64;

    // Most recently used first.
    private readonly (long Line, long Stride)[] streams = new (long, long)[Streams];
    private int count;

    /// <summary>Adds a line to the nearest stream, and returns that stream's stride in lines if it has now repeated; otherwise 0.</summary>
    public long Observe(ulong line)
    {
        int index = FindNearest((long)line);
        long stride = index < 0 ? 0 : (long)line - streams[index].Line;
        bool repeated = index >= 0 && stride == streams[index].Stride;
        if (index < 0)
        {
            count = Math.Min(count + 1, Streams);
            index = count - 1;
        }
        Array.Copy(streams, 0, streams, 1, index);
        streams[0] = ((long)line, stride);
        return repeated ? stride : 0;
    }

    public void Clear() => count = 0;

    private int FindNearest(long line)
    {
        var nearest = (Index: -1, Distance: LongestStride + 1);
        for (int i = 0; i < count; i++)
        {
            long step = line - streams[i].Line;
            if (step == streams[i].Stride) return i;
            if (Math.Abs(step) < nearest.Distance) nearest = (i, Math.Abs(step));
        }
        return nearest.Index;
    }
}
