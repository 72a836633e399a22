namespace PerfModels.ForkJoin;

/// <summary>An I/O device, or a GPU whose region makes jobs wait their turn.</summary>
/// <remarks>
/// A job of n threads holds n of the c servers, so the station has c / n servers for jobs, and at least one. The tail during which
/// its last threads finish frees the servers for others, and is a delay. A wait is the work found ahead (Reiser 1979), corrected for
/// the residual of the job in service, which for Poisson arrivals at one server gives the Pollaczek-Khinchine formula.
/// </remarks>
internal sealed class InOrderStation : EquivalentStation
{
    // Between the half that is left of a fixed time and the whole that is left of an exponential one.
    private const double ShareOfTailLeft = 2.0 / 3;

    // Per visit: seconds at the station with no wait, and seconds of the whole resource's capacity.
    private readonly double[] holds, works;
    private readonly double[] mustWait;
    private double servers;

    public InOrderStation(ForkJoinResource resource, SubClass[] subs)
        : base(resource, subs,
            resource.Discipline == Discipline.OneClass ? 2 : 1 + Math.Ceiling((double)resource.Servers / subs.Min(sub => sub.Threads)))
    {
        var cores = new SharedCores(resource, subs.Max(sub => sub.Threads));
        Alone = Array.ConvertAll(subs, sub => CostAlone(sub, cores));
        mustWait = new double[Rates.Length];
        works = Array.ConvertAll(subs, sub => sub.Work / resource.Servers);
        holds = [.. subs.Select((sub, i) => Math.Max(works[i], sub.ServiceTime))];
    }

    public override string? Approximation =>
        Resource.Discipline == Discipline.OneClass ? "classes take turns there"
        : Array.Exists(Subs, sub => sub.Threads > 1) ? "jobs fork there"
        : Array.Exists(Subs, sub => !sub.Step.Distribution.IsExponential || sub.ServiceTime != Subs[0].ServiceTime)
            ? "it serves in order of arrival, and its times are not all exponential with one mean"
        : null;

    public override bool IsExactAlone =>
        Resource.Discipline == Discipline.OneClass || Array.TrueForAll(Subs, sub => sub.Threads <= Resource.Servers || Resource.Servers == 1
            || sub.Step.Distribution.Kind is TimeDistributionKind.Exponential or TimeDistributionKind.Deterministic);

    protected override VisitCost[] Alone { get; }

    public override void Shape(double[] throughputs)
    {
        if (Resource.Discipline == Discipline.OneClass) ShareTurns(throughputs);
        double held = 0, worked = 0;
        for (int i = 0; i < Subs.Length; i++)
        {
            held += throughputs[Subs[i].ClassIndex] * Subs[i].Visits * holds[i];
            worked += throughputs[Subs[i].ClassIndex] * Subs[i].Visits * works[i];
            Delays[i] = Math.Max(0, Alone[i].Time - holds[i]);
        }
        servers = held / worked;
        for (int found = 0; found < Rates.Length; found++)
            (Rates[found], mustWait[found]) = (Math.Min(1, (found + 1) / servers), Math.Clamp(found + 1 - servers, 0, 1));
    }

    protected override void SetCosts(int classIndex, Surroundings seen, bool inFull)
    {
        double wait = Wait(seen) + (Resource.Discipline == Discipline.OneClass ? WaitForTail(classIndex, seen) : 0);
        for (int i = 0; i < Subs.Length; i++)
        {
            if (Subs[i].ClassIndex != classIndex) continue;
            Costs[i] = new(Alone[i].Time + wait, Alone[i].ThreadSeconds + wait * Subs[i].Threads, Alone[i].BusySeconds);
        }
    }

    private static VisitCost CostAlone(SubClass sub, SharedCores cores)
    {
        int servers = sub.Resource.Servers, threads = sub.Threads;
        if (threads <= servers || sub.Step.Distribution.IsExponential || sub.Resource.Discipline == Discipline.OneClass)
            return cores.CostAlone(new(sub));

        // Equal threads run in waves. Others start one by one, and the last to start take about as long as a full set would.
        bool inWaves = sub.Step.Distribution.Kind == TimeDistributionKind.Deterministic || servers == 1;
        double waves = inWaves ? Math.Ceiling((double)threads / servers) : (double)threads / servers;
        double tail = inWaves ? 0 : Quadrature.MeanOfLargest(sub.Step.Distribution, [.. Enumerable.Repeat(1.0, servers)]) - 1;
        double queued = (waves - 1) * (threads - servers * waves / 2);
        return new(sub.ServiceTime * (waves + tail), sub.ServiceTime * (threads + queued), sub.Work);
    }

    private double Wait(Surroundings seen)
    {
        double jobs = 0, work = 0, load = 0, residual = 0;
        for (int first = 0, end; first < Subs.Length; first = end)
        {
            // A class's jobs are spread over its steps as its time is, and each of its visits waits alike.
            int r = Subs[first].ClassIndex;
            double visits = 0, held = 0;
            for (end = first; end < Subs.Length && Subs[end].ClassIndex == r; end++)
                (visits, held) = (visits + Subs[end].Visits, held + Subs[end].Visits * holds[end]);
            double waiting = Math.Max(0, seen.Jobs[r] - seen.Throughputs[r] * held);
            for (int i = first; i < end; i++)
            {
                double rate = seen.Throughputs[r] * Subs[i].Visits, present = rate * holds[i] + waiting * Subs[i].Visits / visits;
                (jobs, work, load) = (jobs + present, work + present * works[i], load + rate * works[i]);
                double variation = Subs[i].Step.Distribution.SquaredVariation / Subs[i].Threads;
                residual += rate * works[i] * works[i] * ExtraResidual(Subs[i], variation);
            }
        }
        if (load == 0) return 0;

        double waitProbability = residual == 0 || (servers == 1 && double.IsInfinity(MostJobs)) ? load : seen.Mean(mustWait);
        return Math.Max(0, (seen.Stretch - servers) * work / jobs + seen.Randomness * waitProbability * residual / load);
    }

    // Jobs that run together cost little capacity, but a job of another class must still sit out what is left of their tail.
    private double WaitForTail(int classIndex, Surroundings seen)
    {
        double tails = 0, others = 0;
        foreach (var (i, sub) in Subs.Index().Where(step => step.Item.ClassIndex != classIndex))
        {
            double running = seen.Throughputs[sub.ClassIndex] * sub.Visits * Alone[i].Time;
            (tails, others) = (tails + running * Delays[i], others + running);
        }
        return ShareOfTailLeft * tails / Math.Max(1, others);
    }

    // Jobs of one class that arrive in a row run together, so the idle cores of one job's tail are lost only once in each turn.
    private void ShareTurns(double[] throughputs)
    {
        double arrivals = Subs.Sum(sub => throughputs[sub.ClassIndex] * sub.Visits);
        double occupied =
            Math.Min(1, Subs.Index().Sum(step => throughputs[step.Item.ClassIndex] * step.Item.Visits * Alone[step.Index].Time));
        foreach (var (i, sub) in Subs.Index())
        {
            double share =
                Subs.Where(other => other.Class == sub.Class).Sum(other => throughputs[other.ClassIndex] * other.Visits) / arrivals;
            double follows = sub.Class.IsOpen ? share : share * (sub.Class.Population - 1) / (sub.Class.Population - share);
            double work = sub.Work / Resource.Servers;
            holds[i] = works[i] = work + (1 - follows * occupied) * (Alone[i].Time - work);
        }
    }
}
