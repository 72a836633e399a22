namespace PerfModels.ForkJoin;

/// <summary>
/// Stands in for a resource in a product-form network: a load-dependent station at which a forked job counts once, and a delay.
/// It also says what a job would really spend at the resource, and its demands are tuned until the network agrees.
/// </summary>
internal abstract class EquivalentStation(ForkJoinResource resource, SubClass[] subs, double counts)
{
    public ForkJoinResource Resource => resource;

    /// <summary>The steps that jobs take here.</summary>
    public SubClass[] Subs => subs;

    /// <summary>The station's speed with 1, 2, … jobs, where 1 is its capacity. The last holds beyond the list.</summary>
    public double[] Rates { get; } = new double[(int)Math.Min(counts, JobsAtMost(subs))];

    /// <summary>The most jobs that can be here at once; infinite with an open class.</summary>
    public double MostJobs { get; } = JobsAtMost(subs);

    /// <summary>The latest estimate for each step.</summary>
    public VisitCost[] Costs { get; } = new VisitCost[subs.Length];

    /// <summary>The part of each step's time during which it holds up no other job.</summary>
    public double[] Delays { get; } = new double[subs.Length];

    /// <summary>Why the station is an approximation when jobs meet there, or null if it has product form.</summary>
    public abstract string? Approximation { get; }

    /// <summary>True if the cost for a job that is alone is exact.</summary>
    public virtual bool IsExactAlone => true;

    /// <summary>The cost of each step for a job that is alone.</summary>
    protected abstract VisitCost[] Alone { get; }

    /// <summary>Sets <see cref="Rates"/> and <see cref="Delays"/> for the mix of jobs that these throughputs bring.</summary>
    public abstract void Shape(double[] throughputs);

    /// <summary>The network's resources whose capacity limits the station: itself, or its branches.</summary>
    public virtual int[] Servers { get; } = [resource.Index];

    /// <summary>The seconds for which one visit takes the whole of one of the <see cref="Servers"/>.</summary>
    public virtual double Occupancy(int step, int server) => Costs[step].BusySeconds / resource.Servers;

    /// <summary>The estimated seconds that a job of a class spends at the resource, over all its visits.</summary>
    public double Time(int classIndex)
    {
        double time = 0;
        for (int i = 0; i < subs.Length; i++) time += subs[i].ClassIndex == classIndex ? subs[i].Visits * Costs[i].Time : 0;
        return time;
    }

    public void AddDelays(double[] byClass)
    {
        for (int i = 0; i < subs.Length; i++) byClass[subs[i].ClassIndex] += subs[i].Visits * Delays[i];
    }

    /// <summary>The demand at which the station holds a job of a class for its estimated time.</summary>
    public virtual double Demand(int classIndex, Surroundings seen) => (Time(classIndex) - Delay(classIndex)) / seen.NetworkStretch;

    /// <summary>Estimates the <see cref="Costs"/> of one class's steps.</summary>
    /// <param name="classIndex">The class.</param>
    /// <param name="seen">What its jobs find.</param>
    /// <param name="inFull">False if only the times are needed.</param>
    public virtual void Estimate(int classIndex, Surroundings seen, bool inFull)
    {
        SetCosts(classIndex, seen, inFull);
        double delayed = Delay(classIndex) / Time(classIndex);
        Lengthen(classIndex, delayed + (1 - delayed) * seen.NetworkStretch / seen.Stretch);
        for (int i = 0; i < subs.Length && resource.HasConstantSpeed; i++)
        {
            if (subs[i].ClassIndex == classIndex && Costs[i].Time < Alone[i].Time) Costs[i] = Alone[i];
        }
    }

    public void Lengthen(int classIndex, double factor)
    {
        for (int i = 0; i < subs.Length; i++)
        {
            if (subs[i].ClassIndex == classIndex)
                Costs[i] = Costs[i] with { Time = factor * Costs[i].Time, ThreadSeconds = factor * Costs[i].ThreadSeconds };
        }
    }

    /// <summary>Writes the final estimate, given the throughputs.</summary>
    public virtual void Report(Measures means)
    {
        foreach (var (i, sub) in subs.Index())
        {
            double rate = means.Throughput(sub.ClassIndex) * sub.Visits;
            (means.Visits(sub.Index), means.StepTime(sub.Index)) = (sub.Visits, sub.Visits * Costs[i].Time);
            means.Jobs(resource.Index, sub.ClassIndex) += rate * Costs[i].Time;
            means.Threads(resource.Index, sub.ClassIndex) += rate * Costs[i].ThreadSeconds;
            foreach (int server in Servers) means.Utilization(server, sub.ClassIndex) += rate * Occupancy(i, server);
        }
    }

    /// <summary>Sets the <see cref="Costs"/> of one class's steps, averaged as <see cref="Surroundings.Mean"/> averages.</summary>
    protected abstract void SetCosts(int classIndex, Surroundings seen, bool inFull);

    /// <summary>
    /// What the residual service of a job found in service adds to a wait, beyond the exponential case, per unit of service.
    /// </summary>
    protected static double ExtraResidual(SubClass sub, double squaredVariation) =>
        (squaredVariation + (sub.Class.IsOpen ? sub.Class.Distribution.SquaredVariation : 1) - 2) / 2;

    private static double JobsAtMost(SubClass[] subs) =>
        subs.DistinctBy(sub => sub.ClassIndex).Sum(sub => sub.Class.IsOpen ? double.PositiveInfinity : sub.Class.Population);

    private double Delay(int classIndex)
    {
        double time = 0;
        for (int i = 0; i < subs.Length; i++) time += subs[i].ClassIndex == classIndex ? subs[i].Visits * Delays[i] : 0;
        return time;
    }
}
