using MathNet.Numerics.Random;

namespace PerfModels.ForkJoin;

/// <summary>One run of the simulator, which can be paused, measured and continued.</summary>
internal sealed class Replication
{
    private const int EventsPerCancellationCheck = 1 << 14;

    private readonly ForkJoinNetwork network;
    private readonly Xoshiro256StarStar random;
    private readonly int maxPresent;
    private readonly SimulatedServer[] servers;
    private readonly EventCalendar calendar;
    private readonly PriorityQueue<SimulatedJob, double> upcoming = new();
    private readonly Stack<SimulatedJob> spare = new();
    private readonly int[] turns, jobsAtNode;
    private readonly long[] finished, targets, visits;
    private readonly double[] responseSeconds, stepSeconds;
    private readonly TimeAverage[] jobsInStep;
    private int jobsMade, classesShort;
    private double now, measuredFrom;

    public Replication(ForkJoinNetwork network, int seed, int maxPresent)
    {
        int classes = network.Classes.Length, subs = network.SubClasses.Length;
        (this.network, this.maxPresent, random) = (network, maxPresent, new(seed, threadSafe: false));
        servers = [.. network.Resources.Select(resource => new SimulatedServer(resource, classes, random, maxPresent))];
        calendar = new(servers.Length + 1);
        (turns, jobsAtNode) = (new int[network.Turns], new int[network.NodeCount]);
        (finished, targets, responseSeconds) = (new long[classes], new long[classes], new double[classes]);
        (visits, stepSeconds, jobsInStep) = (new long[subs], new double[subs], new TimeAverage[subs]);
        ResponseTimes = NewHistograms(network);
        foreach (var (r, owner) in network.Classes.Index())
        {
            for (int job = 0; job < (owner.ArrivalRate > 0 ? 1 : owner.Population); job++) Schedule(NewJob(r));
        }
    }

    public long Events { get; private set; }

    public double Now => now;

    public TimeHistogram[] ResponseTimes { get; }

    public static TimeHistogram[] NewHistograms(ForkJoinNetwork network) =>
        [.. network.SubClasses.GroupBy(sub => sub.ClassIndex)
            .Select(subs => new TimeHistogram(subs.Sum(sub => sub.Visits * sub.ServiceTime)))];

    public static LimitExceededException TooManyPresent(string what, double present, int limit) =>
        new($"{what} at once", present, limit, "If the model is stable, raise ForkJoinSimulationOptions.MaxPresent.");

    public long Finished(int classIndex) => finished[classIndex];

    public double ResponseSeconds(int classIndex) => responseSeconds[classIndex];

    /// <summary>Runs until each class has finished its number of jobs since the last restart. False if the events ran out first.</summary>
    public bool RunUntil(Func<TaskClass, long> jobs, long maxEvents, CancellationToken cancellationToken)
    {
        classesShort = 0;
        for (int r = 0; r < targets.Length; r++)
        {
            targets[r] = network.Classes[r].HasJobs ? jobs(network.Classes[r]) : 0;
            if (finished[r] < targets[r]) classesShort++;
        }
        for (; classesShort > 0 && Events < maxEvents; Events++)
        {
            if (Events % EventsPerCancellationCheck == 0) cancellationToken.ThrowIfCancellationRequested();
            now = calendar.NextTime;
            if (calendar.NextServer == servers.Length) StartJob();
            else FinishThread(calendar.NextServer);
        }
        return classesShort == 0;
    }

    /// <summary>Forgets all that has been measured.</summary>
    public void Restart()
    {
        measuredFrom = now;
        foreach (var totals in (Array[])[finished, visits, responseSeconds, stepSeconds]) Array.Clear(totals);
        foreach (ref var jobs in jobsInStep.AsSpan()) jobs.Restart(now);
        foreach (var server in servers) server.RestartAverages(now);
        foreach (var histogram in ResponseTimes) histogram.Clear();
    }

    public Measures Measure()
    {
        var means = new Measures(network);
        double seconds = Math.Max(now - measuredFrom, double.Epsilon);
        foreach (var sub in network.SubClasses.Where(sub => finished[sub.ClassIndex] > 0))
        {
            means.StepTime(sub.Index) = stepSeconds[sub.Index] / finished[sub.ClassIndex];
            means.Visits(sub.Index) = (double)visits[sub.Index] / finished[sub.ClassIndex];
            means.Jobs(sub.Resource.Index, sub.ClassIndex) += jobsInStep[sub.Index].Area(now) / seconds;
        }
        for (int r = 0; r < finished.Length; r++)
        {
            if (finished[r] == 0) continue;
            means.Throughput(r) = finished[r] / seconds;
            means.ResponseTime(r) = responseSeconds[r] / finished[r];
            foreach (var resource in network.Resources)
            {
                int k = resource.Index;
                means.Utilization(k, r) = servers[k].BusySeconds(r, now) / (seconds * resource.Servers);
                means.Threads(k, r) = Math.Max(0, servers[k].ThreadSeconds(r, now) / seconds);
                if (resource.Kind == ForkJoinResourceKind.Branch) means.Jobs(k, r) = means.Threads(k, r);
            }
        }
        return means.AddUp(network);
    }

