namespace PerfModels.ForkJoin;

/// <summary>The area under a count that changes now and then.</summary>
internal struct TimeAverage
{
    private double area;
    private double changed;
    private long count;

    public void Add(long change, double now)
    {
        area = Area(now);
        changed = now;
        count += change;
    }

    public void AddArea(double extra) => area += extra;

    public readonly double Area(double now) => area + count * (now - changed);

    public void Restart(double now) => (area, changed) = (0, now);
}
