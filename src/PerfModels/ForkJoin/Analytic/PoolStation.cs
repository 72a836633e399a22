using System.Numerics.Tensors;

namespace PerfModels.ForkJoin;

/// <summary>Cores that all threads present share equally.</summary>
/// <remarks>
/// Measured in service received, jobs do not affect each other. So with j jobs always present the number of threads is a sum of j
/// independent counts, and its distribution gives the pool's throughput exactly. That is the flow-equivalent server.
/// </remarks>
internal sealed class PoolStation : EquivalentStation
{
    private const double Negligible = 1e-18;

    private readonly ThreadProfile[] profiles;
    private readonly SharedCores cores;
    private readonly double[] ofOneJob, values;
    private readonly VisitCost[][] corrections;
    private readonly double maxSteps;
    private readonly CancellationToken cancellationToken;

    // With one class the mix of steps never changes, and so the convolutions need be done only once.
    private readonly bool hasOneMix;
    private bool hasRates, hasCorrections;

    private double[] ofJobs, scratch;
    private int first, end;
    private double steps;

    public PoolStation(ForkJoinResource resource, SubClass[] subs, double maxSteps, CancellationToken cancellationToken)
        : base(resource, subs, resource.Servers)
    {
        (this.maxSteps, this.cancellationToken) = (maxSteps, cancellationToken);
        hasOneMix = Array.TrueForAll(subs, sub => sub.Class == subs[0].Class);
        profiles = Array.ConvertAll(subs, sub => new ThreadProfile(sub));
        cores = new(resource, MostJobs * subs.Max(sub => sub.Threads));
        Alone = Array.ConvertAll(profiles, cores.CostAlone);
        ofOneJob = new double[profiles.Max(profile => profile.Dwell.Length)];
        corrections = Array.ConvertAll(subs, _ => new VisitCost[Rates.Length]);
        (values, ofJobs, scratch) = (new double[Rates.Length], new double[cores.Counts], new double[cores.Counts]);
    }

    public override string? Approximation => Array.Exists(Subs, sub => sub.Threads > 1) ? "jobs fork there" : null;

    protected override VisitCost[] Alone { get; }

    public override void Shape(double[] throughputs)
    {
        if (hasRates) return;
        hasRates = hasOneMix;
        double threadsPerJob = StartMix(throughputs);
        for (int jobs = 1; jobs <= Rates.Length; jobs++)
        {
            AddJob();
            Rates[jobs - 1] =
                jobs * threadsPerJob / Resource.Capacity / cores.Stretch(first, ofJobs.AsSpan(first..end), jobs * threadsPerJob);
        }
    }

    protected override void SetCosts(int classIndex, Surroundings seen, bool inFull)
    {
        double threadsPerJob = StartMix(seen.Throughputs), meanOthers = threadsPerJob * seen.TotalJobs;
        double extraThreads = meanOthers > 0 ? threadsPerJob * ExtraJobs(seen) * Math.Clamp(seen.Slope, 0, 1) : 0;
        if (!hasCorrections) FindCorrections(classIndex, meanOthers == 0 ? 1 : Rates.Length);
        hasCorrections |= hasOneMix && meanOthers > 0;
        for (int i = 0; i < Subs.Length; i++)
        {
            if (Subs[i].ClassIndex != classIndex) continue;
            Costs[i] = cores.SaturatedCost(profiles[i], Math.Max(meanOthers / 2, meanOthers + extraThreads)) + new VisitCost(
                Mean(corrections[i], seen, cost => cost.Time),
                inFull ? Mean(corrections[i], seen, cost => cost.ThreadSeconds) : 0,
                Resource.HasConstantSpeed ? 0 : Mean(corrections[i], seen, cost => cost.BusySeconds));
        }
    }

    private void FindCorrections(int classIndex, int counts)
    {
        for (int found = 0; found < counts; found++)
        {
            if (found > 0) AddJob();
            for (int i = 0; i < Subs.Length; i++)
            {
                if (Subs[i].ClassIndex == classIndex)
                    corrections[i][found] = first == end ? default : cores.Correction(profiles[i], first, ofJobs.AsSpan(first..end));
            }
        }
    }

