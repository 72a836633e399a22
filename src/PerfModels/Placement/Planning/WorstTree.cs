namespace PerfModels.Placement;

/// <summary>The greatest of some values that keep changing, in O(log n) a change: a tournament tree.</summary>
internal sealed class WorstTree(int count)
{
    private readonly double[] tree = new double[2 * Math.Max(count, 1)];

    public double Worst => tree[1];

    public int IndexOfWorst
    {
        get
        {
            int at = 1;
            while (at < count) at = tree[2 * at] == tree[at] ? 2 * at : 2 * at + 1;
            return at - count;
        }
    }

    public void Set(int index, double value)
    {
        tree[count + index] = value;
        for (int at = (count + index) / 2; at > 0; at /= 2) tree[at] = Math.Max(tree[2 * at], tree[2 * at + 1]);
    }
}
