namespace PerfModels.Bfo;

/// <summary>The running tasks of one type on one core.</summary>
/// <remarks>
/// They all advance through their solo times at one speed, so they share a virtual clock, and each is due at a fixed reading of it.
/// An event then costs the same however many tasks run.
/// </remarks>
internal sealed class TaskCohort(int type, int core)
{
    // Finishes that only rounding keeps apart are one event.
    private const double Simultaneous = 1e-13;

    private readonly PriorityQueue<(int Task, double Load), double> due = new();
    private double clock;
    private double summedLoad;
    private double largestLoad;

    public int Type => type;

    public int Core => core;

    public int Count => due.Count;

    /// <summary>The sum of the loads that the tasks ask for.</summary>
    public double Load => summedLoad;

    /// <summary>Solo seconds per second.</summary>
    public double Speed { get; set; }

    public double SecondsToNextFinish => due.TryPeek(out _, out double reading) ? (reading - clock) / Speed : double.PositiveInfinity;

    public void Add(int task, double load, double soloTime)
    {
        due.Enqueue((task, load), clock + soloTime);
        summedLoad += load;
        largestLoad = Math.Max(largestLoad, summedLoad);
    }

    /// <summary>Lets time pass, and adds the tasks that finish to the list.</summary>
    public void Advance(double seconds, List<int> finished)
    {
        due.TryPeek(out _, out double first);
        clock = seconds >= SecondsToNextFinish ? first : clock + seconds * Speed;
        while (due.TryPeek(out var next, out double reading) && reading <= clock * (1 + Simultaneous))
        {
            finished.Add(due.Dequeue().Task);
            summedLoad -= next.Load;
        }
        if (due.Count == 0) clock = 0;

        // Subtraction leaves the rounding of the largest sum behind, so a sum that has fallen far is taken afresh.
        if (summedLoad < 1e-3 * largestLoad) largestLoad = summedLoad = due.UnorderedItems.Sum(item => item.Element.Load);
    }
}