    private SimulatedJob NewJob(int classIndex)
    {
        if (!spare.TryPop(out var job)) job = ++jobsMade <= maxPresent ? new() : throw TooManyPresent("or more jobs", jobsMade, maxPresent);
        job.ClassIndex = classIndex;
        return job;
    }

    // Has a job start after its think time, or after the gap before the next arrival.
    private void Schedule(SimulatedJob job)
    {
        var owner = network.Classes[job.ClassIndex];
        double mean = owner.IsOpen ? 1 / owner.ArrivalRate : owner.ThinkTime;
        upcoming.Enqueue(job, mean > 0 ? now + mean * owner.Distribution.Sample(random) : now);
        UpdateNextStart();
    }

    private void UpdateNextStart() =>
        calendar.Set(servers.Length, upcoming.TryPeek(out _, out double time) ? time : double.PositiveInfinity);

    private void StartJob()
    {
        var job = upcoming.Dequeue();
        if (network.Classes[job.ClassIndex].IsOpen) Schedule(NewJob(job.ClassIndex));
        else UpdateNextStart();
        job.Started = now;
        Route(job, network.Entries[job.ClassIndex]);
    }

    private void FinishThread(int server)
    {
        var job = servers[server].Finish(now);
        calendar.Set(server, servers[server].NextEventTime);
        if (job.Unfinished > 0) return;
        var sub = network.SubClasses[job.Sub];
        visits[sub.Index]++;
        stepSeconds[sub.Index] += now - job.StepStarted;
        jobsInStep[sub.Index].Add(-1, now);
        jobsAtNode[sub.Resource.NodeIndex]--;
        Route(job, sub.Exit);
    }

    private void Route(SimulatedJob job, Router router)
    {
        job.Sub = router.Targets[router.Targets.Length == 1 ? 0 : Choose(router)];
        if (job.Sub == Router.End) FinishJob(job);
        else StartStep(job, network.SubClasses[job.Sub]);
    }

    private void StartStep(SimulatedJob job, SubClass sub)
    {
        (job.StepStarted, job.Unfinished) = (now, sub.Threads);
        jobsInStep[sub.Index].Add(1, now);
        jobsAtNode[sub.Resource.NodeIndex]++;
        var branches = sub.Step.BranchDemands;
        if (branches.IsEmpty) Send(sub.Resource.Index, sub.Threads, sub.ServiceTime);
        for (int i = 0; i < branches.Length; i++)
        {
            if (branches[i] > 0) Send(sub.Resource.Index + 1 + i, 1, branches[i]);
        }

        void Send(int server, int threads, double mean)
        {
            servers[server].Arrive(job, threads, mean, sub.Step.Distribution, now);
            calendar.Set(server, servers[server].NextEventTime);
        }
    }

    private void FinishJob(SimulatedJob job)
    {
        int r = job.ClassIndex;
        responseSeconds[r] += now - job.Started;
        ResponseTimes[r].Add(now - job.Started);
        if (++finished[r] == targets[r]) classesShort--;
        if (network.Classes[r].IsOpen) spare.Push(job);
        else Schedule(job);
    }

    private int Choose(Router router)
    {
        if (router.Policy == RoutingPolicy.ShortestQueue) return ChooseShortest(router.Targets);
        int choice = 0;
        if (router.Policy == RoutingPolicy.RoundRobin)
        {
            choice = turns[router.Turn];
            turns[router.Turn] = (choice + 1) % router.Targets.Length;
            return choice;
        }
        for (double draw = random.NextDouble(); choice < router.Targets.Length - 1 && draw >= router.Probabilities[choice]; choice++)
            draw -= router.Probabilities[choice];
        return choice;
    }

    private int ChooseShortest(int[] subs)
    {
        int choice = 0, fewest = int.MaxValue, ties = 0;
        for (int i = 0; i < subs.Length; i++)
        {
            int jobs = jobsAtNode[network.SubClasses[subs[i]].Resource.NodeIndex];
            if (jobs < fewest) (choice, fewest, ties) = (i, jobs, 1);
            else if (jobs == fewest && random.Next(++ties) == 0) choice = i;
        }
        return choice;
    }
}
