using MathNet.Numerics.Distributions;

namespace PerfModels.ForkJoin;

/// <summary>A CPU, GPU, I/O device or branch during a replication.</summary>
/// <remarks>
/// All admitted threads advance at one pace, so a single clock of service received orders their ends, and a change of pace touches
/// none of them. Threads that start together share an entry if they are deterministic, as they also end together, or exponential,
/// as only the first to end need be drawn.
/// </remarks>
internal sealed class SimulatedServer(ForkJoinResource resource, int classes, Random random, int maxPresent)
{
    private readonly PriorityQueue<ThreadGroup, double> running = new();
    private readonly Queue<ThreadGroup> waiting = new();
    private readonly TimeAverage[] present = new TimeAverage[classes], served = new TimeAverage[classes];
    private int admittedOfFirstWaiting;
    private int admittedClass;
    private long admitted;
    private double updated;

    // Service received by a thread, and time for which it has held a whole server, with the pace of each.
    private double serviceClock, servicePace, busyClock, busyPace;

    // The running threads of an exponential job that still has others waiting. They gain one at a time, so they stay out of the heap.
    private ThreadGroup filling;
    private double fillingEnd = double.PositiveInfinity;

    // While that job holds every server: how many of its threads end, and are replaced, up to the next event.
    private int leap;
    private double leapStarted;

    public double NextEventTime =>
        admitted == 0 ? double.PositiveInfinity : updated + Math.Max(0, Math.Min(HeapEnd, fillingEnd) - serviceClock) / servicePace;

    private double HeapEnd => running.TryPeek(out _, out double end) ? end : double.PositiveInfinity;

    public double ThreadSeconds(int classIndex, double now) => present[classIndex].Area(now);

    public double BusySeconds(int classIndex, double now) => served[classIndex].Area(busyClock + busyPace * (now - updated));

    public void RestartAverages(double now)
    {
        AdvanceClocks(now);
        for (int r = 0; r < classes; r++)
        {
            present[r].Restart(now);
            served[r].Restart(busyClock);
        }
    }

    public void Arrive(SimulatedJob job, int threads, double mean, TimeDistribution distribution, double now)
    {
        AdvanceClocks(now);
        present[job.ClassIndex].Add(threads, now);
        waiting.Enqueue(new(job, threads, mean, distribution));
        Admit(now);
    }

    /// <summary>Ends the next thread or threads, and returns their job.</summary>
    public SimulatedJob Finish(double now)
    {
        AdvanceClocks(now);
        var (job, leaving) = fillingEnd < HeapEnd ? EndFilling() : EndFirstInHeap();
        int ended = Math.Max(leaving, leap);
        if (leap > 0)
        {
            // Given the leap's length, its threads ended at evenly spread times.
            present[job.ClassIndex].AddArea(-(leap - 1) / 2.0 * (now - leapStarted));
            leap = 0;
        }
        admitted -= leaving;
        served[job.ClassIndex].Add(-leaving, busyClock);
        present[job.ClassIndex].Add(-ended, now);
        job.Unfinished -= ended;
        Admit(now);
        return job;
    }

    // The core that this frees goes to the same job, which draws its next end then.
    private (SimulatedJob Job, int Threads) EndFilling()
    {
        filling.Threads--;
        return (filling.Job, 1);
    }

    private (SimulatedJob Job, int Threads) EndFirstInHeap()
    {
        var group = running.Peek();
        if (group.Threads == 1 || !group.Distribution.IsExponential) return (running.Dequeue().Job, group.Threads);
        group.Threads--;
        running.DequeueEnqueue(group, FirstEnd(group));
        return (group.Job, 1);
    }

    private double FirstEnd(in ThreadGroup group) => serviceClock + group.Mean / group.Threads * TimeDistribution.SampleExponential(random);

    private void AdvanceClocks(double now)
    {
        serviceClock = admitted == 0 ? 0 : serviceClock + servicePace * (now - updated);
        busyClock += busyPace * (now - updated);
        updated = now;
    }

    private void Admit(double now)
    {
        while (waiting.TryPeek(out var first) && Room(first) is > 0 and int threads)
        {
            admitted += threads;
            admittedClass = first.Job.ClassIndex;
            served[admittedClass].Add(threads, busyClock);
            admittedOfFirstWaiting += threads;
            int queued = first.Threads - admittedOfFirstWaiting;
            if (first.Distribution.IsExponential && queued > 0)
            {
                Fill(first, threads, queued, now);
                break;
            }
            Start(first with { Threads = filling.Threads + threads });
            (filling.Threads, fillingEnd) = (0, double.PositiveInfinity);
            if (queued > 0) break;
            waiting.Dequeue();
            admittedOfFirstWaiting = 0;
        }
        busyPace = admitted <= resource.Servers ? 1 : (double)resource.Servers / admitted;
        servicePace = resource.HasConstantSpeed || admitted == 0 ? busyPace : resource.Rate(admitted) / admitted;
    }

    private int Room(ThreadGroup first) => resource.Discipline switch
    {
        Discipline.InOrder => (int)Math.Min(first.Threads - admittedOfFirstWaiting, resource.Servers - admitted),
        Discipline.OneClass when admitted > 0 && admittedClass != first.Job.ClassIndex => 0,
        _ => first.Threads,
    };

    private void Start(ThreadGroup group)
    {
        if (group.Distribution.IsExponential)
        {
            running.Enqueue(group, FirstEnd(group));
        }
        else if (group.Distribution.Kind == TimeDistributionKind.Deterministic)
        {
            running.Enqueue(group, serviceClock + group.Mean);
        }
        else
        {
            if ((long)running.Count + group.Threads > maxPresent)
                throw Replication.TooManyPresent($"threads at '{resource.Name}'", running.Count + group.Threads, maxPresent);
            for (int i = 0; i < group.Threads; i++)
                running.Enqueue(group with { Threads = 1 }, serviceClock + group.Mean * group.Distribution.Sample(random));
        }
    }

    private void Fill(in ThreadGroup first, int threads, int queued, double now)
    {
        if (filling.Threads == 0) filling = first with { Threads = 0 };
        filling.Threads += threads;
        if (filling.Threads < resource.Servers)
        {
            fillingEnd = FirstEnd(filling);
            return;
        }

        // Threads that fill every server end as a Poisson stream, so the time for all that wait to start is one gamma variate.
        fillingEnd = serviceClock + first.Mean * Gamma.Sample(random, queued, resource.Servers);
        (leap, leapStarted) = (queued, now);
        admittedOfFirstWaiting += queued - 1;
    }

    private record struct ThreadGroup(SimulatedJob Job, int Threads, double Mean, TimeDistribution Distribution);
}
