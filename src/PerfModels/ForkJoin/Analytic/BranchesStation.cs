namespace PerfModels.ForkJoin;

/// <summary>A fork into parallel queues, and the join after them.</summary>
/// <remarks>
/// Closed jobs meet a flow-equivalent server. With j jobs present a cycle takes j times the slowest branch, plus a wait at the join:
/// exact for one job and for two exponential branches, and Varki's (1999) estimate for equal ones. Open jobs take the largest of the
/// branches' response times, whose dependence is allowed for as in Nelson and Tantawi (1988), which is exact for two equal branches.
/// </remarks>
internal sealed class BranchesStation : EquivalentStation
{
    // Beyond this many jobs the wait at the join is a negligible part of a cycle.
    private const int LongestTable = 256;

    // A job that is held up is at its slowest branch for this power of the share that a lone job is: 3/4 with two equal branches.
    private const double JoinExponent = 0.7;

    private readonly double[] alone, longest, exponentialSpread, meanDemands;
    private readonly double[][] branchWaits;
    private double slowest;

    public BranchesStation(ForkJoinResource resource, SubClass[] subs)
        : base(resource, subs, Array.TrueForAll(subs, sub => sub.Class.IsOpen) ? 1 : LongestTable)
    {
        alone = Array.ConvertAll(subs, sub => Quadrature.MeanOfLargest(sub.Step.Distribution, [.. sub.Step.BranchDemands]));
        Alone = Array.ConvertAll(alone, time => new VisitCost(time, 0, 0));
        longest = Array.ConvertAll(subs, sub => sub.Step.BranchDemands.Max());
        exponentialSpread =
            [.. subs.Select((sub, i) => sub.Step.Distribution.IsExponential ? alone[i] - longest[i] : Spread([.. sub.Step.BranchDemands]))];
        Servers = [.. Enumerable.Range(resource.Index + 1, resource.Servers)];
        meanDemands = new double[resource.Servers];
        branchWaits = Array.ConvertAll(subs, _ => new double[resource.Servers]);
    }

    public override string? Approximation => "jobs fork there";

    public override int[] Servers { get; }

    public override double Occupancy(int step, int server) => Subs[step].Step.BranchDemands[server - Servers[0]];

    protected override VisitCost[] Alone { get; }

    public override void Shape(double[] throughputs)
    {
        double arrivals = Subs.Sum(sub => throughputs[sub.ClassIndex] * sub.Visits), meanAlone = 0;
        Array.Clear(meanDemands);
        foreach (var (i, sub) in Subs.Index())
        {
            double share = throughputs[sub.ClassIndex] * sub.Visits / arrivals;
            meanAlone += share * alone[i];
            for (int b = 0; b < meanDemands.Length; b++) meanDemands[b] += share * sub.Step.BranchDemands[b];
        }
        slowest = meanDemands.Max();
        double firstLag = Lag(1);
        for (int jobs = 1; jobs <= Rates.Length; jobs++)
            Rates[jobs - 1] = jobs / (jobs + (firstLag > 0 ? (meanAlone / slowest - 1) * Lag(jobs) / firstLag : 0));
        if (Rates.Length < MostJobs) Rates[^1] = 1;
    }

    public override void Estimate(int classIndex, Surroundings seen, bool inFull)
    {
        if (Array.Exists(Subs, sub => sub.ClassIndex == classIndex && sub.Class.IsOpen)) SetCosts(classIndex, seen, inFull);
        else base.Estimate(classIndex, seen, inFull);
    }

    protected override void SetCosts(int classIndex, Surroundings seen, bool inFull)
    {
        var (waits, loads, queuedDemands) = Branches(seen);
        foreach (var (i, sub) in Subs.Index().Where(entry => entry.Item.ClassIndex == classIndex))
        {
            var demands = sub.Step.BranchDemands;
            for (int b = 0; b < waits.Length; b++) branchWaits[i][b] = demands[b] > 0 ? waits[b] : 0;
            double time = sub.Class.IsOpen ? TimeToJoin(i, loads) : alone[i] + FlowEquivalentWait(sub, seen, queuedDemands);
            Costs[i] = new(time, 0, 0);
        }
    }

    // An open job's time does not come from the station, which needs only its load.
    public override double Demand(int classIndex, Surroundings seen) =>
        Subs.Where(sub => sub.ClassIndex == classIndex && sub.Class.IsOpen).Sum(sub => sub.Visits) is > 0 and double visits
            ? visits * slowest
            : base.Demand(classIndex, seen);