    // Jobs bring all their threads at once, and then linger with a few. In heavy traffic the work present is that of any other
    // discipline, so the jobs present exceed the flow-equivalent server's by the ratio of the work that is left in a job, averaged
    // over real time and over service received. Like a residual service time, that acts as a fraction of a job more.
    private double ExtraJobs(Surroundings seen)
    {
        double work = 0, span = 0, leftOverTime = 0, leftOverService = 0, later = 0;
        for (int i = Subs.Length - 1; i >= 0; i--)
        {
            var sub = Subs[i];
            bool continues = i + 1 < Subs.Length && Subs[i + 1].ClassIndex == sub.ClassIndex;
            later = continues ? later + Subs[i + 1].Work : 0;
            double rate = seen.Throughputs[sub.ClassIndex] * sub.Visits, variation = sub.Step.Distribution.SquaredVariation;
            (work, span) = (work + rate * sub.Work, span + rate * profiles[i].Span);
            leftOverTime += rate * sub.Work * (later + sub.ServiceTime * (sub.Threads + variation) / 2);
            leftOverService += rate * (profiles[i].Span * later + sub.Work * sub.ServiceTime * (1 + variation) / 2);
        }
        double pressure = Math.Min(1, work / Resource.Capacity) * seen.ShareAway;
        double excess = leftOverTime / work / (leftOverService / span) - 1;

        // To first order in the load, the excess on one core is close to excess / (1 + 2 · excess).
        return pressure * excess / (1 + 2 * Math.Max(0, excess) * (1 - pressure));
    }

    private double Mean(VisitCost[] byJobsFound, Surroundings seen, Func<VisitCost, double> part)
    {
        for (int found = 0; found < values.Length; found++) values[found] = part(byJobsFound[found]);
        return seen.Mean(values);
    }

    // Finds the distribution of one job's threads, returns its mean, and starts again from no jobs.
    private double StartMix(double[] throughputs)
    {
        double span = 0, work = 0;
        Array.Clear(ofOneJob);
        for (int i = 0; i < Subs.Length; i++)
        {
            double rate = throughputs[Subs[i].ClassIndex] * Subs[i].Visits;
            var counts = ofOneJob.AsSpan(0, profiles[i].Dwell.Length);
            TensorPrimitives.MultiplyAdd(profiles[i].Dwell, rate, counts, counts);
            span += rate * profiles[i].Span;
            work += rate * profiles[i].Work;
        }
        (first, end, ofJobs[0], steps) = (0, 1, 1, 0);
        if (span == 0) return 0;
        TensorPrimitives.Divide(ofOneJob, span, ofOneJob);
        return work / span;
    }

    // Convolves in one more job. Counts that fill the cores drop out, as do those too unlikely to matter.
    private void AddJob()
    {
        if (first == end) return;
        cancellationToken.ThrowIfCancellationRequested();
        steps += (double)(end - first) * ofOneJob.Length;
        if (steps > maxSteps)
        {
            throw new LimitExceededException(
                "or more steps", steps, maxSteps,
                $"Too many threads share the cores of '{Resource.Name}'. Use Simulate, or raise ForkJoinOptions.Mva.MaxSteps.");
        }

        int newEnd = Math.Min(cores.Counts, end + ofOneJob.Length - 1);
        scratch.AsSpan(first..newEnd).Clear();
        for (int threads = first; threads < end; threads++)
        {
            var sums = scratch.AsSpan(threads, Math.Min(ofOneJob.Length, newEnd - threads));
            TensorPrimitives.MultiplyAdd(ofOneJob.AsSpan(0, sums.Length), ofJobs[threads], sums, sums);
        }
        (ofJobs, scratch, end) = (scratch, ofJobs, newEnd);
        while (first < end && ofJobs[first] < Negligible) first++;
        while (first < end && ofJobs[end - 1] < Negligible) end--;
    }
}
