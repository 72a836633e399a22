using System.Runtime.CompilerServices;

namespace PerfModels.Placement;

/// <summary>A job on a node.</summary>
/// <param name="Job">The job.</param>
/// <param name="Watts">What it adds to the node's power when it runs alone.</param>
/// <param name="Ceiling">The slowdown that no change may take it past: its limit, or its present slowdown if that is worse.</param>
internal readonly record struct Resident(PlacementJob Job, double Watts, double Ceiling);

/// <summary>The jobs on one node and their predicted slowdowns. Every what-if is a copy of one, changed and predicted again.</summary>
/// <remarks>The jobs are kept sorted and nothing is a running total, so the same jobs give the same bits whatever came and went.</remarks>
internal sealed class NodeMix
{
    private const int UsualMostJobs = 16;
    private const double Rounding = 1e-9, LeastSlowdown = 1e-12, GreatestSlowdown = 1e18;

    private Resident[] residents;
    private RunningJob[] running;
    private double[] slowdowns;
    private double powerCeiling;

    public NodeMix(NodeType type)
    {
        int capacity = Math.Min(type.Machine.Cores, UsualMostJobs);
        (residents, running, slowdowns) = (new Resident[capacity], new RunningJob[capacity], new double[capacity]);
        (Type, powerCeiling) = (type, type.PowerCap ?? double.PositiveInfinity);
    }

    public NodeType Type { get; private set; }

    public int Count { get; private set; }

    /// <summary>The greatest slowdown; 0 with no jobs.</summary>
    public double Worst { get; private set; }

    public double Watts { get; private set; }

    public ReadOnlySpan<RunningJob> Running => running.AsSpan(0, Count);

    public ReadOnlySpan<double> Slowdowns => slowdowns.AsSpan(0, Count);

    public IEnumerable<PlacementJob> Jobs => residents.Take(Count).Select(resident => resident.Job);

    private double StaticPower => Type.Power?.StaticPower ?? 0;

    public ref readonly Resident this[int index] => ref residents[index];

    public static bool Exceeds(double value, double limit) => value > limit * (1 + Rounding);

    public int DomainOf(int index) => running[index].Domain;

    public int DomainIdOf(int index) => Type.Machine.Domains[DomainOf(index)].Id;

    public int IndexOf(string job)
    {
        int index = 0;
        while (residents[index].Job.Name != job) index++;
        return index;
    }

    public NodeMix Clone() => new NodeMix(Type).CopyFrom(this);

    public NodeMix CopyFrom(NodeMix other)
    {
        Reserve(other.Count);
        other.residents.AsSpan(0, other.Count).CopyTo(residents);
        other.Running.CopyTo(running);
        other.Slowdowns.CopyTo(slowdowns);
        (Type, Count, Worst, Watts, powerCeiling) = (other.Type, other.Count, other.Worst, other.Watts, other.powerCeiling);
        return this;
    }

    /// <summary>Adds a job without any check, and returns its index. The predictions are then out of date.</summary>
    public int Add(PlacementJob job, int domain, double ceiling)
    {
        Reserve(Count + 1);
        var added = new RunningJob(Type.IndexOf(job.Type), domain, job.Cores);
        var resident = new Resident(job, Type.Power?.DynamicPower(job.Type) ?? 0, ceiling);
        int index = Count++;
        for (; index > 0 && Follows(index - 1, added, resident.Watts); index--)
            (running[index], residents[index]) = (running[index - 1], residents[index - 1]);
        (running[index], residents[index]) = (added, resident);
        return index;
    }

    public void RemoveAt(int index)
    {
        Count--;
        Array.Copy(residents, index + 1, residents, index, Count - index);
        Array.Copy(running, index + 1, running, index, Count - index);
        residents[Count] = default;
    }

    /// <summary>What a job could still take in a domain. One without memory of its own draws on the node's.</summary>
    public (int Cores, long Bytes) Free(int domain)
    {
        var home = Type.Machine.Domains[domain];
        int cores = home.Cores;
        long inNode = Type.MemoryBytes ?? long.MaxValue, inDomain = home.MemoryBytes is long size and > 0 ? size : long.MaxValue;
        for (int i = 0; i < Count; i++)
        {
            long bytes = residents[i].Job.MemoryBytes;
            inNode -= bytes;
            if (running[i].Domain == domain) (cores, inDomain) = (cores - running[i].Cores, inDomain - bytes);
        }
        return (cores, Math.Min(inNode, inDomain));
    }

    public PlacementRefusal Room(PlacementJob job, int domain)
    {
        var (cores, bytes) = Free(domain);
        return (job.Cores > cores ? PlacementRefusal.Cores : 0) | (job.MemoryBytes > bytes ? PlacementRefusal.Memory : 0);
    }