    public override void Report(Measures means)
    {
        base.Report(means);
        double[] loads =
            [.. meanDemands.Select((_, b) => Subs.Sum(sub => means.Throughput(sub.ClassIndex) * sub.Visits * sub.Step.BranchDemands[b]))];
        foreach (var (i, sub) in Subs.Index())
        {
            // The waits at the branches are scaled to agree with the time at the join.
            double implied = TimeToJoin(i, loads) - alone[i], scale = implied > 0 ? Math.Max(0, Costs[i].Time - alone[i]) / implied : 0;
            double rate = means.Throughput(sub.ClassIndex) * sub.Visits;
            foreach (var (b, demand) in sub.Step.BranchDemands.Index())
                means.Jobs(Servers[b], sub.ClassIndex) += rate * Math.Min(Costs[i].Time, demand + scale * branchWaits[i][b]);
        }
    }

    private static double Spread(double[] means) => Quadrature.MeanOfLargest(TimeDistribution.Exponential, means) - means.Max();

    // With two branches the gap between their queues is a random walk on −j…j, and the slower one idles at its far end.
    private double Lag(int jobs)
    {
        double lag = 0;
        int slowestBranch = Array.IndexOf(meanDemands, slowest);
        for (int b = 0; b < meanDemands.Length; b++)
        {
            double ratio = meanDemands[b] / slowest, power = Math.Pow(ratio, 2 * jobs);
            if (b != slowestBranch) lag += ratio > 1 - 1e-9 ? 0.5 : jobs * power * (1 - ratio) / (1 - power);
        }
        return lag;
    }

    // For each branch: the wait there, its utilisation, and the mean demand on it of a job at the station.
    private (double[] Waits, double[] Loads, double[] QueuedDemands) Branches(Surroundings seen)
    {
        double[] waits = new double[meanDemands.Length], loads = [.. waits], openLoads = [.. waits], queuedDemands = [.. waits];
        double total = seen.TotalJobs;
        foreach (var (i, sub) in Subs.Index().Where(entry => seen.Jobs[entry.Item.ClassIndex] > 0))
        {
            double rate = seen.Throughputs[sub.ClassIndex] * sub.Visits;
            double jobs = seen.Jobs[sub.ClassIndex] * sub.Visits / Subs.Where(other => other.Class == sub.Class).Sum(other => other.Visits);
            double extra = ExtraResidual(sub, sub.Step.Distribution.SquaredVariation);
            double queued = Math.Max(0, jobs - rate * alone[i]) * Math.Pow(longest[i] / alone[i], JoinExponent);
            foreach (var (b, demand) in sub.Step.BranchDemands.Index())
            {
                // Closed jobs that wait do so at their slowest branches, and at others as a geometric queue would.
                double ratio = demand / longest[i], waiting = sub.Class.IsOpen ? 0 : queued * ratio * ratio / (1 + queued * (1 - ratio));
                waits[b] += demand * (rate * demand * (1 + extra) + waiting);
                loads[b] += rate * demand;
                openLoads[b] += sub.Class.IsOpen ? rate * demand : 0;
                queuedDemands[b] += jobs / total * demand;
            }
        }
        for (int b = 0; b < waits.Length; b++) waits[b] /= 1 - openLoads[b];
        return (waits, loads, queuedDemands);
    }

    private double FlowEquivalentWait(SubClass sub, Surroundings seen, double[] queuedDemands)
    {
        // How much of the work ahead lies on this step's branches, beside what an average step meets.
        double overlap = Weighted(queuedDemands, [.. sub.Step.BranchDemands]) / Weighted(meanDemands, meanDemands);
        int slowestBranch = Array.IndexOf(meanDemands, slowest);
        double residual = Subs.Sum(other =>
            seen.Throughputs[other.ClassIndex] * other.Visits * Math.Pow(other.Step.BranchDemands[slowestBranch], 2)
            * ExtraResidual(other, other.Step.Distribution.SquaredVariation));
        return Math.Max(0, overlap * ((seen.Stretch - 1 / Rates[0]) * slowest + seen.Randomness * residual));

        static double Weighted(double[] values, double[] weights) =>
            values.Zip(weights, (value, weight) => value * weight).Sum() / weights.Sum();
    }

    private double TimeToJoin(int i, double[] loads)
    {
        double[] times = [.. Subs[i].Step.BranchDemands.Zip(branchWaits[i], (demand, wait) => demand + wait)];
        double slowestTime = times.Max();
        if (exponentialSpread[i] <= 0) return slowestTime;
        double spread = Spread(times), load = Math.Min(1, times.Zip(loads, (time, share) => time * share).Sum() / times.Sum());
        double harmonic = Math.Max(1.5, 1 + spread / slowestTime), scaled = harmonic / 1.5;
        double dependence = ((scaled + 4.0 / 11 * (1 - scaled) * load) * (12 - load) / 8 - 1) / (harmonic - 1);
        return Math.Max(alone[i], slowestTime + spread * dependence * (alone[i] - longest[i]) / exponentialSpread[i]);
    }
}
