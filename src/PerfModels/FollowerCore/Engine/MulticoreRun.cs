using PerfModels.Caches;

namespace PerfModels.FollowerCore;

/// <summary>
/// One timed run. The main core whose next request is earliest runs until another's is, so shared levels see requests in order.
/// </summary>
internal sealed class MulticoreRun
{
    private readonly MulticoreDesign design;
    private readonly ImmutableArray<MainCore> mainCores;
    private readonly FollowerSystem system;
    private readonly DetailedCore[] cores;
    private readonly Agenda agenda;

    public MulticoreRun(MulticoreDesign design, ImmutableArray<MainCore> mainCores, TraceFeed feed)
    {
        (this.design, this.mainCores) = (design, mainCores);
        system = new(design, mainCores.Select(main => main.Followers));
        cores = [.. mainCores.Select((main, index) => new DetailedCore(design, system, index, [.. main.Threads.Select(feed.Open)]))];
        agenda = new(cores.Length);
        for (int index = 0; index < cores.Length; index++) agenda.Set(index, 0);
    }

    public IEnumerable<string> Warnings
    {
        get
        {
            if (system.BufferStalls > 0)
                yield return Invariant(
                    $"{system.BufferStalls} requests waited for a full follower buffer. Enlarge the buffers or shorten the delays.");
            if (cores.Sum(core => core.SkippedRecords) is long skipped and > 0)
                yield return Invariant(
                    $"{skipped} copy-back and invalidate records were skipped: the timed core has no such instructions.");
        }
    }

    /// <summary>Runs every core to its end, and returns the statistics of each.</summary>
    public ImmutableArray<CoreStatistics> ToEnd()
    {
        while (agenda.FirstCycle != Agenda.Never) Step();
        system.Drain();
        return [.. Enumerable.Range(0, cores.Length).SelectMany(StatisticsOfGroup)];
    }

    /// <summary>Runs until core 0 has ended.</summary>
    public double CyclesOfFirstCore()
    {
        while (!cores[0].HasEnded) Step();
        return cores[0].Timing.Cycles;
    }

    private void Step()
    {
        int index = agenda.FirstCore;
        agenda.Set(index, Agenda.Never);
        long horizon = agenda.FirstCore < index ? agenda.FirstCycle - 1 : agenda.FirstCycle;
        agenda.Set(index, cores[index].RunUntil(horizon));
        if (cores[index].HasEnded && cores[index].Timing.Instructions == 0)
            throw new ArgumentException($"Trace '{mainCores[index].Name}' has no instruction or data access to time.");
    }

    private IEnumerable<CoreStatistics> StatisticsOfGroup(int index) =>
        Enumerable.Range(0, 1 + mainCores[index].Followers.Count).Select(place =>
            new CoreStatistics(
                mainCores[index].Name, cores[index].Timing, system.TrafficOf(system.PortOf(index).Core + place), design, place > 0));
}