    /// <summary>Brings the predictions up to date. False if the jobs cannot run together.</summary>
    public bool Predict()
    {
        (Worst, Watts) = (0, 0);
        if (Count == 0) return true;
        var predicted = slowdowns.AsSpan(0, Count);
        predicted.Clear();
        Type.Model.Predict(Running, predicted);
        double worst = 0, speed = Type.Speed;
        for (int i = 0; i < predicted.Length; i++)
        {
            if (predicted[i] is not (>= LeastSlowdown and <= GreatestSlowdown))
                return predicted.Contains(double.PositiveInfinity) ? false : throw BadPrediction(i);
            worst = double.MaxNative(worst, predicted[i] /= speed);
        }
        (Worst, Watts) = (worst, WattsAt(predicted, newcomerWatts: 0));
        return true;
    }

    /// <summary>Predicts jobs that are known to run together, or are some of such jobs.</summary>
    public void PredictRunning()
    {
        if (!Predict())
            throw new InvalidOperationException($"The cost model of '{Type.Name}' now refuses jobs that it let run together before.");
    }

    /// <summary>The limits that the predictions break.</summary>
    public PlacementRefusal Breaches() => Breaches(Slowdowns, newcomerWatts: 0);

    /// <summary>The residents' and the node's limits that other slowdowns would break.</summary>
    /// <param name="predicted">The residents' slowdowns, and then that of a newcomer if there is one.</param>
    /// <param name="newcomerWatts">What the newcomer draws when it runs alone.</param>
    public PlacementRefusal Breaches(ReadOnlySpan<double> predicted, double newcomerWatts)
    {
        bool tooHot = double.IsFinite(powerCeiling) && Exceeds(WattsAt(predicted, newcomerWatts), powerCeiling);
        var refusal = tooHot ? PlacementRefusal.PowerCap : PlacementRefusal.None;
        for (int i = 0; i < Count; i++)
        {
            if (Exceeds(predicted[i], residents[i].Ceiling)) return refusal | PlacementRefusal.ResidentSlowdown;
        }
        return refusal;
    }

    public bool PredictWithinLimits() => Predict() && Breaches() == PlacementRefusal.None;

    /// <summary>Accepts the present state: a limit that is already broken may stay so, but not get worse.</summary>
    public void Settle()
    {
        powerCeiling = Math.Max(Type.PowerCap ?? double.PositiveInfinity, Watts);
        for (int i = 0; i < Count; i++) residents[i] = residents[i] with { Ceiling = Math.Max(residents[i].Job.Limit, slowdowns[i]) };
    }

    /// <summary>This node's term in the sum to be minimised. Under the worst slowdown, the sum of slowdowns breaks ties.</summary>
    public double Total(PlacementObjective objective) => Total(objective, Slowdowns, newcomerWatts: 0);

    /// <summary>The same at other slowdowns, given as for <see cref="Breaches(ReadOnlySpan{double}, double)"/>.</summary>
    public double Total(PlacementObjective objective, ReadOnlySpan<double> predicted, double newcomerWatts)
    {
        double sum = Sum(predicted, negatedRates: objective == PlacementObjective.Throughput);
        if (objective != PlacementObjective.Energy || predicted.IsEmpty) return sum;

        // A job's own joules are the same however slowly it runs. Its share of the static power is paid for as long as it takes.
        double soloWatts = newcomerWatts;
        for (int i = 0; i < Count; i++) soloWatts += residents[i].Watts;
        return soloWatts / Type.Speed + StaticPower * sum / predicted.Length;
    }

    public JobAssignment Describe(int index, string node) => new(
        residents[index].Job, node, DomainIdOf(index), slowdowns[index],
        Type.Power is null ? null : residents[index].Watts / (slowdowns[index] * Type.Speed) + StaticPower / Count);

    // Inlined into its large callers, the sum is kept on the stack and takes a quarter of a search. A vector sum would vary by processor.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double Sum(ReadOnlySpan<double> slowdowns, bool negatedRates)
    {
        double sum = 0;
        foreach (double slowdown in slowdowns) sum += negatedRates ? -1 / slowdown : slowdown;
        return sum;
    }

    private double WattsAt(ReadOnlySpan<double> predicted, double newcomerWatts)
    {
        if (Type.Power is null || predicted.IsEmpty) return 0;
        double watts = 0;
        for (int i = 0; i < predicted.Length; i++) watts += (i < Count ? residents[i].Watts : newcomerWatts) / predicted[i];
        return StaticPower + watts / Type.Speed;
    }

    private bool Follows(int index, RunningJob job, double watts)
    {
        var other = running[index];
        return other.Domain != job.Domain ? other.Domain > job.Domain
            : other.Type != job.Type ? other.Type > job.Type
            : other.Cores != job.Cores ? other.Cores > job.Cores
            : residents[index].Watts > watts;
    }

    private void Reserve(int count)
    {
        if (count <= residents.Length) return;
        int capacity = Math.Max(count, 2 * residents.Length);
        Array.Resize(ref residents, capacity);
        Array.Resize(ref running, capacity);
        Array.Resize(ref slowdowns, capacity);
    }

    private InvalidOperationException BadPrediction(int index) => new(
        Invariant($"The cost model of '{Type.Name}' gave {residents[index].Job} a slowdown of {slowdowns[index]}; ")
        + "it must be from 1E-12 to 1E+18, or infinite.");
}
